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
    public static RouteProgress Of(Master master, Memories memories, long work) => new(
        Array.ConvertAll(master.Duals, dual => double.IsFinite(dual) ? dual : 0),
        Array.ConvertAll(master.Rows.Capacities, cut => cut.Clients),
        Array.ConvertAll(master.Rows.Triples, cut => cut.Clients.Concat(cut.Edges.SelectMany(edge => new[] { edge.A, edge.B })).ToArray()),
        memories.AllNeighbours,
        memories.AllLinks,
        [.. master.InUse.Select(column => column.Route)],
        [.. master.InUse.Select(column => double.IsFinite(column.Amount) ? column.Amount : 0)],
        work);

    /// <summary>Brings a master and memories that are new to this state.</summary>
    public void Restore(Network network, Master master, Memories memories, Deadline deadline)
    {
        var capacities = Array.ConvertAll(
            Capacities, clients => new CapacityCut(clients, network.Burden.VehiclesFor(clients.Sum(client => network.Demand[client]))));
        var triples = Array.ConvertAll(Triples, saved => new TripleCut(saved[..3]));
        foreach (var (cut, saved) in triples.Zip(Triples))
        {
            cut.Edges.UnionWith(saved[3..].Chunk(2).Select(ends => TripleCut.Edge(ends[0], ends[1])));
        }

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
