using Cvrp.Bounds;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>Seeded problems with every kind of cost, fleet rule and odd number. Some have no feasible plan.</summary>
internal static class Awkward
{
    public static Problem Problem(int seed, int clients)
    {
        var random = new Random(seed);
        Fleet fleet = new()
        {
            Vehicles = random.Next(3) == 0 ? random.Next(1, clients + 1) : null,
            MaxRouteLength = random.Next(4) == 0 ? random.Next(150, 400) : null,
            ServiceTime = random.Next(2) * 7.5,
            VehicleCost = random.Next(3) == 0 ? random.Next(80) : 0,
        };
        var plain = Instances.Random(seed, clients, (CostKind)(seed % 4), random.GetItems([0, 3, 15, 30, 30, 60], 1)[0], fleet);
        return new(random.Next(5) switch
        {
            0 => WithMatrix(plain, random.GetItems([1e-9, 0.37, 1e12], 1)[0], closedShare: 0, random),
            1 => WithMatrix(plain, 1, closedShare: 0.4, random),
            2 => WithFineDemands(plain, random),
            _ => plain,
        });
    }

    /// <summary>Clients in a square of this side, or in so many degrees of the globe.</summary>
    public static Problem Located(int seed, int clients, Metric metric, Rounding rounding, double side)
    {
        var random = new Random(seed);
        Stop[] nodes = [.. Enumerable.Range(0, clients + 1).Select(node =>
            Instances.At($"{node}", node == 0 ? 0 : random.Next(1, 6), side * random.NextDouble(), side * random.NextDouble()))];
        return Of(nodes, 12, metric, rounding);
    }

    /// <summary>The first node is the depot.</summary>
    public static Problem Of(Stop[] nodes, int capacity, Metric metric, Rounding rounding) => new(new(
        nodes[0], nodes[1..], capacity, new Distances(Array.ConvertAll(nodes, stop => stop.Location!.Value), metric, rounding)));

    public static Network NetworkOf(Problem problem) => new(problem, RoundTrips.Shortest(problem, Deadline.Never), Deadline.Never);

    private static Instance WithMatrix(Instance plain, double factor, double closedShare, Random random)
    {
        var count = plain.Distances.Count;
        double[] cells = [.. Enumerable.Range(0, count * count).Select(cell =>
            random.NextDouble() < closedShare ? double.PositiveInfinity : factor * plain.Distances[cell / count, cell % count])];
        var fleet = plain.Fleet;
        return new(plain.Depot, [.. plain.Stops], plain.Capacity, new Distances(cells, count))
        {
            Fleet = fleet with
            {
                MaxRouteLength = fleet.MaxRouteLength * factor,
                ServiceTime = fleet.ServiceTime * factor,
                VehicleCost = fleet.VehicleCost * factor,
            },
        };
    }

    // The capacity becomes too large to count through, so the bound must scale the demands.
    private static Instance WithFineDemands(Instance plain, Random random)
    {
        Stop[] stops = [.. plain.Stops.Select(stop =>
            stop with { Demand = Math.Max(0, stop.Demand - (random.Next(1000) * 1e-9m)) })];
        return new(plain.Depot, stops, plain.Capacity, plain.Distances) { Fleet = plain.Fleet };
    }
}
