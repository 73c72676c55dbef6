namespace Cvrp;

/// <summary>What every instance must obey, however it was made. Readers check the same first, to name the line.</summary>
internal static class InstanceRules
{
    public static void Check(Stop[] depots, Stop[] stops, VehicleKind[] kinds, Roads? roads)
    {
        Require(depots.Length is > 0 and <= Limits.Depots, $"There are {depots.Length} depots; there must be from 1 to {Limits.Depots}.");
        Require(
            kinds.Length is > 0 and <= Limits.Kinds, $"There are {kinds.Length} kinds of vehicle; there must be from 1 to {Limits.Kinds}.");
        if (kinds is [{ Id: "", Capacity: var capacity }])
        {
            Require(capacity is > 0 and <= Limits.Quantity, $"The capacity is {capacity}; it must be above 0 and at most 1e18.");
        }

        Require(stops.Length <= Limits.Stops, $"There are {stops.Length} stops; the limit is {Limits.Stops}.");
        foreach (var table in kinds.Select(kind => kind.Roads).Append(roads).SelectMany(given => new[] { given?.Lengths, given?.Times }))
        {
            Require(
                table is null || table.Count == depots.Length + stops.Length,
                $"The matrix has {table?.Count} rows; the depot{(depots.Length > 1 ? "s" : "")} and the stops need "
                + $"{depots.Length + stops.Length}.");
        }

        foreach (var depot in depots)
        {
            Require(depot.Demand == 0, $"The depot has the demand {depot.Demand}; it must have none.");
            Refuse(depot, depot.Windows.Count > 1 || (depot with { Windows = [] }).HasRules
                ? "a depot can have one window, and no other rule" : null);
        }

        foreach (var stop in depots.Concat(stops))
        {
            Require(!string.IsNullOrEmpty(stop.Id), "A stop has no id.");
            Refuse(stop, FaultOf(stop));
        }

        Array.ForEach(kinds, kind => Refuse(kind, FaultOf(kind)));
    }

    /// <summary>Throws if there is a fault, with the stop or kind by which a reader can find the row.</summary>
    public static void Refuse(object about, string? fault)
    {
        if (fault is not null)
        {
            var name = about is Stop stop ? $"Stop {UserText.Quote(stop.Id)}" : $"Vehicle {UserText.Quote(((VehicleKind)about).Id)}";
            throw new InputException($"{name}: {fault}.") { About = about };
        }
    }

    public static Fleet Checked(Fleet fleet, IReadOnlyList<Stop> stops)
    {
        Require(Enum.IsDefined(fleet.Backhauls), "The rule for backhauls does not exist.");
        foreach (var stop in fleet.Backhauls == Backhauls.Mixed
            ? []
            : stops.Where(stop => stop.Delivers && stop.Pickups.Any(amount => amount > 0)))
        {
            Refuse(stop, "it has a demand and a pickup, but backhauls must follow all deliveries");
        }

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
        { HasRules: false } => null,
        _ when !stop.MoreDemands.Concat(stop.Pickups).All(IsQuantity) => "a demand or pickup is not from 0 to 1e18",
        { Priority: < 0 or > Limits.Priority } => $"the priority is {stop.Priority}; it must be from 0 to {Limits.Priority}",
        { Priority: not null, Prize: not null } => "it has both a prize and a priority; give one",
        _ => FaultOf(stop.Windows)
            ?? FaultOf(("service time", stop.Service), ("set-up time", stop.Setup), ("release time", stop.Release), ("prize", stop.Prize)),
    };

    private static string? FaultOf(VehicleKind kind) => kind switch
    {
        { Id: null } => "it has no id",
        { Count: < 0 } => $"the number is {kind.Count}; it must be at least 0",
        { MaxStops: < 0 } => $"the most stops are {kind.MaxStops}; they must be at least 0",
        { Speed: not (>= 1e-9 and <= 1e9) } => $"the speed is {kind.Speed}; it must be from 1e-9 to 1e9",
        { MoreCapacities.Count: >= Limits.Capacities } =>
            $"it has {kind.MoreCapacities.Count + 1} capacities; the limit is {Limits.Capacities}",
        { Breaks.Count: > Limits.Breaks } => $"it has {kind.Breaks.Count} breaks; the limit is {Limits.Breaks}",
        { OpenEnd: true, End: not null } or { OpenStart: true, Start: not null } => "an end of its route is both open and at a depot",
        _ when !kind.MoreCapacities.Append(kind.Capacity).All(IsQuantity) => "a capacity is not from 0 to 1e18",
        _ => FaultOf(kind.Shift is { } shift ? [shift] : [])
            ?? kind.Breaks.Select(rest => FaultOf(rest.Windows) ?? FaultOf(("length of a break", rest.Duration)))
                .FirstOrDefault(fault => fault is not null)
            ?? FaultOf(
                ("fixed cost", kind.FixedCost), ("cost of distance", kind.DistanceCost), ("cost of travel time", kind.DrivingCost),
                ("cost of time", kind.TimeCost), ("longest working day", kind.MaxDuration), ("longest distance", kind.MaxDistance),
                ("longest travel time", kind.MaxDriving), ("reload time", kind.ReloadTime)),
    };

    private static string? FaultOf(IReadOnlyList<TimeWindow> windows) =>
        windows.Count > Limits.Windows ? $"it has {windows.Count} windows; the limit is {Limits.Windows}"
        : windows.Select((window, at) => window switch
        {
            _ when !IsAmount(window.Opens) || !(IsAmount(window.Closes) || double.IsPositiveInfinity(window.Closes)) =>
                "a time is not from 0 to 1e15",
            _ when window.Closes < window.Opens => $"the window from {window.Opens} to {window.Closes} ends before it starts",
            _ when at > 0 && window.Opens <= windows[at - 1].Closes => "its windows overlap, or are not in order",
            _ => null,
        }).FirstOrDefault(fault => fault is not null);

    private static string? FaultOf(params ReadOnlySpan<(string Name, double? Value)> amounts)
    {
        foreach (var (name, value) in amounts)
        {
            if (!IsAmount(value ?? 0))
            {
                return $"the {name} is {value}; it must be from 0 to 1e15";
            }
        }

        return null;
    }

    private static bool IsQuantity(decimal value) => value is >= 0 and <= Limits.Quantity;

    private static bool IsAmount(double value) => value is >= 0 and <= Limits.Magnitude;

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }
}
