namespace Cvrp.Formats;

/// <summary>A rectangle of a <see cref="RoadMatrix"/>, by the numbers of its places.</summary>
internal sealed record RoadBlock(int[] Rows, int[] Columns)
{
    public long Cells() => (long)Rows.Length * Columns.Length;
}

/// <summary>The most that one call may ask for.</summary>
/// <param name="Cells">Sources times targets.</param>
/// <param name="Points">Sources plus targets.</param>
internal sealed record TileSize(int Cells, int Points)
{
    public bool Holds(RoadBlock block) => block.Cells() <= Cells && block.Rows.Length + block.Columns.Length <= Points;

    /// <summary>Squares need the fewest points for their cells. A thin block is cut into strips that are as long as they may be.</summary>
    public IEnumerable<RoadBlock> Cut(RoadBlock block)
    {
        var side = Math.Min((int)Math.Sqrt(Cells), Points / 2);
        var height = Math.Min(block.Rows.Length, Math.Max(side, Beside(block.Columns.Length)));
        return block.Rows.Chunk(height)
            .SelectMany(rows => block.Columns.Chunk(Beside(rows.Length)).Select(columns => new RoadBlock(rows, columns)));

        int Beside(int length) => Math.Min(Cells / Math.Max(1, length), Points - length);
    }

    /// <summary>A server does not say which of the two was too much, so both shrink.</summary>
    public static TileSize Below(RoadBlock refused) =>
        new((int)Math.Max(1, refused.Cells() / 2), Math.Max(2, (refused.Rows.Length + refused.Columns.Length) * 3 / 4));
}
