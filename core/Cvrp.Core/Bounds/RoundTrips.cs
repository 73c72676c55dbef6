namespace Cvrp.Bounds;

/// <summary>
/// What it costs to reach each client and come back: a route of m clients costs at least the
/// <see cref="Costs"/> of any one of them, less m times <see cref="SlackPerClient"/>. The same holds for its legs and
/// <see cref="Driven"/>, which lacks the vehicle cost.
/// </summary>
internal sealed record RoundTrips(double[] Driven, double VehicleCost, double SlackPerClient)
{
    private const int MostRoundedNodesSearched = 1500;

    // Covers the error of a sum along a path, and of a distance on the globe.
    private const double Shrink = 1 - 1e-10;
    private const double ShrinkOnGlobe = 1 - 1e-7;

    public double[] Costs { get; } = [0, .. Driven.Skip(1).Select(trip => trip + (VehicleCost * Shrink))];

    /// <summary>Weaker, but still true, if the deadline cuts the search for shortest paths short.</summary>
    public static RoundTrips Shortest(Problem problem, Deadline deadline)
    {
        var distances = problem.Distances;
        var slack = distances.Rounding switch { Rounding.Nearest => 0.5, Rounding.Tenths => 0.1, _ => 0 };
        if (distances.Points is not null && (slack == 0 || distances.Count > MostRoundedNodesSearched))
        {
            return Straight(problem, slack);
        }

        var outward = ShortestPaths(problem, reversed: false, deadline);
        var back = problem.IsSymmetric ? outward : ShortestPaths(problem, reversed: true, deadline);
        return new([.. outward.Zip(back, (there, home) => (there + home) * Shrink)], problem.VehicleCost, 0);
    }

    // Unrounded lengths obey the triangle inequality, and each of a route's m + 1 legs is rounded down by the slack at most.
    private static RoundTrips Straight(Problem problem, double slack)
    {
        var costs = new double[problem.Clients + 1];
        var shrink = problem.Distances.Metric >= Metric.GreatCircle ? ShrinkOnGlobe : Shrink;
        for (var client = 1; client < costs.Length; client++)
        {
            costs[client] = Math.Max(0, (2 * problem.Distances.Unrounded(0, client) * shrink) - slack);
        }

        return new(costs, problem.VehicleCost, slack);
    }

    // Dijkstra's algorithm. No node that is still open is nearer than the last one settled.
    private static double[] ShortestPaths(Problem problem, bool reversed, Deadline deadline)
    {
        const int LegsBetweenChecks = 1 << 20;
        var reach = new double[problem.Clients + 1];
        Array.Fill(reach, double.PositiveInfinity, 1, problem.Clients);
        int[] open = [.. Enumerable.Range(1, problem.Clients)];
        var (settled, count, legs) = (0, open.Length, 0L);
        while (count > 0 && !((legs += count) > LegsBetweenChecks && deadline.HasPassed))
        {
            var nearest = 0;
            for (var at = 0; at < count; at++)
            {
                var node = open[at];
                var viaSettled = reach[settled] + double.MinNative(
                    reversed ? problem.Leg(node, settled) : problem.Leg(settled, node), problem.ClosedRoadCost);
                reach[node] = viaSettled < reach[node] ? viaSettled : reach[node];
                nearest = reach[node] < reach[open[nearest]] ? at : nearest;
            }

            (settled, open[nearest]) = (open[nearest], open[--count]);
        }

        foreach (var node in open.AsSpan(0, count))
        {
            reach[node] = reach[settled];
        }

        return reach;
    }
}
