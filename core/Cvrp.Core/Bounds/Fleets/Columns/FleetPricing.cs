using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>A route whose reduced cost is below zero.</summary>
/// <param name="Family">By index.</param>
/// <param name="Key">Each route has one of its clients as its key, and this is the cheapest of its family with this key.</param>
/// <param name="Clients">They may repeat.</param>
/// <param name="Cost">In ticks.</param>
/// <param name="ReducedCost">Likewise.</param>
internal sealed record PricedRoute(int Family, int Key, int[] Clients, long Cost, int ReducedCost);

/// <summary>What a round of pricing found.</summary>
/// <param name="Prices">At which it was made.</param>
/// <param name="Routes">By family and key.</param>
/// <param name="Bound">In ticks. It is true only if the round is a proof.</param>
/// <param name="IsProof">Whether the effort was exact, and nothing was cut short.</param>
internal sealed record PricedRound(FleetPrices Prices, List<PricedRoute> Routes, long Bound, bool IsProof);

/// <summary>Finds each family's routes of least reduced cost, by a labelling from both ends.</summary>
internal sealed class FleetPricing<TLanes>(FamilyCourses[] families, int nodes, Neighbourhoods neighbourhoods)
    where TLanes : struct, ILanes<TLanes>
{
    public Paths<TLanes> Forward { get; } = new(nodes, neighbourhoods);

    public Paths<TLanes> Backward { get; } = new(nodes, neighbourhoods);

    /// <inheritdoc cref="Paths{TLanes}.Work"/>
    public long Work => Forward.Work + Backward.Work;

    public bool HasSideGauges => Array.Exists(families, family => family.Gauges.Count > 1);

    public PricedRound Price(FleetPrices prices, Effort effort, Deadline deadline)
    {
        List<PricedRoute> routes = [];
        var isProof = effort == Effort.Exact;
        foreach (var (index, family) in families.Index())
        {
            var (quest, backward) = prices.Quests(index, family, effort);
            var (before, middle) = (Work, family.Middle);
            isProof &= Backward.Reach(backward, family.Forward.Time.Limit - middle - 1, deadline) || ForbidCycles(Backward.Kept);
            if (deadline.HasPassed)
            {
                return new(prices, routes, 0, false);
            }

            var between = Work;
            isProof &= Forward.Meet(quest, middle, Backward, deadline) || ForbidCycles(Forward.Kept);
            family.Balance(Work - between, between - before);
            foreach (var (key, (cost, own, other)) in Forward.Best.Index().Where(best => best.Item.Own >= 0))
            {
                int[] clients = [.. Enumerable.Reverse(Forward.Kept.Back(own)), .. Backward.Kept.Back(other)];
                routes.Add(new(index, key, clients, family.Family.Cost.Of(clients), cost - quest.Ceiling));
                if (effort == Effort.Exact)
                {
                    family.Shortlists.Learn(clients);
                }
            }
        }

        return new(prices, routes, prices.Value + Loss(routes, route => route.ReducedCost, prices.Rows), isProof);
    }

    /// <summary>
    /// The least that a plan's reduced costs add up to: its routes have different keys, and are no more than the vehicles.
    /// </summary>
    public long Loss(List<PricedRoute> routes, Func<PricedRoute, long> costOf, FleetRows rows)
    {
        var byGroup = routes.GroupBy(route => families[route.Family].Family.Group)
            .Sum(own => Lowest(own, families[own.First().Family].Family.Most));
        var most = Array.TrueForAll(families, family => family.Family.IsFirst) ? rows.Ranges[0].Most : nodes;
        return Math.Max(byGroup, Lowest(routes, most));

        long Lowest(IEnumerable<PricedRoute> some, int most) =>
            some.GroupBy(route => route.Key).Select(same => same.Min(costOf)).Where(cost => cost < 0).Order().Take(most).Sum();
    }

    // A labelling that was cut short may have been circling, as its last paths then show. It stays no proof.
    private bool ForbidCycles(Shelves<TLanes> kept)
    {
        const int LastPaths = 20;
        const int LongestCycle = 30;
        for (var id = Math.Max(1, kept.Count - LastPaths); id < kept.Count; id++)
        {
            if (kept.Back(id).ToArray() is var path && path.Length > 2 * path.Distinct().Count() && neighbourhoods.Allow(path))
            {
                neighbourhoods.ForbidCycle(path, LongestCycle);
            }
        }

        return false;
    }
}
