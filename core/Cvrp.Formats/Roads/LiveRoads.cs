namespace Cvrp.Formats;

/// <summary>Fetches the table in this process, while the reader waits.</summary>
internal sealed class LiveRoads(RoadServer server, ITileCache? cache, CancellationToken cancellation) : RoadSource(server)
{
    private readonly RoadServer asked = server;

    /// <inheritdoc cref="RoadFetcher.Progress"/>
    public Action<long, long>? Progress { get; init; }

    /// <summary>What the fetching has taken, which does not count toward a time limit.</summary>
    public double SecondsSpent { get; private set; }

    public override RoadMatrix TableOf(Stop[] stops)
    {
        var start = Deadline.Now;
        var table = new RoadFetcher(asked, cache) { Progress = Progress }.TableAsync(stops, cancellation).GetAwaiter().GetResult();
        SecondsSpent += Deadline.Now - start;
        return table;
    }
}
