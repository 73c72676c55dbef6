namespace Cvrp.Tours;

/// <summary>Cuts a sequence of clients into consecutive routes at the least cost, in linear time.</summary>
internal static class TourSplit
{
    /// <summary>Every route keeps the capacity, and every route of several clients keeps the length limit.</summary>
    public static List<int[]> Split(Problem problem, ReadOnlySpan<int> order)
    {
        var startOf = LastRouteStarts(problem, order);
        List<int[]> routes = [];
        for (var end = order.Length; end > 0; end = startOf[end - 1])
        {
            routes.Add(order[startOf[end - 1]..end].ToArray());
        }

        routes.Reverse();
        return routes;
    }

    // A route's cost is a term of its first client plus a term of its last, so the best start is the minimum of a
    // sliding window. The queue holds the starts that no later one beats.
    private static int[] LastRouteStarts(Problem problem, ReadOnlySpan<int> order)
    {
        var startOf = new int[order.Length];
        var queue = new Start[order.Length];
        var (front, back, load, along, cheapest) = (0, 0, 0L, 0.0, 0.0);
        for (var last = 0; last < order.Length; last++)
        {
            // No route takes a closed road, so the sums start again behind one.
            var leg = last == 0 ? 0 : problem.Leg(order[last - 1], order[last]);
            (front, along) = double.IsFinite(leg) ? (front, along + leg) : (back, 0);
            var (opening, closing) = (Spoke(0, order[last]) - along, along + Spoke(order[last], 0));
            while (back > front && queue[back - 1].Total > cheapest + opening)
            {
                back--;
            }

            queue[back++] = new(last, load, opening, cheapest + opening);
            load += problem.Demand[order[last]];
            while (queue[front] is var start && start.Place < last && (load - start.LoadBefore > problem.Capacity
                || start.Opening + closing + ((last - start.Place + 1) * problem.ServiceTime) > problem.LengthLimit))
            {
                front++;
            }

            (startOf[last], cheapest) = (queue[front].Place, queue[front].Total + closing + problem.VehicleCost);
        }

        return startOf;

        double Spoke(int from, int to) => Math.Min(problem.Leg(from, to), problem.ClosedRoadCost);
    }

    private readonly record struct Start(int Place, long LoadBefore, double Opening, double Total);
}
