using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Walks;

/// <summary>
/// Turns any prices into a bound, in integer arithmetic. Two walks that meet at a client make a closed one, and no route through that
/// client has a lower reduced cost for its load than the best of those.
/// </summary>
internal sealed class WalkPricing<TLanes>(Network network, LoadLevels loads, NearLegs near) : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>No client's price may be further from zero.</summary>
    public const int MostPrice = NearLegs.MostTicks;

    private const int Lanes = Network.Lanes;

    private readonly WalkTable<TLanes> table = new(network, loads, near);

    // The table's costs for one block, by client and then by load.
    private readonly int[] block = new int[Lanes * loads.Capacity];

    // By load, the walks that are still to be followed back. By state, their weight at the load in hand.
    private readonly List<Strand>[] strands = [.. Enumerable.Range(0, loads.Capacity).Select(_ => new List<Strand>())];
    private readonly float[] weights = new float[2 * network.Count];

    /// <summary>By client, its part of the reduced cost of any route through it, in ticks.</summary>
    public long[] Shares { get; } = new long[network.Count];

    /// <summary>By client, how often it is visited if each client's best walk is driven as much as that client is of its load.</summary>
    public float[] Visits { get; } = new float[network.Count];

    /// <summary>How much of those walks takes each far leg.</summary>
    public Dictionary<(int, int), float> FarLegs { get; } = [];

    /// <summary>What the last pricing would have taken with the far legs at all loads.</summary>
    public double SecondsForAllLoads { get; private set; }

    /// <summary>
    /// The clients' prices and shares together, or null if time or the range of the costs ran out. It bounds a plan's cost less the price
    /// of its routes, but only with the far legs at all loads.
    /// </summary>
    /// <param name="prices">By client, and first that of a route.</param>
    /// <param name="withFarLegs">The loads at which they are tried.</param>
    /// <param name="deadline">When to give up.</param>
    public long? Price(int[] prices, LoadSample withFarLegs, Deadline deadline)
    {
        var began = Deadline.Now;
        if (!table.Fill(prices, withFarLegs, deadline))
        {
            return null;
        }

        Array.Clear(Visits);
        for (var start = 0; start < network.Count; start += Lanes)
        {
            Transpose(start);
            for (var client = Math.Max(1, start); client < Math.Min(start + Lanes, network.Count); client++)
            {
                Close(client, (long)prices[0] + prices[client]);
            }
        }

        FollowBack();
        SecondsForAllLoads = Deadline.Now - began + (table.FarSeconds * (withFarLegs.Every - 1));
        return Shares.Sum() + prices.Skip(1).Sum(price => (long)price);
    }

    public void Dispose() => table.Dispose();

    [MethodImpl(Hot)]
    private void Transpose(int start)
    {
        for (var (load, levels) = (0, loads.Capacity); load < levels; load++)
        {
            for (var lane = 0; lane < Lanes; lane++)
            {
                block[(lane * levels) + load] = table.Cost(load, start + lane);
            }
        }
    }

    // Dinkelbach's method: the least ratio is the one that no pair of walks undercuts.
    [MethodImpl(Hot)]
    private void Close(int client, long price)
    {
        var demand = loads.Demand[client];
        var costs = block.AsSpan(client % Lanes * loads.Capacity, loads.Capacity - demand + 1);
        var (outward, homeward) = Undercut(costs, 0, 1);
        var (cost, load) = (costs[outward] + costs[homeward] - price, outward + homeward + demand);
        while (Undercut(costs, cost, load) is var (one, other)
            && (costs[one] + costs[other] - price) * load < cost * (one + other + demand))
        {
            (outward, homeward, cost, load) = (one, other, costs[one] + costs[other] - price, one + other + demand);
        }

        Shares[client] = ((cost * demand) - (cost < 0 ? load - 1 : 0)) / load;
        var weight = (float)demand / load;
        strands[outward].Add(new(2 * client, weight));
        strands[homeward].Add(new(2 * client, weight));
        Visits[client] -= weight;
    }

    // The loads of the two walks that fit together and are furthest below a cost for a load. The second is the lighter.
    [MethodImpl(Hot)]
    private static (int, int) Undercut(ReadOnlySpan<int> costs, long cost, long load)
    {
        var (best, lowest, lighter, least) = ((0, 0), long.MaxValue, 0, long.MaxValue);
        for (var (at, heavier) = (0, costs.Length - 1); heavier >= 0; at++, heavier--)
        {
            if ((costs[at] * load) - (cost * at) is var excess && excess < least)
            {
                (lighter, least) = (at, excess);
            }

            if (least + (costs[heavier] * load) - (cost * heavier) is var total && total < lowest)
            {
                (best, lowest) = ((heavier, lighter), total);
            }
        }

        return best;
    }

    // Walks that have met go on as one, so this takes far fewer steps than they have.
    [MethodImpl(Hot)]
    private void FollowBack()
    {
        FarLegs.Clear();
        for (var load = strands.Length - 1; load >= 0; load--)
        {
            var here = CollectionsMarshal.AsSpan(strands[load]);
            foreach (var (state, weight) in here)
            {
                weights[state] += weight;
            }

            foreach (var (state, _) in here)
            {
                if (weights[state] > 0)
                {
                    StepBack(load, state, weights[state]);
                    weights[state] = 0;
                }
            }

            strands[load].Clear();
        }
    }

    [MethodImpl(Inline)]
    private void StepBack(int load, int state, float weight)
    {
        var client = state / 2;
        var (from, isFar) = table.LastLeg(load, client, state % 2 == 1);
        Visits[client] += weight;
        if (from > 0 && load - loads.Demand[from] is >= 0 and var before)
        {
            var turnsBack = !isFar && table.LastLeg(before, from, false) == (client, false);
            strands[before].Add(new((2 * from) + (turnsBack ? 1 : 0), weight));
            if (isFar)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(FarLegs, TripleCut.Edge(from, client), out _) += weight;
            }
        }
    }

    // The state is twice the client, and one more for its second walk.
    private readonly record struct Strand(int State, float Weight);
}
