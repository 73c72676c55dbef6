using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// For each client, the costs and memories of the paths so far that no other beats. Paths come in order of load, so one
/// that costs no less and remembers no less than an earlier one is useless.
/// </summary>
internal sealed class Frontiers(int nodes, Penalties penalties)
{
    private const int MostBlocks = 8;
    private const int Lanes = Network.Lanes;

    // A block of costs and then a block of memories, for each node and then for each of its further blocks.
    private readonly int[] slots = new int[MostBlocks * nodes * 2 * Lanes];
    private readonly int[] blocksUsed = new int[nodes];

    public void Clear() => Array.Clear(blocksUsed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Beats(int node, int cost, int memory)
    {
        for (var block = 0; block < blocksUsed[node]; block++)
        {
            var at = Start(node, block);
            var isCheaper = Vector512.LessThanOrEqual(Blocks.At(slots, at), Vector512.Create(cost));
            var isFreer = Vector512.IsZero(Blocks.At(slots, at + Lanes) & Vector512.Create(~memory & Memories.NeighbourBits));
            for (var rivals = (isCheaper & isFreer).ExtractMostSignificantBits(); rivals != 0; rivals &= rivals - 1)
            {
                var slot = at + BitOperations.TrailingZeroCount(rivals);
                if (slots[slot] + penalties.Of(node, slots[slot + Lanes] & ~memory) <= cost)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Puts a path in the place of those that it beats. A full frontier leaves it out, which only costs time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int cost, int memory)
    {
        var (isPlaced, worstCost) = (false, cost + penalties.Of(node, memory));
        for (var block = 0; block < blocksUsed[node] || (!isPlaced && block < MostBlocks); block++)
        {
            ref var costs = ref Blocks.At(slots, Start(node, block));
            ref var memories = ref Blocks.At(slots, Start(node, block) + Lanes);
            var free = Vector512<int>.AllBitsSet;
            if (block < blocksUsed[node])
            {
                var extra = Vector512.Create(memory) & ~memories;
                var extraClients = extra & Vector512.Create(Memories.NeighbourBits);
                free = (Vector512.GreaterThanOrEqual(costs, Vector512.Create(cost)) & Vector512.IsZero(extra))
                    | (Vector512.GreaterThanOrEqual(costs, Vector512.Create(worstCost)) & Vector512.IsZero(extraClients));
            }
            else
            {
                blocksUsed[node]++;
            }

            var lane = isPlaced ? Lanes : BitOperations.TrailingZeroCount(free.ExtractMostSignificantBits());
            var place = Vector512.Equals(Vector512<int>.Indices, Vector512.Create(lane));
            Blocks.Put(ref costs, free, Vector512.Create(int.MaxValue));
            Blocks.Put(ref costs, place, Vector512.Create(cost));
            memories = Vector512.ConditionalSelect(place, Vector512.Create(memory), memories | free);
            isPlaced |= lane < Lanes;
        }
    }

    private int Start(int node, int block) => ((block * nodes) + node) * 2 * Lanes;
}
