namespace Cvrp.Formats;

/// <summary>Where a table's costs are: below any title, with or without ids along the top and down the side.</summary>
/// <param name="FirstPosition">The position of the first row of costs.</param>
/// <param name="FirstColumn">1 if the rows start with an id, and otherwise 0.</param>
/// <param name="RowOf">For each node, its row among the rows of costs.</param>
/// <param name="ColumnOf">For each node, its column among the columns of costs.</param>
/// <param name="HasIds">Whether ids, and not the order, tie the rows to the nodes.</param>
internal sealed record MatrixLayout(int FirstPosition, int FirstColumn, int[] RowOf, int[] ColumnOf, bool HasIds)
{
    public static bool IsClosed(string cell) => cell.ToLowerInvariant() is "" or "null" or "closed" or "-" or "x";

    public static MatrixLayout Of(Grid grid, Stop[] nodes)
    {
        var ids = nodes.Select(stop => stop.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var body = grid.Rows.SkipWhile(row => IsTitle(row, ids));
        var top = body.Select(row => row.Cells.ToArray()).FirstOrDefault() ?? throw grid.File.Fault("there is no matrix in this file");
        var rows = body.Take(Limits.MatrixNodes + 2).Select(row => new Outline(row.Position, row[0], row.Count, row.Width)).ToList();

        // Ids may be numbers, so it is the count of rows that tells a header from a row of costs.
        var hasHeader = top.Skip(1).Count(IsText) > top.Length / 2
            || (rows.Count > nodes.Length && ids.Intersect(top, ids.Comparer).Count() > ids.Count / 2);
        rows = hasHeader ? rows[1..] : rows;
        MatrixFile.RequireSize(grid.File, rows.Count);
        var hasLabels = rows.Count(row => row.Width > rows.Count || IsText(row.First)) > rows.Count / 2
            || (hasHeader && top.Length > rows.Count);
        if (rows.Count < nodes.Length || (rows.Count > nodes.Length && !hasHeader && !hasLabels))
        {
            throw grid.File.Fault($"the matrix has {rows.Count} rows, but the depot and the stops need {nodes.Length}");
        }

        RequireSquare(grid, rows, hasLabels ? 1 : 0);
        var across = hasHeader ? Match(grid, nodes, top.Length > rows.Count ? top[1..] : top, rows.Count, "column") : null;
        var down = hasLabels ? Match(grid, nodes, [.. rows.Select(row => row.First)], rows.Count, "row") : null;
        int[] inOrder = [.. Enumerable.Range(0, nodes.Length)];
        return new(rows[0].Position, hasLabels ? 1 : 0, down ?? across ?? inOrder, across ?? down ?? inOrder, hasHeader || hasLabels);
    }

    private static bool IsText(string cell) => !IsClosed(cell) && NumberSpelling.Read(cell, DecimalMarks.Point, out double _) is not null;

    private static bool IsTitle(Row row, HashSet<string> ids) =>
        IsText(row[0]) && row.Cells.Count(cell => cell.Length > 0) < Math.Min(ids.Count, 3) && !row.Cells.Any(ids.Contains);

    private static void RequireSquare(Grid grid, List<Outline> rows, int labels)
    {
        Faults faults = new(grid.File, grid.PlaceOf);
        foreach (var row in rows.Where(row => row.Count - labels < rows.Count || row.Width - labels > rows.Count))
        {
            var found = (row.Count - labels < rows.Count ? row.Count : row.Width) - labels;
            faults.Add(row.Position, $"there are {found} costs, but a matrix of {rows.Count} rows needs {rows.Count}");
        }

        faults.ThrowIfAny();
    }

    /// <summary>Each node's place among the labels, which may name further places too.</summary>
    private static int[] Match(Grid grid, Stop[] nodes, string[] labels, int size, string noun)
    {
        if (labels.Length != size)
        {
            throw grid.File.Fault($"the matrix has {labels.Length} ids along the top and {size} rows; it must be square");
        }

        var places = labels.Index().ToLookup(label => label.Item, StringComparer.OrdinalIgnoreCase);
        var hasCaseTwins = nodes.DistinctBy(stop => stop.Id, StringComparer.OrdinalIgnoreCase).Count() < nodes.Length;
        var found = Array.ConvertAll(nodes, stop => places[stop.Id].Where(label => !hasCaseTwins || label.Item == stop.Id).ToArray());
        foreach (var (fault, holds) in new (string, Func<int, bool>)[] { ("no", count => count == 0), ("more than one", count => count > 1) })
        {
            if (nodes.Where((_, node) => holds(found[node].Length)).Select(stop => UserText.Quote(stop.Id)).ToList() is { Count: > 0 } ids)
            {
                var rest = ids.Count > 20 ? $" and {ids.Count - 20} more" : "";
                throw grid.File.Fault($"the matrix has {size} {noun}s with ids, but {fault} {noun} for {string.Join(", ", ids.Take(20))}{rest}");
            }
        }

        return Array.ConvertAll(found, matches => matches[0].Index);
    }

    private sealed record Outline(int Position, string First, int Count, int Width);
}
