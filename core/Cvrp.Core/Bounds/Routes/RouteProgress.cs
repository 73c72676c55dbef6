namespace Cvrp.Bounds.Routes;

/// <summary>
/// Where column generation stood when its time ran out, for another process to go on from. It holds no bound and no right-hand side, so
/// a proof never depends on it.
/// </summary>
/// <param name="Duals">By row.</param>
/// <param name="Capacities">The clients of each capacity cut.</param>
/// <param name="Triples">Each triple's clients, followed by the two ends of each of its edges.</param>
/// <param name="Neighbours">By node, the clients that a path remembers there.</param>
/// <param name="Links">By node, the clients to which it keeps its memory.</param>
/// <param name="Routes">The fractional plan.</param>
/// <param name="Amounts">Of each of those routes.</param>
/// <param name="Work">What the rounds so far have taken, which sets the length of the next list.</param>
internal sealed record RouteProgress(
    double[] Duals, int[][] Capacities, int[][] Triples, int[][] Neighbours, int[][] Links, int[][] Routes, double[] Amounts, long Work)
{
    /// <summary>Of each route, by index. Null unless this is of the bound under rules.</summary>
    public int[]? Families { get; init; }

    /// <summary>Without links or work.</summary>
    public static RouteProgress Of(double[] duals, Cut[] cuts, int[][] neighbours, IReadOnlyList<Column> plan) => new(
        Array.ConvertAll(duals, dual => double.IsFinite(dual) ? dual : 0),
        [.. cuts.OfType<CapacityCut>().Select(cut => cut.Clients)],
        [.. cuts.OfType<TripleCut>().Select(cut => cut.Clients.Concat(cut.Edges.SelectMany(edge => new[] { edge.A, edge.B })).ToArray())],
        neighbours,
        [],
        [.. plan.Select(column => column.Route)],
        [.. plan.Select(column => double.IsFinite(column.Amount) ? column.Amount : 0)],
        0);

    public static RouteProgress Of(Master master, Memories memories, long work) =>
        Of(master.Duals, master.Rows.Cuts, memories.AllNeighbours, master.InUse) with { Links = memories.AllLinks, Work = work };

    /// <summary>The saved cuts, with the vehicles counted anew.</summary>
    public (CapacityCut[] Capacities, TripleCut[] Triples) CutsFor(Burden burden)
    {
        var capacities = Array.ConvertAll(
            Capacities, clients => new CapacityCut(clients, burden.VehiclesFor(clients.Sum(client => burden.Demand[client]))));
        var triples = Array.ConvertAll(Triples, saved => new TripleCut(saved[..3]));
        foreach (var (cut, saved) in triples.Zip(Triples))
        {
            cut.Edges.UnionWith(saved[3..].Chunk(2).Select(ends => TripleCut.Edge(ends[0], ends[1])));
        }

        return (capacities, triples);
    }

    /// <summary>Brings a master and memories that are new to this state.</summary>
    public void Restore(Network network, Master master, Memories memories, Deadline deadline)
    {
        var (capacities, triples) = CutsFor(network.Burden);
        memories.Restore(Neighbours, Links);
        memories.Track(triples);
        master.Restate(new(network.Count, master.Rows.Vehicles, capacities, triples), memories.Allows, deadline);
        Duals.CopyTo(master.Duals, 0);
        foreach (var (route, amount) in Routes.Zip(Amounts))
        {
            master.Add(route, amount);
        }
    }
}
