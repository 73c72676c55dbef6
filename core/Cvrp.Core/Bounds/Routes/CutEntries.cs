using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>Finds the rows of the cuts in which a route counts. The capacity cuts start at a row, and the triples follow them.</summary>
internal sealed class CutEntries
{
    private readonly int firstRow;
    private readonly int firstTriple;
    private readonly TripleCut[] triples;

    // For each node, a bit for each capacity cut that holds it, and the triples that hold it.
    private readonly int words;
    private readonly ulong[] capacityBits;
    private readonly List<int>?[] triplesOf;

    // Where the route at hand last visited each triple without being counted, or -1.
    private readonly int[] openVisits;

    public CutEntries(int nodes, int firstRow, CapacityCut[] capacities, TripleCut[] triples)
    {
        (this.firstRow, firstTriple, this.triples) = (firstRow, firstRow + capacities.Length, triples);
        words = (capacities.Length + 63) / 64;
        (capacityBits, triplesOf, openVisits) = (new ulong[nodes * words], new List<int>?[nodes], new int[triples.Length]);
        foreach (var (index, cut) in capacities.Index())
        {
            Array.ForEach(cut.Clients, client => capacityBits[(client * words) + (index / 64)] |= 1UL << index);
        }

        foreach (var (index, cut) in triples.Index())
        {
            Array.ForEach(cut.Clients, client => (triplesOf[client] ??= []).Add(index));
        }
    }

    /// <summary>Adds the rows of the route's clients and of its cuts, each as often as it counts.</summary>
    [MethodImpl(Hot)]
    public void Add(int[] route, List<int> found)
    {
        openVisits.AsSpan().Fill(-1);
        for (var at = 0; at < route.Length; at++)
        {
            found.Add(route[at]);
            AddEntries(at == 0 ? 0 : route[at - 1], route[at], found);
            AddSecondVisits(route, at, found);
        }
    }

    [MethodImpl(Inline)]
    private void AddEntries(int from, int to, List<int> found)
    {
        for (var word = 0; word < words; word++)
        {
            for (var bits = capacityBits[(to * words) + word] & ~capacityBits[(from * words) + word]; bits != 0; bits &= bits - 1)
            {
                found.Add(firstRow + (word * 64) + (int)ulong.TrailingZeroCount(bits));
            }
        }
    }

    [MethodImpl(Inline)]
    private void AddSecondVisits(int[] route, int at, List<int> found)
    {
        for (var index = 0; index < triplesOf[route[at]]?.Count; index++)
        {
            var triple = triplesOf[route[at]]![index];
            var counts = openVisits[triple] >= 0 && triples[triple].Spans(route.AsSpan(openVisits[triple]..(at + 1)));
            openVisits[triple] = counts ? -1 : at;
            if (counts)
            {
                found.Add(firstTriple + triple);
            }
        }
    }
}
