namespace Cvrp.Formats;

/// <summary>Reads a matrix from delimited text or a worksheet. A row holds the costs from one node.</summary>
internal sealed class MatrixTable
{
    private readonly Grid grid;
    private readonly Stop[] nodes;
    private readonly MatrixLayout layout;
    private readonly Faults faults;

    /// <summary>Null until a cell such as 1,250 makes it necessary to look for the mark.</summary>
    private DecimalMarks? mark;
    private int emptyCells;

    private MatrixTable(Grid grid, Stop[] nodes, bool? decimalComma)
    {
        (this.grid, this.nodes, layout) = (grid, nodes, MatrixLayout.Of(grid, nodes));
        faults = new(grid.File, grid.PlaceOf);

        // A worksheet cannot be read in two places at once, so it cannot wait.
        mark = decimalComma is not null ? NumberSpelling.MarkOf(decimalComma) : grid.Name is not null ? FindMark() : null;
    }

    private IEnumerable<Row> Rows => grid.Rows.SkipWhile(row => row.Position < layout.FirstPosition);

    public static double[] Read(Grid grid, Draft draft, ReadOptions options, List<string> warnings)
    {
        MatrixTable table = new(grid, draft.Nodes, options.DecimalComma);
        var cells = table.ReadCells();
        if (!table.layout.HasIds)
        {
            MatrixFile.MentionOrder(grid.File, draft, warnings);
        }

        if (table.emptyCells > 0)
        {
            warnings.Add($"{grid.File.Name}: an empty cell is a closed road, and there are {table.emptyCells}.");
        }

        return cells;
    }

    private double[] ReadCells()
    {
        var cells = new double[nodes.Length * nodes.Length];
        var nodeInRow = layout.RowOf.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var isTriangle = (Upper: nodes.Length > 1, Lower: nodes.Length > 1);
        foreach (var (index, row) in Rows.Index())
        {
            for (var to = nodeInRow.TryGetValue(index, out var from) ? 0 : nodes.Length; to < nodes.Length; to++)
            {
                var (column, before) = (layout.ColumnOf[to], emptyCells);
                cells[(from * nodes.Length) + to] = from == to ? 0 : ReadCell(row, column, from, to);
                isTriangle.Upper &= layout.RowOf[to] >= index || emptyCells > before;
                isTriangle.Lower &= layout.RowOf[to] <= index || emptyCells > before;
            }
        }

        faults.ThrowIfAny();
        return isTriangle.Upper || isTriangle.Lower
            ? throw grid.File.Fault(
                "only one triangle of the matrix is filled; fill in both directions, since an empty cell is a closed road")
            : cells;
    }

    private double ReadCell(Row row, int column, int from, int to)
    {
        if (row.TryReadPlain(column, mark ?? DecimalMarks.None, out var cost))
        {
            return cost;
        }

        var text = row[column];
        if (MatrixLayout.IsClosed(text))
        {
            emptyCells += text.Length == 0 ? 1 : 0;
            return double.PositiveInfinity;
        }

        var cellMark = row.IsNumber(column) || !NumberSpelling.IsAmbiguous(text)
            ? DecimalMarks.Point
            : grid.MarkFor(text, mark ??= FindMark());
        if (NumberSpelling.ReadCost(text, cellMark, out cost) is { } cause)
        {
            var leg = $"from {UserText.Quote(nodes[from].Id)} to {UserText.Quote(nodes[to].Id)}";
            var hint = NumberSpelling.IsAmbiguous(text) ? "" : "; null is a closed road";
            faults.Add(row.Position, $"the cost {UserText.Quote(text)} {leg} {cause}{hint}");
        }

        return cost;
    }

    private DecimalMarks FindMark() => Rows
        .SelectMany(row => layout.ColumnOf.Select(column => NumberSpelling.Evidence(row[column])))
        .FirstOrDefault(seen => seen != DecimalMarks.None);
}
