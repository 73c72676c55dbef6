namespace Cvrp.Formats;

/// <summary>The cache of a process that plans again and again. It holds about 160 MB, which is a table of 3,000 stops.</summary>
internal sealed class MemoryTiles : ITileCache
{
    private const long MostCells = 10_000_000;

    private readonly Queue<(DateTime Fetched, RoadTile Tile)> kept = [];
    private readonly Lock gate = new();
    private long cells;

    public IEnumerable<RoadTile> Tiles()
    {
        lock (gate)
        {
            return [.. kept.Where(entry => DateTime.UtcNow - entry.Fetched < ITileCache.Life).Select(entry => entry.Tile)];
        }
    }

    public void Keep(RoadTile tile)
    {
        lock (gate)
        {
            kept.Enqueue((DateTime.UtcNow, tile));
            for (cells += tile.Seconds.Length; cells > MostCells;)
            {
                cells -= kept.Dequeue().Tile.Seconds.Length;
            }
        }
    }
}
