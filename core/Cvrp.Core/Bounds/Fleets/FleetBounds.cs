using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>Runs the methods for an instance with rules. docs/bounds-under-rules.md argues why each is true.</summary>
internal static class FleetBounds
{
    /// <summary>The method of a bound which says that no plan exists.</summary>
    public const string Impossible = "impossible";

    // Up to here, column generation gives its first bound about as soon as the plain methods would.
    private const int FewClients = 300;
    private const int FewPickups = 30;
    private const double PlainShare = 0.04;
    private const double ShareBesideLength = 0.3;
    private const double PlainSecondsPerClient = 0.01;
    private const double ScoutShare = 0.05;
    private const double ImpossibleShare = 0.3;

    // A length limit binds if so many routes come so near to it.
    private const double BindingShare = 0.3;
    private const double NearLimit = 0.9;

    public static LowerBound Compute(Problem problem, Deadline deadline, BoundHooks hooks)
    {
        if (Exact(problem, hooks) is { } exact)
        {
            hooks.Improved?.Invoke(exact);
            return exact;
        }

        return Ascend(problem, deadline, hooks);
    }

    /// <summary>The methods that are not exact, at a width up to the processor's.</summary>
    public static LowerBound Ascend(Problem problem, Deadline deadline, BoundHooks hooks, int? bits = null)
    {
        var rules = problem.Relaxed().Rules!;
        var best = new FleetBest(problem, rules, hooks, deadline);
        best.Offer(QuickBounds.ByNearestLegs(problem, rules, best.Omissions, deadline), BoundMethods.Radial);
        var isPriced = rules is { Clients: > 0 and <= Families.MostClients, Kinds.Length: > 0 };
        if (rules.Clients > FewClients)
        {
            // Without a clock, nothing stops the pricing's paths from circling among many stops that get no delivery.
            var isEasy = rules.Instance.HasTimes || rules.Errands.Count(errand => errand.Cargo >= Cargo.Backhaul) < FewPickups;
            QuickBounds.ByPlainProblem(rules, best, isPriced && isEasy ? deadline.Share(PlainShare) : deadline);
        }

        if (isPriced && !deadline.HasPassed && !best.IsFinal)
        {
            best.Scout(deadline.Share(ScoutShare));
            Width.Run(new Ascents(rules, best, deadline), bits ?? Width.Bits);
        }

        return best.Bound;
    }

    /// <summary>For a plain problem whose length limit binds, which the plain methods see only in part. Otherwise null.</summary>
    public static LowerBound? ByLength(Problem problem, Deadline deadline, BoundHooks hooks)
    {
        if (problem.LengthLimit is not { } limit
            || problem is not { Clients: > ExactOptimum.MostClients and <= Families.MostClients, Instance.DirectLoads: 0 })
        {
            return null;
        }

        var rules = new RuleSet(problem.Instance, roundDemandsUp: false, 0, 0);
        var best = new FleetBest(problem, rules, hooks, deadline);
        best.Scout(deadline.Share(ScoutShare));
        var routes = best.Plan?.Routes ?? [];
        var uses = Array.ConvertAll(routes, route => (problem.Driven(route) + (route.Length * problem.ServiceTime)) / limit);

        // A first plan's routes may all be short. The limit still binds if their lengths need more vehicles than their loads.
        var isScarcer = uses.Sum() > Math.Max(1, (double)problem.Demand.Sum() / problem.Capacity);
        if (rules.Kinds.Length == 0 || !(isScarcer || uses.Count(use => use > NearLimit) > BindingShare * routes.Length))
        {
            return null;
        }

        var relaxed = problem.Relaxed();
        var plain = new BoundHooks { Improved = bound => best.Offer(bound.Value, bound.Method) };
        var share = rules.Clients > FewClients ? ShareBesideLength : ShareBesideLength / 3;
        LowerBounds.Ascend(relaxed, new(relaxed, plain), deadline.Share(share).Within(rules.Clients * PlainSecondsPerClient));
        return Width.Run(new Ascents(rules, best, deadline));
    }

    // The optimum says nothing of plans that serve less priority, which may be cheaper.
    private static LowerBound? Exact(Problem problem, BoundHooks hooks)
    {
        if (TinyOptimum.Of(problem.Rules!) is not { Score: { Faults: 0 } optimum })
        {
            return null;
        }

        var score = hooks.Incumbent?.Invoke() is { } plan ? problem.ScoreOf(plan) : (Score?)null;
        var isAsCheap = score is { } own && !(optimum with { Steering = 0 }).Beats(own with { Steering = 0 });
        return score?.Shortfall != optimum.Shortfall && Array.Exists(problem.Rules!.Errands, errand => errand.Rank > 0) ? null
            : new(isAsCheap ? score!.Value.Cost : optimum.Cost, BoundMethods.Exact);
    }

    private sealed class Ascents(RuleSet rules, FleetBest best, Deadline deadline) : IVectorWork<LowerBound>
    {
        public LowerBound Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            if (best.MayBeImpossible && rules.Errands.Take(rules.Clients + 1).Skip(1).Any(errand => !errand.IsOptional)
                && FleetProof<TLanes>.ShowsImpossible(rules, best, null, deadline.Share(ImpossibleShare)))
            {
                best.GiveUp();
            }
            else
            {
                FleetProof<TLanes>.Run(rules, best, deadline);
            }

            return best.Bound;
        }
    }
}
