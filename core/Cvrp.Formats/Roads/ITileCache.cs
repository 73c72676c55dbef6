namespace Cvrp.Formats;

/// <summary>The tiles that one server has given lately.</summary>
internal interface ITileCache
{
    /// <summary>Maps change, so no tile is used for longer.</summary>
    static TimeSpan Life => TimeSpan.FromDays(7);

    /// <summary>The oldest first.</summary>
    IEnumerable<RoadTile> Tiles();

    void Keep(RoadTile tile);
}
