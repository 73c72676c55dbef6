using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Runs the methods for an instance with rules. docs/bounds-under-rules.md argues why each is true.</summary>
internal static class FleetBounds
{
    public static LowerBound Compute(Problem problem, Deadline deadline, BoundHooks hooks)
    {
        var rules = problem.Relaxed().Rules!;
        if (Exact(problem, hooks) is { } exact)
        {
            hooks.Improved?.Invoke(exact);
            return exact;
        }

        var best = new FleetBest(problem, rules, hooks, deadline);
        best.Offer(QuickBounds.ByNearestLegs(problem, rules, best.Omissions, deadline), BoundMethods.Radial);
        QuickBounds.ByPlainProblem(rules, best.Omissions, best, deadline);
        return best.Bound;
    }

    // The optimum says nothing of plans that serve less priority, which may be cheaper.
    private static LowerBound? Exact(Problem problem, BoundHooks hooks)
    {
        if (TinyOptimum.Of(problem.Rules!) is not { Score: { Faults: 0 } optimum })
        {
            return null;
        }

        var score = hooks.Incumbent?.Invoke() is { } plan ? problem.ScoreOf(plan) : (Score?)null;
        return score?.Shortfall != optimum.Shortfall && Array.Exists(problem.Rules!.Errands, errand => errand.Rank > 0) ? null
            : new(score is { } own && !(optimum with { Steering = 0 }).Beats(own with { Steering = 0 }) ? own.Cost : optimum.Cost, BoundMethods.Exact);
    }
}
