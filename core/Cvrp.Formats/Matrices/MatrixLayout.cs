namespace Cvrp.Formats;

/// <summary>Where a table's costs are: below any title, with or without ids along the top and down the side.</summary>
/// <param name="FirstPosition">The position of the first row of costs.</param>
/// <param name="RowOf">For each node, its row among the rows of costs.</param>
/// <param name="ColumnOf">For each node, its column.</param>
/// <param name="HasIds">Whether ids, and not the order, tie the rows to the nodes.</param>
internal sealed record MatrixLayout(int FirstPosition, int[] RowOf, int[] ColumnOf, bool HasIds)
{
    public static bool IsClosed(string cell) => cell.ToLowerInvariant() is "" or "null" or "closed" or "-" or "x";

    public static MatrixLayout Of(Grid grid, Stop[] nodes)
    {
        var ids = nodes.Select(stop => stop.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var body = grid.Rows.SkipWhile(row => IsTitle(row, ids));
        var top = body.Select(row => row.Cells.ToArray()).FirstOrDefault()
            ?? throw grid.File.Fault("there is no matrix in this file");
        var corner = Array.FindIndex(top, cell => !ids.Contains(cell));
        var rows = body.Take(Limits.MatrixNodes + InputLimits.TitleRows)
            .Select(row => new Outline(row.Position, row[0], row[Math.Max(corner, 0)], row.Count, row.Width))
            .ToList();

        // With every id along the top and down the side, further rows and columns do no harm, whatever they hold.
        if (corner >= 0 && ids.IsSubsetOf(top) && ids.IsSubsetOf(rows.Skip(1).Select(row => row.UnderCorner))
            && rows.TrueForAll(row => row.Width <= top.Length))
        {
            var rowOf = Match(grid, nodes, [.. rows.Skip(1).Select(row => row.UnderCorner)], "row");
            var columnOf = Match(grid, nodes, top, "column");
            RequireCells(grid, [.. rowOf.Select(row => rows[row + 1])], columnOf.Max() + 1, top.Length);
            return new(rows[1].Position, rowOf, columnOf, HasIds: true);
        }

        return OfSquare(grid, nodes, ids, top, rows);
    }

    private static MatrixLayout OfSquare(Grid grid, Stop[] nodes, HashSet<string> ids, string[] top, List<Outline> rows)
    {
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

        var skipped = hasLabels ? 1 : 0;
        RequireCells(grid, rows, rows.Count + skipped, rows.Count + skipped);
        top = top.Length > rows.Count ? top[1..] : top;
        if (hasHeader && top.Length != rows.Count)
        {
            throw grid.File.Fault($"the matrix has {top.Length} ids along the top and {rows.Count} rows; it must be square");
        }

        var across = hasHeader ? Match(grid, nodes, top, "column") : null;
        var down = hasLabels ? Match(grid, nodes, [.. rows.Select(row => row.First)], "row") : null;
        int[] inOrder = [.. Enumerable.Range(0, nodes.Length)];
        var columnOf = Array.ConvertAll(across ?? down ?? inOrder, column => column + skipped);
        return new(rows[0].Position, down ?? across ?? inOrder, columnOf, hasHeader || hasLabels);
    }

    private static bool IsText(string cell) =>
        !IsClosed(cell) && NumberSpelling.Read(cell, DecimalMarks.Point, out double _) is not null;

    private static bool IsTitle(Row row, HashSet<string> ids) =>
        IsText(row[0]) && row.Cells.Count(cell => cell.Length > 0) < Math.Min(ids.Count, 3) && !row.Cells.Any(ids.Contains);

    private static void RequireCells(Grid grid, List<Outline> rows, int least, int most)
    {
        Faults faults = new(grid.File, grid.PlaceOf);
        foreach (var row in rows.Where(row => row.Count < least || row.Width > most))
        {
            faults.Add(row.Position, $"there are {(row.Count < least ? row.Count : row.Width)} cells, but the matrix needs {least}");
        }

        faults.ThrowIfAny();
    }

    /// <summary>Each node's place among the labels, which may name further places too.</summary>
    private static int[] Match(Grid grid, Stop[] nodes, string[] labels, string noun)
    {
        var places = labels.Index().ToLookup(label => label.Item, StringComparer.OrdinalIgnoreCase);
        var hasCaseTwins = nodes.DistinctBy(stop => stop.Id, StringComparer.OrdinalIgnoreCase).Count() < nodes.Length;
        var found = Array.ConvertAll(
            nodes, stop => places[stop.Id].Where(label => !hasCaseTwins || label.Item == stop.Id).ToArray());
        Refuse("no", count => count == 0);
        Refuse("more than one", count => count > 1);
        return Array.ConvertAll(found, matches => matches[0].Index);

        void Refuse(string howMany, Func<int, bool> isWrong)
        {
            var ids = nodes.Where((_, node) => isWrong(found[node].Length)).Select(stop => UserText.Quote(stop.Id)).ToList();
            if (ids.Count > 0)
            {
                var names = string.Join(", ", ids.Take(20)) + (ids.Count > 20 ? $" and {ids.Count - 20} more" : "");
                throw grid.File.Fault($"the matrix has {howMany} {noun} for {names}");
            }
        }
    }

    private sealed record Outline(int Position, string First, string UnderCorner, int Count, int Width);
}
