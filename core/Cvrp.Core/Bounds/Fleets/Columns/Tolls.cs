using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// What a path pays for visiting two clients of a triple. A set of triples has a bit for each; those of which a path has visited one
/// client, and has since kept to the triple's edges, are open.
/// </summary>
internal sealed class Tolls
{
    public const int MostTriples = 256;

    /// <summary>No toll may be higher, so that any sum of them is exact.</summary>
    public const int MostToll = 2 * Ticks.Most / MostTriples;

    private readonly int[] tolls;
    private readonly Vector256<ulong>[] holding;
    private readonly Vector256<ulong>[] goingOn;

    // By leg, an index into the sets of triples that have it among their edges.
    private readonly int[][] edges;
    private readonly List<Vector256<ulong>> along = [default];

    public Tolls(int nodes, IReadOnlyList<(TripleCut Cut, int Toll)> triples)
    {
        (tolls, holding, goingOn, edges) =
            ([.. triples.Select(triple => triple.Toll)], new Vector256<ulong>[nodes], new Vector256<ulong>[nodes], new int[nodes][]);
        var none = new int[nodes];
        Array.Fill(edges, none);
        foreach (var (index, (cut, _)) in triples.Index())
        {
            var bit = Vector256<ulong>.Zero.WithElement(index / 64, 1UL << index);
            Array.ForEach(cut.Clients, client => holding[client] |= bit);
            foreach (var (a, b) in cut.Edges)
            {
                (edges[a], edges[b]) = (edges[a] == none ? new int[nodes] : edges[a], edges[b] == none ? new int[nodes] : edges[b]);
                if (edges[a][b] == 0)
                {
                    edges[a][b] = edges[b][a] = along.Count;
                    along.Add(default);
                }

                (along[edges[a][b]], goingOn[a], goingOn[b]) = (along[edges[a][b]] | bit, goingOn[a] | bit, goingOn[b] | bit);
            }
        }
    }

    public bool IsEmpty => tolls.Length == 0;

    /// <summary>The triples that stay open along a leg.</summary>
    [MethodImpl(Inline)]
    public Vector256<ulong> Along(in Vector256<ulong> open, int from, int to) => open & along[edges[from][to]];

    /// <summary>What a visit pays.</summary>
    [MethodImpl(Inline)]
    public int At(in Vector256<ulong> open, int node) => Of(open & holding[node]);

    /// <summary>The triples that are open after a visit.</summary>
    [MethodImpl(Inline)]
    public Vector256<ulong> After(in Vector256<ulong> open, int node) => (open ^ holding[node]) & goingOn[node];

    /// <summary>The sum of some triples' tolls, up to <see cref="Ticks.Most"/> twice.</summary>
    [MethodImpl(Inline)]
    public int Of(in Vector256<ulong> triples) => triples == Vector256<ulong>.Zero ? 0 : Sum(triples);

    [MethodImpl(Hot)]
    private int Sum(Vector256<ulong> triples)
    {
        var sum = 0;
        for (var word = 0; word < Vector256<ulong>.Count; word++)
        {
            for (var bits = triples[word]; bits != 0; bits &= bits - 1)
            {
                sum += tolls[(word * 64) + BitOperations.TrailingZeroCount(bits)];
            }
        }

        return sum;
    }
}
