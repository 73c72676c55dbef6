namespace Cvrp.Bounds;

/// <summary>How many routes every plan has at least.</summary>
internal static class FewestVehicles
{
    /// <summary>The limit on a route's cost and service times, with a wider tolerance than any plan is checked with.</summary>
    public static double? LongestRoute(Problem problem) => (problem.LengthLimit + problem.VehicleCost) * (1 + 1e-8);

    /// <summary>By bin-packing bounds on all the demands.</summary>
    public static int ByDemand(Problem problem) => BinPacking.FewestBins(problem.Demand[1..], problem.Capacity);

    /// <summary>By the length limit, given the least that a plan costs. More than the clients means that none exists.</summary>
    public static int ByLength(Problem problem, double leastCost)
    {
        var length = leastCost + (problem.Clients * problem.ServiceTime);
        return LongestRoute(problem) is { } limit && length > 0
            ? (int)Math.Min(Math.Ceiling(length / limit), problem.Clients + 1)
            : 0;
    }
}
