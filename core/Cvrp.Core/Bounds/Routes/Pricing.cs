using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>What some duals prove, in ticks; what they would if no route had a negative reduced cost; and such routes.</summary>
internal sealed record Priced(long Bound, long DualValue, List<int[]> Routes);

/// <summary>
/// Turns any duals into a true bound, in integer arithmetic. A plan costs at least the duals' value plus its routes' reduced
/// costs, and each client's share of those is at least its demand times the least reduced cost per load of a route through it.
/// </summary>
internal sealed class Pricing<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    // The most that a node's price, its capacity cuts together or its triples together may come to.
    private const int LargestPrice = 1 << 26;

    private readonly Network network;
    private readonly LoadLevels loads;
    private readonly Memories memories;
    private readonly TriplePrices triplePrices;
    private readonly PricingLegs[] directions;
    private readonly Labelling<TLanes> outward;
    private readonly Labelling<TLanes> homeward;
    private readonly List<int> route = [];
    private Dictionary<CapacityCut, int> chargedPrices = [];
    private long[] leastUpTo = [];

    // Of the last pricing: the bound, the triples' prices, and each node's prize less its share of the shortfall.
    private (long Bound, int[] Triples, long[] Prizes) last = (0, [], []);

    /// <summary>Symmetric costs need one direction; others need the legs as given and then reversed.</summary>
    public Pricing(Network network, LoadLevels loads, Memories memories, PricingLegs[] directions)
    {
        (this.network, this.loads, this.memories, this.directions) = (network, loads, memories, directions);
        triplePrices = new(network.Count);
        outward = new(network, loads, memories, triplePrices, directions[0]);
        homeward = directions.Length == 1 ? outward : new(network, loads, memories, triplePrices, directions[1]);
    }

    /// <summary>The size of the last pricing, which measures its work.</summary>
    public int Paths => outward.Total;

    /// <summary>The memories must track the rows' triples. Null if time, memory or 32 bits ran out.</summary>
    public Priced? Price(Rows rows, double[] duals, Deadline deadline)
    {
        var prices = duals.Zip(rows.Ranges, Ticks).ToArray();
        var value = prices.Zip(rows.Ranges, (price, range) => price == 0 ? 0 : price * (long)(price > 0 ? range.Least : range.Most))
            .Sum();
        var prizes = prices[..network.Count];
        var byTriple = Array.ConvertAll(prices[rows.FirstTriple..], price => -price);
        triplePrices.Set(memories, rows.Triples, byTriple);
        if (!Charge(rows.Capacities, prices[network.Count..rows.FirstTriple], prizes, deadline)
            || (homeward != outward && !homeward.Run(prizes, null, deadline))
            || !outward.Run(prizes, homeward, deadline))
        {
            return null;
        }

        var (shortfall, routes, lowered) = (0L, new List<int[]>(), Array.ConvertAll(prizes, prize => (long)prize));
        for (var client = 1; client < network.Count; client++)
        {
            if (deadline.HasPassed)
            {
                return null;
            }

            if (CheapestPerLoad(client, prizes[0] + prizes[client]) is { Cost: < 0 } join)
            {
                var share = ((-join.Cost * loads.Demand[client]) + join.Load - 1) / join.Load;
                (shortfall, lowered[client]) = (shortfall + share, lowered[client] - share);
                routes.Add(Trace(client, join));
            }
        }

        last = (value - shortfall, byTriple, lowered);
        return new(value - shortfall, value, routes);
    }

    /// <summary>
    /// Right after a <see cref="Price"/> that gave a bound, on legs in a matrix. Each client's price is lowered by its share of the
    /// shortfall, which leaves no reduced cost negative. Null if time, memory or 32 bits ran out.
    /// </summary>
    public Completions? Complete(Deadline deadline)
    {
        var prizes = Array.ConvertAll(last.Prizes, prize => (int)prize);
        if (last.Prizes.Min() < -2L * LargestPrice || !homeward.Run(prizes, null, deadline))
        {
            return null;
        }

        Label[][] homes = [.. Enumerable.Range(0, network.Count).Select(client => homeward[client].ToArray())];
        return new(homes, prizes, network.Width, loads.Capacity)
        {
            Bound = last.Bound,
            Legs = ((MatrixLegs<TLanes>)directions[0]).Cells,
            TriplePrices = last.Triples,
        };
    }

    // A row may have a price only towards an end of its range.
    private static int Ticks(double dual, (double Least, double Most) range) => double.IsNaN(dual) ? 0 : (int)Math.Clamp(
        Math.Round(dual),
        double.IsInfinity(range.Most) ? 0 : double.IsInfinity(range.Least) ? -LargestPrice / Memories.MostTriples : -LargestPrice,
        double.IsInfinity(range.Least) ? 0 : LargestPrice);

    // A route earns a cut's price for each entry into the set: at each of its clients, less on each leg inside it.
    private bool Charge(CapacityCut[] cuts, int[] prices, int[] prizes, Deadline deadline)
    {
        var (earned, wanted) = (new long[network.Count], cuts.Zip(prices).ToDictionary());
        foreach (var cut in cuts.Union(chargedPrices.Keys).TakeWhile(_ => !deadline.HasPassed))
        {
            var price = wanted.GetValueOrDefault(cut);
            var change = price - chargedPrices.GetValueOrDefault(cut);
            foreach (var legs in change == 0 ? [] : directions)
            {
                ((MatrixLegs<TLanes>)legs).AddWithin(cut.Clients, change);
            }

            foreach (var client in cut.Clients)
            {
                (earned[client], prizes[client]) = (earned[client] + price, prizes[client] + price);
            }
        }

        chargedPrices = wanted;
        return earned.Max() <= LargestPrice && !deadline.HasPassed;
    }

    // Dinkelbach's method: the least ratio is the one at which no route gains any more.
    private Join CheapestPerLoad(int client, long prize)
    {
        var best = new Join(0, 1, 0, 0);
        while (Undercut(client, prize, best) is { } better)
        {
            best = better;
        }

        return best;
    }

    // The route that is furthest below a cost per load. Two paths make one if their loads fit and their memories are apart.
    [MethodImpl(Hot)]
    private Join? Undercut(int client, long prize, Join rate)
    {
        var outs = outward[client];
        var homes = homeward[client];
        leastUpTo = leastUpTo.Length < homes.Length ? new long[2 * homes.Length] : leastUpTo;
        for (var (at, least) = (0, long.MaxValue); at < homes.Length; at++)
        {
            leastUpTo[at] = least = Math.Min(least, rate.Excess(homes[at].Cost, homes[at].Load));
        }

        var (best, lowest) = (default(Join?), 0L);
        for (var (first, fitting) = (outs.Length - 1, -1); first >= 0; first--)
        {
            var (cost, load) = (outs[first].Cost - prize, outs[first].Load - loads.Demand[client]);
            while (fitting + 1 < homes.Length && load + homes[fitting + 1].Load <= loads.Capacity)
            {
                fitting++;
            }

            // On symmetric costs each pair need only be tried one way round.
            var second = homeward == outward ? Math.Min(fitting, first) : fitting;
            for (var excess = rate.Excess(cost, load); second >= 0 && excess + leastUpTo[second] < lowest; second--)
            {
                var (home, memory) = (homes[second], outs[first].Memory);
                if ((home.Memory & memory & Memories.NeighbourBits) == 0 && excess + rate.Excess(home.Cost, home.Load) < lowest)
                {
                    var visitedTwice = (home.Memory & memory) | ((home.Memory | memory) & triplePrices.FlippedAt(client));
                    var join = new Join(cost + home.Cost + triplePrices.Of(client, visitedTwice), load + home.Load, first, second);
                    var total = rate.Excess(join.Cost, join.Load);
                    (best, lowest) = total < lowest ? (join, total) : (best, lowest);
                }
            }
        }

        return best;
    }

    private int[] Trace(int client, Join join)
    {
        route.Clear();
        outward.Trace(client, join.Outward, route);
        route.Reverse();
        route.RemoveAt(route.Count - 1);
        homeward.Trace(client, join.Homeward, route);
        if (homeward == outward && route[0] > route[^1])
        {
            route.Reverse();
        }

        return [.. route];
    }

    private readonly record struct Join(long Cost, int Load, int Outward, int Homeward)
    {
        [MethodImpl(Inline)]
        public long Excess(long cost, int load) => (cost * Load) - (Cost * load);
    }
}
