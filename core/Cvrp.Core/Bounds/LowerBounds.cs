using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds;

/// <summary>Runs the bounding methods from the quickest to the strongest. docs/guarantees.md argues why each is true.</summary>
internal static class LowerBounds
{
    // Clients a vehicle. On long routes the tree bound leads for a while, and on very long ones for good, unless costs
    // are asymmetric.
    private const int LongRoute = 30;
    private const int VeryLongRoute = 150;
    private const double TreeShare = 0.1;

    /// <summary>The best bound that the calling thread proves by the deadline. It is true whenever it is stopped.</summary>
    public static LowerBound Compute(Problem problem, Deadline deadline, BoundHooks? hooks = null)
    {
        problem = problem.Relaxed();
        var best = new BestBound(problem, hooks ?? new());
        if (problem.Clients <= ExactOptimum.MostClients && ExactOptimum.Solve(problem) is { } optimum)
        {
            best.Offer(optimum.Cost, ExactOptimum.Method);
            return best.Bound with { Method = ExactOptimum.Method };
        }

        var trips = RoundTrips.Shortest(problem, deadline);
        best.Offer(RadialBound.Of(problem, trips), RadialBound.Method);
        if (!deadline.HasPassed && !best.IsFinal)
        {
            Ascend(new(problem, trips, deadline), best, deadline);
        }

        return best.Bound;
    }

    private static void Ascend(Network network, BestBound best, Deadline deadline)
    {
        var suitsTree = network.ClientsPerRoute >= VeryLongRoute && network.Problem.IsSymmetric;
        var loads = suitsTree || deadline.HasPassed ? null : LoadLevels.Of(network);
        if (loads is not null && RouteBound.IsAffordable(network, loads, deadline))
        {
            if (network.ClientsPerRoute >= LongRoute)
            {
                TreeBound.Run(network, best, deadline.Share(TreeShare));
            }

            RouteBound.Run(network, loads, best, deadline);
        }

        if (best.Bound.Method != RouteBound.Method)
        {
            TreeBound.Run(network, best, deadline);
        }
    }
}
