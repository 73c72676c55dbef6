using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Activities;

/// <summary>
/// How a job's road table is divided among its activities. A job has roads just if it has this blob, so a setting that changes
/// meanwhile does not change its costs.
/// </summary>
/// <param name="Server">A hash of the server's identity.</param>
/// <param name="Fetched">When its oldest cells were asked for.</param>
/// <param name="Places">The job's distinct places.</param>
/// <param name="Blocks">What is fetched, one block an activity.</param>
/// <param name="Inherited">The number of tiles that were copied from the job that this one changes.</param>
internal sealed record RoadOrder(string Server, DateTimeOffset Fetched, RoadPlace[] Places, RoadBlock[] Blocks, int Inherited)
{
    public const int MostCopiedCells = 250_000;

    public static WorkBlob<RoadOrder> Blob { get; } = new("roads");

    public static WorkBlob<byte[]> Tile(int number) => new($"roads/{number}");

    public static WorkBlob<byte[]> Copy(int number) => new($"roads/copy-{number}");

    public Stop[] StopsAt(IEnumerable<int> places) =>
        [.. places.Select(place => new Stop(Places[place].Id, 0, Location.FromLatLon(Places[place].Lat, Places[place].Lon)))];
}

/// <summary>A place, with the first stop there for messages.</summary>
internal sealed record RoadPlace(string Id, double Lat, double Lon);

/// <summary>A job's road table, from the tiles that its activities have stored.</summary>
internal sealed class StoredRoads(WorkStore work, string jobId, RoadOrder order, RoadServer? server) : RoadSource(server)
{
    private const int ReadsAtOnce = 8;

    public RoadOrder Order => order;

    /// <summary>Null for a job without roads.</summary>
    public static async Task<StoredRoads?> FindAsync(WorkStore work, PipelineSettings settings, string jobId) =>
        await work.FindAsync(jobId, RoadOrder.Blob) is { } order
            ? new(work, jobId, order, settings.RoadServer()) { IsOptional = true }
            : null;

    // The reader is not asynchronous, and holding the tiles for it would double the table's memory.
    public override RoadMatrix TableOf(Stop[] stops)
    {
        RoadMatrix table = new(stops);
        AddToAsync(table).GetAwaiter().GetResult();
        return table.Missing().Count == 0 ? table : throw new RoadServerException("The job's road table is not whole, or has expired.");
    }

    /// <summary>Adds the tiles that are there.</summary>
    public async Task AddToAsync(RoadMatrix table)
    {
        // A copy has gaps, which the fetched tiles then fill.
        var copies = Enumerable.Range(0, order.Inherited).Select(RoadOrder.Copy);
        foreach (var blobs in copies.Concat(Enumerable.Range(0, order.Blocks.Length).Select(RoadOrder.Tile)).Chunk(ReadsAtOnce))
        {
            var stored = await Task.WhenAll(blobs.Select(blob => work.FindAsync(jobId, blob)));
            foreach (var tile in stored.Select(bytes => RoadTile.FromBytes(bytes)).OfType<RoadTile>())
            {
                table.Add(tile);
            }
        }
    }
}
