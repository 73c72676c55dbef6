using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// What every plan keeps. Row 0 counts the vehicles, then each client is served or left out once, then one row counts the stops with
/// a priority that are left out, then each group's trips are counted, and last come the triples.
/// </summary>
internal sealed class FleetRows
{
    /// <summary>No client's dual and no prize counts for more.</summary>
    public const int MostDual = 1 << 26;

    private readonly Family[] families;
    private readonly List<int>?[] triplesOf;
    private readonly int[] openVisits;
    private readonly List<int> found = [];

    public FleetRows(Family[] families, Omissions omissions, (int Fewest, int Most) vehicles, double ticksPerCost, TripleCut[] triples)
    {
        (this.families, Omissions, Triples, Clients) = (families, omissions, triples, omissions.IsUnservable.Length - 1);
        (triplesOf, openVisits) = (new List<int>?[Clients + 1], new int[triples.Length]);
        foreach (var (index, cut) in triples.Index())
        {
            Array.ForEach(cut.Clients, client => (triplesOf[client] ??= []).Add(index));
        }

        Prizes = [0, .. Enumerable.Range(1, Clients).Select(client => omissions.IsUnservable[client] ? 0
            : omissions.IsRequired(client) ? MostDual
            : Ticks.Down(omissions.PrizeOf(client) * ticksPerCost, MostDual))];
        Ranges =
        [
            vehicles, .. Enumerable.Repeat((1, 1), Clients), (0, omissions.MostLeftOut),
            .. families.DistinctBy(family => family.Group).Select(family => (0, family.Most)), .. triples.Select(_ => (0, 1)),
        ];
    }

    public int Clients { get; }

    public Omissions Omissions { get; }

    public TripleCut[] Triples { get; }

    /// <summary>By client, in ticks. A required client can be left out too, at the highest prize.</summary>
    public int[] Prizes { get; }

    public (int Least, int Most)[] Ranges { get; }

    public int LeftOutRow => Clients + 1;

    public int FirstTriple => RowOfFamily(families.Length - 1) + 1;

    public int RowOfFamily(int family) => Clients + 2 + families[family].Group;

    /// <summary>The rows in which leaving a client out counts.</summary>
    public int[] OfOmission(int client) => Omissions.IsCounted(client) && !Omissions.IsRequired(client) ? [client, LeftOutRow] : [client];

    /// <summary>The rows in which a route counts, each as often as it counts.</summary>
    [MethodImpl(Hot)]
    public int[] Of(int family, int[] route)
    {
        found.Clear();
        found.Add(RowOfFamily(family));
        if (families[family].IsFirst)
        {
            found.Add(0);
        }

        openVisits.AsSpan().Fill(-1);
        for (var at = 0; at < route.Length; at++)
        {
            found.Add(route[at]);
            foreach (var triple in CollectionsMarshal.AsSpan(triplesOf[route[at]]))
            {
                var counts = openVisits[triple] >= 0 && Triples[triple].Spans(route.AsSpan(openVisits[triple]..(at + 1)));
                openVisits[triple] = counts ? -1 : at;
                if (counts)
                {
                    found.Add(FirstTriple + triple);
                }
            }
        }

        return [.. found];
    }
}
