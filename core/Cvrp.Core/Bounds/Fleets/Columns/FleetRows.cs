using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// What every plan keeps. Row 0 counts the vehicles, then each client is served or left out once, then one row counts the stops with
/// a priority that are left out, then each group's trips are counted, and last come the capacity cuts and the triples.
/// </summary>
internal sealed class FleetRows
{
    /// <summary>No client's dual and no prize counts for more.</summary>
    public const int MostDual = 1 << 26;

    private readonly Family[] families;
    private readonly double ticksPerCost;
    private readonly CutEntries entries;
    private readonly List<int> found = [];

    public FleetRows(Family[] families, Omissions omissions, (int Fewest, int Most) vehicles, double ticksPerCost, Cut[] cuts)
    {
        (this.families, this.ticksPerCost, Omissions, Clients) = (families, ticksPerCost, omissions, omissions.IsUnservable.Length - 1);
        (Capacities, Triples) = ([.. cuts.OfType<CapacityCut>()], [.. cuts.OfType<TripleCut>()]);
        entries = new(Clients + 1, FirstCut, Capacities, Triples);
        Prizes = [0, .. Enumerable.Range(1, Clients).Select(client => omissions.IsUnservable[client] ? 0
            : omissions.IsRequired(client) ? MostDual
            : Ticks.Down(omissions.PrizeOf(client) * ticksPerCost, MostDual))];
        Ranges =
        [
            vehicles, .. Enumerable.Repeat((1, 1), Clients), (0, omissions.MostLeftOut),
            .. families.DistinctBy(family => family.Group).Select(family => (0, family.Most)),
            .. Capacities.Select(cut => (cut.Vehicles, int.MaxValue)), .. Triples.Select(_ => (0, 1)),
        ];
    }

    public int Clients { get; }

    public Omissions Omissions { get; }

    public CapacityCut[] Capacities { get; }

    public TripleCut[] Triples { get; }

    /// <summary>By client, in ticks. A required client can be left out too, at the highest prize.</summary>
    public int[] Prizes { get; }

    /// <summary>In the order of their rows.</summary>
    public Cut[] Cuts => [.. Capacities, .. Triples];

    public (int Least, int Most)[] Ranges { get; }

    public int LeftOutRow => Clients + 1;

    public int FirstCut => RowOfFamily(families.Length - 1) + 1;

    public int FirstTriple => FirstCut + Capacities.Length;

    /// <summary>The same with other cuts.</summary>
    public FleetRows With(Cut[] cuts) => new(families, Omissions, Ranges[0], ticksPerCost, cuts);

    public int RowOfFamily(int family) => Clients + 2 + families[family].Group;

    /// <summary>The rows in which leaving a client out counts.</summary>
    public int[] OfOmission(int client) => Omissions.IsCounted(client) && !Omissions.IsRequired(client) ? [client, LeftOutRow] : [client];

    /// <summary>The rows in which a route counts, each as often as it counts.</summary>
    public int[] Of(int family, int[] route)
    {
        found.Clear();
        found.Add(RowOfFamily(family));
        if (families[family].IsFirst)
        {
            found.Add(0);
        }

        entries.Add(route, found);
        return [.. found];
    }
}
