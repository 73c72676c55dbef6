namespace Cvrp.Bounds;

/// <summary>The radial bound in whole vehicles: so many routes cost more than t as the clients beyond t need.</summary>
internal static class RadialBound
{
    // The slack is a little more than rounding can take, which covers the error of subtracting it.
    public static double Of(Problem problem, RoundTrips trips) =>
        Layers(trips.Costs, problem.Demand, problem.Capacity) - (trips.SlackPerClient * problem.Clients * (1 + 1e-9));

    /// <summary>The least that the routes' highest clients can add up to, for heights by node that are not negative.</summary>
    public static double Layers(double[] height, long[] demand, long capacity)
    {
        var (heights, demands) = (height[1..], demand[1..]);
        Array.Sort(heights, demands);
        var (total, load, vehicles) = (0.0, 0L, 0L);
        for (var at = heights.Length - 1; at >= 0; at--)
        {
            load += demands[at];
            if (vehicles == 0 || load > vehicles * capacity)
            {
                vehicles++;
                total += heights[at];
            }
        }

        return total;
    }
}
