namespace Cvrp.Bounds;

/// <summary>The radial bound in whole vehicles: so many routes cost more than t as the clients beyond t need.</summary>
internal static class RadialBound
{
    public const string Method = "radial";

    public static double Of(Problem problem, RoundTrips trips) =>
        Layers(problem, trips.Costs) * (1 - ((problem.Clients + 4) * BestBound.Roundoff)) - (trips.SlackPerClient * problem.Clients);

    /// <summary>The least that the routes' highest clients can add up to, for heights that are not negative.</summary>
    public static double Layers(Problem problem, double[] height)
    {
        var (heights, demands) = (height[1..], problem.Demand[1..]);
        Array.Sort(heights, demands);
        var (total, load, vehicles) = (0.0, 0L, 0L);
        for (var at = heights.Length - 1; at >= 0; at--)
        {
            load += demands[at];
            if (vehicles == 0 || load > vehicles * problem.Capacity)
            {
                vehicles++;
                total += heights[at];
            }
        }

        return total;
    }
}
