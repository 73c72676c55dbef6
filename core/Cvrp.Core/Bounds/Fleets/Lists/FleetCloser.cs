using Cvrp.Bounds.Closing;
using Cvrp.Bounds.Routes;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// Closes a small gap. A plan that costs less than a round's bound plus some reach has only routes whose reduced cost is below that
/// reach. So the legs of no such route are closed, and the routes are listed and the list solved.
/// </summary>
internal sealed class FleetCloser<TLanes>(
    RuleSet rules,
    FamilyCourses[] families,
    FleetPricing<TLanes> pricing,
    Neighbourhoods neighbourhoods,
    double ticksPerCost,
    FleetBest best)
    where TLanes : struct, ILanes<TLanes>
{
    public const int MostPaths = 2_000_000;

    private const int MostRoutes = 400_000;

    // A list's costs are finer than ticks, and no higher than their sum allows.
    private const long UnitsPerTick = 1 << 17;
    private const long MostUnits = 1L << 50;

    private ListSolver? solver;

    /// <summary>Legs were closed that only plans of at least this cost take, so no bound may be higher.</summary>
    public double Cutoff { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the families' routes are whole routes of one kind, and only cost tells the plans in question apart.</summary>
    public bool CanList => rules.Clients <= FleetListing<TLanes>.MostClients && best.Omissions.Spare == 0
        && Array.TrueForAll(families, family => family.Family.Trips is [{ Kind.Reloads: [] }]);

    public bool HasWork => solver is { IsDone: false };

    /// <summary>Whether the last list holds every route that a better plan can have.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The routes of the last list.</summary>
    public int Size { get; private set; }

    /// <summary>In ticks, from a round's bound to what would prove the best plan.</summary>
    public double GapOf(PricedRound round) => Math.Ceiling((best.Goal - best.Unavoidable) * ticksPerCost * (1 + 1e-12)) - round.Bound;

    /// <summary>Closes legs if the reach spans the gap, and makes a list if so many paths do. The round must be a proof.</summary>
    public bool Narrow(PricedRound round, int reach, int mostPaths, Deadline deadline)
    {
        var (goal, spansGap, nodes) = (best.Goal, reach >= GapOf(round), rules.Clients + 1);
        var listed = CanList && mostPaths > 0 ? new List<Listed>() : null;
        foreach (var (index, family) in families.Index().TakeWhile(_ => spansGap || listed is not null))
        {
            var (prices, middle) = (round.Prices, family.Middle);
            var (forward, backward) = prices.Quests(index, family, Effort.Exact, reach);
            var legs = Array.ConvertAll(new int[nodes], _ => new bool[nodes]);
            if (!pricing.Backward.Reach(backward, family.Forward.Time.Limit - middle - 1, deadline)
                || !pricing.Forward.Cross(forward, middle, pricing.Backward, null, deadline)
                || !pricing.Backward.Cross(backward, -1, pricing.Forward, legs, deadline))
            {
                return false;
            }

            if (spansGap)
            {
                Cutoff = Math.Min(Cutoff, goal);
                family.KeepOnly((from, to) => legs[to][from]);
            }

            if (listed is not null)
            {
                var listing = new FleetListing<TLanes>(rules, family.Family.Trips[0].Kind, forward, pricing.Backward.Kept, neighbourhoods);
                listed = listing.Run(index, prices.ForTrip(index), mostPaths, deadline) is { } own && listed.Count + own.Count <= MostRoutes
                    ? [.. listed, .. own]
                    : null;
                mostPaths -= listing.PathCount;
            }
        }

        if (listed is not null)
        {
            (solver, IsComplete, Size) = (SolverFor(listed, round, reach), spansGap, listed.Count);
        }

        return listed is not null;
    }

    /// <summary>Goes on with the last list, for about so many nanoseconds.</summary>
    public void Solve(long work, Deadline deadline)
    {
        solver?.Solve(work, deadline);
    }

    private long Units(double cost) => (long)Math.Min(cost * ticksPerCost * UnitsPerTick, MostUnits);

    private ListSolver SolverFor(List<Listed> listed, PricedRound round, int reach)
    {
        var (rows, unavoidable) = (round.Prices.Rows, best.Unavoidable);
        foreach (var client in Enumerable.Range(1, rules.Clients).Where(client => !rows.Omissions.IsRequired(client)))
        {
            var prize = rows.Omissions.IsUnservable[client] ? 0 : rows.Omissions.PrizeOf(client);
            listed.Add(new(Column.Omission, [client], prize, rows.Prizes[client] - round.Prices.Duals[client]));
        }

        // Families of one group may list the same clients.
        Listed[] routes =
            [.. listed.OrderBy(route => route.Cost).DistinctBy(RowsOf, SameClients.Comparer).OrderBy(route => route.ReducedCost)];
        var entries = Array.ConvertAll(routes, route => new ListedRoute(Units(route.Cost), RowsOf(route)));
        int[] RowsOf(Listed route) =>
            route.Family == Column.Omission ? route.Clients : [0, .. route.Clients.Order(), rows.RowOfFamily(route.Family)];
        long Goal() => (long)Math.Min(Math.Ceiling((best.Goal - unavoidable) * ticksPerCost * UnitsPerTick), 1L << 60);
        return new(entries, rows.Ranges[..rows.FirstCut], Goal)
        {
            Enough = (round.Bound + reach) * UnitsPerTick,
            Cuts =
            [
                .. rows.Capacities.Select(cut => ListCut.Touching(cut.Clients, cut.Vehicles)),
                .. rows.Triples.Select(cut => ListCut.Majority(cut.Clients)),
            ],
            Found = selection => best.Offer([.. selection.Select(index => routes[index])
                .Where(route => route.Family != Column.Omission)
                .Select(route => new Duty(families[route.Family].Family.Trips[0].Kind.Index, route.Clients))]),
            Proved = bound => best.Offer(Math.Min(Cutoff, (bound / ticksPerCost / UnitsPerTick) + unavoidable), BoundMethods.List),
        };
    }
}
