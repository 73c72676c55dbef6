namespace Cvrp.Core.Tests;

/// <summary>The kinds of cost that every algorithm must cope with.</summary>
public enum CostKind
{
    Euclidean,
    Rounded,

    /// <summary>Asymmetric integers that obey the triangle inequality.</summary>
    Asymmetric,
    NonMetric,
}

/// <summary>Instances for tests: one to check by eye, and seeded random ones.</summary>
internal static class Instances
{
    /// <summary>Two stops east and two north, two to a vehicle. The optimum serves each arm alone: 40 + 60 = 100.</summary>
    public static Instance FourClients(Fleet? fleet = null) =>
        new(At("depot", 0, 0, 0), [At("e1", 5, 10, 0), At("e2", 5, 20, 0), At("n1", 5, 0, 10), At("n2", 5, 0, 30)], 10)
        {
            Fleet = fleet ?? new(),
        };

    public static Stop At(string id, decimal demand, double x, double y) => new(id, demand, Location.FromXY(x, y));

    /// <summary>Clients on a 100 × 100 grid, some sharing a location, with demands from 0 to a share of the capacity 60.</summary>
    public static Instance Random(int seed, int clients, CostKind kind = CostKind.Euclidean, int largestDemand = 40, Fleet? fleet = null)
    {
        var random = new Random(seed);
        var nodes = new Stop[clients + 1];
        for (var node = 0; node <= clients; node++)
        {
            var location = node > 0 && random.Next(12) == 0
                ? nodes[random.Next(node)].Location
                : Location.FromXY(random.Next(100), random.Next(100));
            nodes[node] = new($"{node}", node == 0 ? 0 : random.Next(largestDemand + 1), location);
        }

        var rounding = kind == CostKind.Euclidean ? Rounding.None : Rounding.Nearest;
        var distances = new Distances(Array.ConvertAll(nodes, stop => stop.Location!.Value), Metric.Euclidean, rounding);
        if (kind >= CostKind.Asymmetric)
        {
            distances = Distort(distances, random, kind);
        }

        return new(nodes[0], nodes[1..], 60, distances) { Fleet = fleet ?? new() };
    }

    private static Distances Distort(Distances plain, Random random, CostKind kind)
    {
        var count = plain.Count;
        var cells = new double[count * count];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = kind == CostKind.NonMetric
                ? random.Next(200)
                : Math.Round(plain[cell / count, cell % count] * (1 + random.NextDouble()));
        }

        for (var via = 0; kind == CostKind.Asymmetric && via < count; via++)
        {
            for (var cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = Math.Min(cells[cell], cells[(cell / count * count) + via] + cells[(via * count) + (cell % count)]);
            }
        }

        return new(cells, count);
    }
}
