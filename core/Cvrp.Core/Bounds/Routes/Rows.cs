using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Routes;

/// <summary>The constraints of the master problem. Row 0 counts the routes, then come the clients and then the cuts.</summary>
internal sealed class Rows
{
    private readonly int nodes;

    // For each node, a bit for each capacity cut that holds it, and the triples that hold it.
    private readonly int words;
    private readonly ulong[] capacityBits;
    private readonly List<int>?[] triplesOf;

    // Where the route at hand last visited each triple without being counted, or -1.
    private readonly int[] openVisits;
    private readonly List<int> found = [];

    public Rows(int nodes, (int Fewest, int Most) vehicles, CapacityCut[] capacities, TripleCut[] triples)
    {
        (this.nodes, Vehicles, Capacities, Triples, Cuts) = (nodes, vehicles, capacities, triples, [.. capacities, .. triples]);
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

        Ranges = [vehicles, .. Enumerable.Repeat((1.0, 1.0), nodes - 1), .. Cuts.Select(cut => cut.Range)];
    }

    public (int Fewest, int Most) Vehicles { get; }

    public CapacityCut[] Capacities { get; }

    public TripleCut[] Triples { get; }

    /// <summary>The capacity cuts and then the triples.</summary>
    public Cut[] Cuts { get; }

    /// <summary>By row, between what every plan's routes count in it together.</summary>
    public (double Least, double Most)[] Ranges { get; }

    public int FirstTriple => nodes + Capacities.Length;

    /// <summary>The rows that a route counts in, each as often as it counts.</summary>
    [MethodImpl(Hot)]
    public int[] Of(int[] route)
    {
        found.Clear();
        found.Add(0);
        openVisits.AsSpan().Fill(-1);
        for (var at = 0; at < route.Length; at++)
        {
            found.Add(route[at]);
            AddEntries(at == 0 ? 0 : route[at - 1], route[at]);
            AddSecondVisits(route, at);
        }

        return [.. found];
    }

    [MethodImpl(Inline)]
    private void AddEntries(int from, int to)
    {
        for (var word = 0; word < words; word++)
        {
            for (var bits = capacityBits[(to * words) + word] & ~capacityBits[(from * words) + word]; bits != 0; bits &= bits - 1)
            {
                found.Add(nodes + (word * 64) + (int)ulong.TrailingZeroCount(bits));
            }
        }
    }

    [MethodImpl(Inline)]
    private void AddSecondVisits(int[] route, int at)
    {
        for (var index = 0; index < triplesOf[route[at]]?.Count; index++)
        {
            var triple = triplesOf[route[at]]![index];
            var counts = openVisits[triple] >= 0 && Triples[triple].Spans(route.AsSpan(openVisits[triple]..(at + 1)));
            openVisits[triple] = counts ? -1 : at;
            if (counts)
            {
                found.Add(FirstTriple + triple);
            }
        }
    }
}
