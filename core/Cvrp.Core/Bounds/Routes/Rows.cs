namespace Cvrp.Bounds.Routes;

/// <summary>The constraints of the master problem. Row 0 counts the routes, then come the clients and then the cuts.</summary>
internal sealed class Rows
{
    private readonly int nodes;
    private readonly CutEntries entries;
    private readonly List<int> found = [];

    public Rows(int nodes, (int Fewest, int Most) vehicles, CapacityCut[] capacities, TripleCut[] triples)
    {
        (this.nodes, Vehicles, Capacities, Triples, Cuts) = (nodes, vehicles, capacities, triples, [.. capacities, .. triples]);
        entries = new(nodes, nodes, capacities, triples);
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
    public int[] Of(int[] route)
    {
        found.Clear();
        found.Add(0);
        entries.Add(route, found);
        return [.. found];
    }
}
