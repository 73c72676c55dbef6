using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Which routes an insertion scans, as one bit a route, and which places in them it overlooks ("blinks at").</summary>
internal sealed class Candidates<TLanes> : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>The offsets at which a route's window on <see cref="Blinks"/> may start.</summary>
    public const int BlinkOffsets = 2048;

    private readonly NearestNeighbours neighbours;
    private readonly WorkingRoutes<TLanes> routes;
    private readonly int fewInWord;

    // For each client, the routes of its nearest neighbours. They change slowly, so they are worked out anew only now and then.
    private readonly ulong[] near;
    private readonly int[] rowOf;

    public Candidates(SearchSpace space, WorkingRoutes<TLanes> routes, int[] clients, FastRandom random)
    {
        (neighbours, this.routes, Words) = (space.Neighbours, routes, routes.TouchedBits.Length);
        fewInWord = ((space.Fleet is null ? Tuning.FewRoutes : Tuning.FewRoutesWithRules) + Words - 1) / Words;
        (near, rowOf) = (new ulong[clients.Length * Words], ArrayPool<int>.Shared.Rent(routes.RouteOf.Length));
        for (var index = 0; index < clients.Length; index++)
        {
            rowOf[clients[index]] = index * Words;
            Refresh(clients[index]);
        }

        Blinks = new float[BlinkOffsets + routes.Longest + RouteBlock.Margin];
        for (var blink = 0; blink < Blinks.Length * Tuning.BlinkRate; blink++)
        {
            Blinks[random.Below(Blinks.Length)] = float.PositiveInfinity;
        }
    }

    /// <summary>Each word stands for 64 routes.</summary>
    public int Words { get; }

    /// <summary>Zeros with a few infinities, to be added to a route's prices.</summary>
    public float[] Blinks { get; }

    /// <summary>
    /// The routes with so much room. If there are more than a few, only those near the client or in the move, unless all are wanted.
    /// </summary>
    [MethodImpl(Inline)]
    public ulong Of(int client, int word, float leastRoom, bool wantsAll)
    {
        var (bits, room, least) = (0UL, routes.Room, TLanes.All(leastRoom));
        for (var (at, end) = (0, Math.Min(64, routes.Count - (64 * word))); at < end; at += TLanes.Count)
        {
            bits |= (ulong)TLanes.AtMost(least, Blocks<TLanes>.At(room, (64 * word) + at)).Bits << at;
        }

        var allIfFew = (ulong)((long)(BitOperations.PopCount(bits) - 1 - (wantsAll ? 64 : fewInWord)) >> 63);
        return bits & (near[rowOf[client] + word] | routes.TouchedBits[word] | allIfFew);
    }

    [MethodImpl(Hot)]
    public void Refresh(int client)
    {
        var row = near.AsSpan(rowOf[client], Words);
        var routeOf = routes.RouteOf;
        for (var word = 0; word < row.Length; word++)
        {
            // Without a branch, since which neighbours are in this part and word cannot be predicted.
            var bits = 0UL;
            foreach (var neighbour in neighbours[client])
            {
                bits |= (routeOf[neighbour] >> 6 == word ? 1UL : 0) << routeOf[neighbour];
            }

            row[word] = bits;
        }
    }

    public void Dispose() => ArrayPool<int>.Shared.Return(rowOf);
}
