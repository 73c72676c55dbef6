using Cvrp.Bounds.Fleets;
using Cvrp.Bounds.Routes;
using Cvrp.Bounds.Walks;
using Cvrp.Vectors;

namespace Cvrp.Bounds;

/// <summary>Runs the bounding methods from the quickest to the strongest. docs/guarantees.md argues why each is true.</summary>
internal static class LowerBounds
{
    // Clients a vehicle. On long routes the tree bound leads for a while, and on very long ones for good, unless costs
    // are asymmetric.
    private const int LongRoute = 30;
    private const int VeryLongRoute = 150;
    private const double TreeShare = 0.1;

    // A round of pricing that the clock cuts short proves nothing. So the tree goes first only if one fits in this share of the time.
    private const double EasyShare = 0.3;

    // On thousands of clients, ng-routes need so many rounds to pass q-routes. Where they have them, they start from those prices.
    private const int RoundsToPassWalks = 12;
    private const int RoundsOfWalksFirst = 25;

    /// <summary>The best bound that the calling thread proves by the deadline. It is true whenever it is stopped.</summary>
    public static LowerBound Compute(Problem problem, Deadline deadline, BoundHooks? hooks = null)
    {
        hooks ??= new();
        if (problem.Rules is { } rules)
        {
            // Steering changes no cost and bars no plan, so the quicker plain methods hold.
            return problem.Given is { IsPlain: true, IsSplit: false } && Array.TrueForAll(rules.Kinds, kind => kind.Done.Length == 0)
                ? Compute(new(problem.Given), deadline, hooks with { Found = null })
                : FleetBounds.Compute(problem, deadline, hooks);
        }

        if (FleetBounds.ByLength(problem, deadline, hooks) is { } byLength)
        {
            return byLength;
        }

        // With another plan in hand, an earlier run may have found that the length limit binds.
        hooks = hooks.Resume?.Families is null ? hooks : hooks with { Resume = null };
        problem = problem.Relaxed();
        var best = new BestBound(problem, hooks);
        if (problem.Clients <= ExactOptimum.MostClients && ExactOptimum.Solve(problem) is { } optimum)
        {
            best.Offer(optimum.Cost, BoundMethods.Exact);
            var plan = hooks.Incumbent?.Invoke();
            return new(plan is not null && !problem.IsCheaper(optimum, plan) ? plan.Cost : best.Bound.Value, BoundMethods.Exact);
        }

        return Ascend(problem, best, deadline);
    }

    /// <summary>The methods that are not exact.</summary>
    public static LowerBound Ascend(Problem problem, BestBound best, Deadline deadline)
    {
        var trips = RoundTrips.Shortest(problem, deadline);
        best.Offer(RadialBound.Of(problem, trips), BoundMethods.Radial);
        if (!deadline.HasPassed && !best.IsFinal)
        {
            return Width.Run(new Ascents(new(problem, trips, deadline), best, deadline));
        }

        return best.Bound;
    }

    private sealed class Ascents(Network network, BestBound best, Deadline deadline) : IVectorWork<LowerBound>
    {
        public LowerBound Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            var suitsTree = network.ClientsPerRoute >= VeryLongRoute && network.Problem.IsSymmetric;
            var loads = deadline.HasPassed ? null : LoadLevels.Of(network);
            if (loads is not null && network.Count > RouteBound<TLanes>.MostLocatedNodesInMatrix && best.Hooks.Resume is null
                && WalkBound<TLanes>.Suits(network, loads, deadline))
            {
                StartWithWalks<TLanes>(loads, suitsTree);
            }
            else if (loads is not null && !suitsTree && RouteBound<TLanes>.IsAffordable(network, loads, deadline))
            {
                if (network.ClientsPerRoute >= LongRoute && RouteBound<TLanes>.IsAffordable(network, loads, deadline.Share(EasyShare)))
                {
                    TreeBound<TLanes>.Run(network, best, deadline.Share(TreeShare));
                }

                RouteBound<TLanes>.Run(network, loads, best, deadline);
            }

            if (suitsTree || best.Bound.Method is not (BoundMethods.Routes or BoundMethods.Walks))
            {
                TreeBound<TLanes>.Run(network, best, deadline);
            }

            return best.Bound;
        }

        private void StartWithWalks<TLanes>(LoadLevels loads, bool suitsTree)
            where TLanes : struct, ILanes<TLanes>
        {
            if (!suitsTree && RouteBound<TLanes>.RoundsWithin(network, loads, deadline) >= RoundsToPassWalks)
            {
                var prices = WalkBound<TLanes>.Run(network, loads, best, RoundsOfWalksFirst, deadline);
                RouteBound<TLanes>.Run(network, loads, best, deadline, prices);
                return;
            }

            var end = suitsTree && deadline.Share(0.5) is var half && WalkBound<TLanes>.Suits(network, loads, half) ? half : deadline;
            WalkBound<TLanes>.Run(network, loads, best, WalkBound<TLanes>.MostRounds, end);
        }
    }
}
