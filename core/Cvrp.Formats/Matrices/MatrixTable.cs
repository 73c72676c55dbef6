namespace Cvrp.Formats;

/// <summary>Reads a square matrix from delimited text or a worksheet. A row holds the costs from one node.</summary>
internal static class MatrixTable
{
    public const string OneTriangle =
        "only one triangle of the matrix is filled; fill in both directions, since an empty cell is a closed road";

    public static Costs Read(Grid grid, MatrixIds ids, ReadOptions options, List<string> warnings)
    {
        var (layout, count) = (MatrixLayout.Of(grid, ids), ids.Draft.Nodes.Length);
        var rows = grid.Rows.SkipWhile(row => row.Position < layout.FirstPosition);
        MatrixCells reader = new(
            grid, ids.Draft.Nodes, rows.SelectMany(row => layout.ColumnOf.Select(column => row[column])), options.DecimalComma);
        var cells = new double[count * count];
        var nodeInRow = layout.RowOf.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var isTriangle = (Upper: count > 1, Lower: count > 1);
        foreach (var (index, row) in rows.Index())
        {
            for (var to = nodeInRow.TryGetValue(index, out var from) ? 0 : count; to < count; to++)
            {
                var before = reader.Empty;
                cells[(from * count) + to] = reader.Read(row, layout.ColumnOf[to], from, to);
                isTriangle.Upper &= layout.RowOf[to] >= index || reader.Empty > before;
                isTriangle.Lower &= layout.RowOf[to] <= index || reader.Empty > before;
            }
        }

        reader.Finish(warnings);
        return isTriangle.Upper || isTriangle.Lower
            ? throw grid.File.Fault(OneTriangle)
            : new(cells, layout.HasIds ? "by id" : "in the stops' order");
    }
}
