namespace Cvrp.Bounds;

/// <summary>Runs the bounding methods from the quickest to the strongest. docs/guarantees.md argues why each is true.</summary>
internal static class LowerBounds
{
    /// <summary>The best bound that the calling thread proves by the deadline. It is true whenever it is stopped.</summary>
    public static LowerBound Compute(Problem problem, Deadline deadline, BoundHooks? hooks = null)
    {
        problem = problem.Relaxed();
        var best = new BestBound(problem, deadline, hooks ?? new());
        if (problem.Clients <= ExactOptimum.MostClients && ExactOptimum.Solve(problem) is { } optimum)
        {
            best.Offer(optimum.Cost * (1 - (4 * problem.Clients * BestBound.Roundoff)), ExactOptimum.Method);
            return best.Bound with { Method = ExactOptimum.Method };
        }

        best.Offer(RadialBound.Of(problem, RoundTrips.Shortest(problem, deadline)), RadialBound.Method);
        return best.Bound;
    }
}
