namespace Cvrp;

/// <summary>What every instance must obey, however it was made. Readers check the same first, to name the line.</summary>
internal static class InstanceRules
{
    public static void Check(Stop depot, Stop[] stops, decimal capacity, Distances? distances)
    {
        Require(capacity is > 0 and <= Limits.Quantity, $"The capacity is {capacity}; it must be above 0 and at most 1e18.");
        Require(stops.Length <= Limits.Stops, $"There are {stops.Length} stops; the limit is {Limits.Stops}.");
        Require(depot.Demand == 0, $"The depot has the demand {depot.Demand}; it must have none.");
        Require(
            distances is null || distances.Count == stops.Length + 1,
            $"The matrix has {distances?.Count} rows; the depot and the stops need {stops.Length + 1}.");
        foreach (var stop in stops.Prepend(depot))
        {
            Require(!string.IsNullOrEmpty(stop.Id), "A stop has no id.");
            if (FaultOf(stop) is { } fault)
            {
                throw new InputException($"Stop {UserText.Quote(stop.Id)}: {fault}.");
            }
        }
    }

    public static Fleet Checked(Fleet fleet)
    {
        Require(fleet.Vehicles is null or > 0, $"The number of vehicles is {fleet.Vehicles}; it must be at least 1.");
        Require(IsAmount(fleet.MaxRouteLength ?? 0), $"The route length limit is {fleet.MaxRouteLength}; it must be from 0 to 1e15.");
        Require(IsAmount(fleet.ServiceTime), $"The service time is {fleet.ServiceTime}; it must be from 0 to 1e15.");
        Require(IsAmount(fleet.VehicleCost), $"The vehicle cost is {fleet.VehicleCost}; it must be from 0 to 1e15.");
        return fleet;
    }

    public static Distances FromLocations(Stop[] nodes)
    {
        var onGlobe = nodes[0].Location?.IsGeographic ?? false;
        if (Array.Find(nodes, stop => stop.Location?.IsGeographic != onGlobe) is { } odd)
        {
            throw new InputException($"Stop {UserText.Quote(odd.Id)} needs a location of the depot's kind, or give a matrix.");
        }

        return new(Array.ConvertAll(nodes, stop => stop.Location!.Value), onGlobe ? Metric.GreatCircle : Metric.Euclidean, Rounding.None);
    }

    public static Distances FromMatrix(double[,] matrix)
    {
        var count = matrix.GetLength(0);
        Require(count == matrix.GetLength(1), $"The matrix has {count} rows and {matrix.GetLength(1)} columns; it must be square.");
        Require(count <= Limits.MatrixNodes, $"The matrix has {count} rows; the limit is {Limits.MatrixNodes}.");
        var cells = new double[count * count];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (from, to) = Math.DivRem(cell, count);
            cells[cell] = matrix[from, to];
            if (from != to && !IsAmount(cells[cell]) && !double.IsPositiveInfinity(cells[cell]))
            {
                throw new InputException($"matrix[{from}, {to}] is {cells[cell]}; a cost must be from 0 to 1e15, or +∞.");
            }
        }

        return new(cells, count);
    }

    private static string? FaultOf(Stop stop) => stop switch
    {
        { Demand: < 0 or > Limits.Quantity } => $"the demand is {stop.Demand}; it must be from 0 to 1e18",
        { Location: { IsGeographic: true } at } when !(Math.Abs(at.Y) <= 90 && Math.Abs(at.X) <= 180) =>
            $"latitude {at.Y} and longitude {at.X} are not on the globe",
        { Location: { } at } when !(IsAmount(Math.Abs(at.X)) && IsAmount(Math.Abs(at.Y)) && IsAmount(Math.Abs(at.Z))) =>
            "a coordinate is not a number within ±1e15",
        _ => null,
    };

    private static bool IsAmount(double value) => value is >= 0 and <= Limits.Magnitude;

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }
}
