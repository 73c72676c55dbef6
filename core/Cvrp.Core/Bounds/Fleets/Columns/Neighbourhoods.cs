using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// The clients that a path remembers at each client, and may not go back to (Baldacci, Mingozzi and Roberti 2011). It remembers only
/// where it has been, so no route without a repeated visit is ever barred. A memory has a bit for each neighbour.
/// </summary>
internal sealed class Neighbourhoods(int nodes)
{
    private const int MostNeighbours = 31;

    private readonly int[] neighbours = new int[nodes * (MostNeighbours + 1)];
    private readonly int[] counts = new int[nodes];

    // By client and other client: one more than the other's bit, or 0.
    private readonly byte[] places = new byte[nodes * nodes];

    /// <summary>By node.</summary>
    public int[][] All => [.. counts.Select((count, node) => neighbours.AsSpan(node * (MostNeighbours + 1), count).ToArray())];

    [MethodImpl(Inline)]
    public bool Bars(int node, int memory, int next) => (memory & BitOf(node, next)) != 0;

    /// <summary>The memory after a leg.</summary>
    [MethodImpl(Inline)]
    public int After(int node, int memory, int next)
    {
        var kept = BitOf(next, node);
        for (; memory != 0; memory &= memory - 1)
        {
            kept |= BitOf(next, neighbours[(node * (MostNeighbours + 1)) + BitOperations.TrailingZeroCount(memory)]);
        }

        return kept;
    }

    /// <summary>The memory that holds each of a node's neighbours which is in a set of clients.</summary>
    [MethodImpl(Inline)]
    public int Among(int node, in Vector256<ulong> set)
    {
        var memory = 0;
        for (var place = 0; place < counts[node]; place++)
        {
            var neighbour = neighbours[(node * (MostNeighbours + 1)) + place];
            memory |= (int)(set[neighbour / 64] >> neighbour & 1) << place;
        }

        return memory;
    }

    public void Add(int node, int neighbour)
    {
        if (node != neighbour && BitOf(node, neighbour) == 0 && counts[node] < MostNeighbours)
        {
            neighbours[(node * (MostNeighbours + 1)) + counts[node]] = neighbour;
            places[(node * nodes) + neighbour] = (byte)++counts[node];
        }
    }

    [MethodImpl(Hot)]
    public bool Allow(int[] route)
    {
        for (var (at, memory) = (1, 0); at < route.Length; at++)
        {
            if (Bars(route[at - 1], memory, route[at]))
            {
                return false;
            }

            memory = After(route[at - 1], memory, route[at]);
        }

        return true;
    }

    /// <summary>Bars a route's shortest cycle, if that passes at most so many other clients.</summary>
    public bool ForbidCycle(int[] route, int longest)
    {
        for (var length = 2; length <= longest + 1; length++)
        {
            for (var at = 0; at + length < route.Length; at++)
            {
                if (route[at] == route[at + length] && route[(at + 1)..(at + length)] is var between
                    && Array.TrueForAll(between, node => counts[node] < MostNeighbours || BitOf(node, route[at]) != 0))
                {
                    Array.ForEach(between, node => Add(node, route[at]));
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(Inline)]
    private int BitOf(int node, int other) => (int)((1u << places[(node * nodes) + other]) >> 1);
}
