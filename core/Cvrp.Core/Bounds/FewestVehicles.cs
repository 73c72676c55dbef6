namespace Cvrp.Bounds;

/// <summary>How many routes every plan has at least.</summary>
internal static class FewestVehicles
{
    private const int MostParts = 8;

    /// <summary>The limit on a route's cost and service times, with a wider tolerance than any plan is checked with.</summary>
    public static double? LongestRoute(Problem problem) => problem.RouteCostLimit * (1 + 1e-8);

    /// <summary>By bin-packing bounds on all the demands.</summary>
    public static int ByDemand(Problem problem)
    {
        if (problem.Clients == 0)
        {
            return 0;
        }

        var demands = problem.Demand[1..];
        Array.Sort(demands);
        var byParts = Enumerable.Range(2, MostParts - 1).Max(parts => ByParts(demands, problem.Capacity, parts));
        return (int)Math.Max(1, Math.Max(byParts, ByWastedRoom(demands, problem.Capacity)));
    }

    /// <summary>By the length limit, given the least that a plan costs. More than the clients means that none exists.</summary>
    public static int ByLength(Problem problem, double leastCost)
    {
        var length = leastCost + (problem.Clients * problem.ServiceTime);
        return LongestRoute(problem) is { } limit && length > 0
            ? (int)Math.Min(Math.Ceiling(length / limit), problem.Clients + 1)
            : 0;
    }

    // Martello and Toth's L2: a demand that leaves no room for a given one fills its vehicle, and smaller ones are left out.
    private static long ByWastedRoom(long[] ascending, long capacity)
    {
        var (load, filled, most) = (ascending.Sum(), 0, 0L);
        for (var (small, large) = (0, ascending.Length - 1); small <= large; load -= ascending[small++])
        {
            for (; large > small && ascending[large] + ascending[small] > capacity; large--)
            {
                load -= ascending[large];
                filled++;
            }

            most = Math.Max(most, filled + DivideUp(load, capacity));
        }

        return most;
    }

    // Counts the whole parts of the capacity that each demand exceeds. A vehicle holds fewer such parts than it has.
    private static long ByParts(long[] demands, long capacity, int parts) =>
        DivideUp(demands.Sum(demand => Math.Max(0, (demand * parts) - 1) / capacity), parts - 1);

    private static long DivideUp(long amount, long unit) => (amount + unit - 1) / unit;
}
