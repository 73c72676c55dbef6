using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>What the triples that a path remembers cost it, should it visit them a second time.</summary>
internal sealed class TriplePrices(int nodes)
{
    // By node: the bits of the priced triples that hold it, and the price of each bit.
    private readonly int[] members = new int[nodes];
    private readonly int[]?[] prices = new int[nodes][];

    /// <summary>Takes the price of each triple that the memories track, in their order.</summary>
    public void Set(Memories memories, TripleCut[] triples, ReadOnlySpan<int> byTriple)
    {
        Array.Clear(members);
        for (var node = 1; node < nodes; node++)
        {
            var tracked = memories.TriplesAt(node);
            for (var (at, bit) = (0, Memories.MostNeighbours); at < tracked.Count; at++, bit++)
            {
                var price = (prices[node] ??= new int[32])[bit] = byTriple[tracked[at]];
                members[node] |= price > 0 && triples[tracked[at]].Clients.Contains(node) ? 1 << bit : 0;
            }
        }
    }

    /// <summary>The bits that a visit to the node flips. Those that were set are paid for.</summary>
    [MethodImpl(Inline)]
    public int FlippedAt(int node) => members[node];

    [MethodImpl(Inline)]
    public int Of(int node, int memory)
    {
        var total = 0;
        for (memory &= ~Memories.NeighbourBits; memory != 0; memory &= memory - 1)
        {
            total += prices[node]![BitOperations.TrailingZeroCount(memory)];
        }

        return total;
    }

    /// <summary>Whether the first path, however it goes on, is as good as the second, which is no lighter.</summary>
    [MethodImpl(Inline)]
    public bool Beats(int node, int cost, int memory, int otherCost, int otherMemory) =>
        cost <= otherCost && (memory & ~otherMemory & Memories.NeighbourBits) == 0
        && cost + Of(node, memory & ~otherMemory) <= otherCost;
}
