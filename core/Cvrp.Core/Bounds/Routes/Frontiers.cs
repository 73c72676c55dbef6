using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// For each client, the costs and memories of the paths so far that no other beats. Paths come in order of load, so one
/// that costs no less and remembers no less than an earlier one is useless.
/// </summary>
internal sealed class Frontiers<TLanes>(int nodes, TriplePrices triplePrices)
    where TLanes : struct, ILanes<TLanes>
{
    private const int MostBlocks = 8;
    private const int Lanes = Network.Lanes;

    // A block of costs and then a block of memories, for each node and then for each of its further blocks.
    private readonly int[] slots = new int[MostBlocks * nodes * 2 * Lanes];
    private readonly int[] blocksUsed = new int[nodes];

    public void Clear() => Array.Clear(blocksUsed);

    [MethodImpl(Inline)]
    public bool Beats(int node, int cost, int memory)
    {
        for (var block = 0; block < blocksUsed[node]; block++)
        {
            var (at, rivals) = (Start(node, block), 0u);
            for (var lane = 0; lane < Lanes; lane += TLanes.Count)
            {
                var isCheaper = TLanes.IntLess(Blocks<TLanes>.At(slots, at + lane), TLanes.All(cost + 1));
                var further = Blocks<TLanes>.At(slots, at + Lanes + lane) & TLanes.All(~memory & Memories.NeighbourBits);
                rivals |= (isCheaper & TLanes.IntEquals(further, default)).Bits << lane;
            }

            for (; rivals != 0; rivals &= rivals - 1)
            {
                var slot = at + BitOperations.TrailingZeroCount(rivals);
                if (slots[slot] + triplePrices.Of(node, slots[slot + Lanes] & ~memory) <= cost)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Puts a path in the place of those that it beats. A full frontier leaves it out, which only costs time.</summary>
    [MethodImpl(Inline)]
    public void Add(int node, int cost, int memory)
    {
        var (isPlaced, worstCost) = (false, cost + triplePrices.Of(node, memory));
        for (var block = 0; block < blocksUsed[node] || (!isPlaced && block < MostBlocks); block++)
        {
            var at = Start(node, block);
            if (block == blocksUsed[node])
            {
                slots.AsSpan(at, Lanes).Fill(int.MaxValue);
                slots.AsSpan(at + Lanes, Lanes).Fill(-1);
                blocksUsed[node]++;
            }

            for (var end = at + Lanes; at < end; at += TLanes.Count)
            {
                var (costs, memories) = (Blocks<TLanes>.At(slots, at), Blocks<TLanes>.At(slots, at + Lanes));
                var free = (TLanes.IntLess(TLanes.All(cost - 1), costs) & Holds(memories, memory))
                    | (TLanes.IntLess(TLanes.All(worstCost - 1), costs) & Holds(memories, memory & Memories.NeighbourBits));
                var lane = isPlaced ? Lanes : BitOperations.TrailingZeroCount(free.Bits);
                var place = TLanes.IntEquals(TLanes.Indices, TLanes.All(lane));
                Blocks<TLanes>.Put(slots, at, TLanes.Select(place, TLanes.All(cost), TLanes.Select(free, TLanes.All(int.MaxValue), costs)));
                Blocks<TLanes>.Put(slots, at + Lanes, TLanes.Select(place, TLanes.All(memory), memories | free));
                isPlaced |= lane < Lanes;
            }
        }
    }

    [MethodImpl(Inline)]
    private static TLanes Holds(TLanes memories, int bits) => TLanes.IntEquals(memories & TLanes.All(bits), TLanes.All(bits));

    private int Start(int node, int block) => ((block * nodes) + node) * 2 * Lanes;
}
