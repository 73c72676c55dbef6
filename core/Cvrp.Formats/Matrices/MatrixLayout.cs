namespace Cvrp.Formats;

/// <summary>Where a table's costs are: below any title, with or without ids along the top and down the side.</summary>
/// <param name="FirstPosition">The position of the first row of costs.</param>
/// <param name="RowOf">For each node, its row among the rows of costs.</param>
/// <param name="ColumnOf">For each node, its column.</param>
/// <param name="HasIds">Whether ids, and not the order, tie the rows to the nodes.</param>
internal sealed record MatrixLayout(int FirstPosition, int[] RowOf, int[] ColumnOf, bool HasIds)
{
    public static MatrixLayout Of(Grid grid, MatrixIds ids)
    {
        var body = grid.Rows.SkipWhile(row => IsTitle(row, ids));
        var top = body.Select(row => row.Cells.ToArray()).FirstOrDefault()
            ?? throw grid.File.Fault("there is no matrix in this file");

        // The ids down the side stand under the first cell of the top that is no id, which may be an empty one at its end.
        var corner = Array.FindIndex(top, cell => !ids.Has(cell)) is >= 0 and var other ? other : top.Length;
        var rows = body.Take(Limits.MatrixNodes + InputLimits.TitleRows)
            .Select(row => new Outline(row.Position, row[0], row[corner], row.Count, row.Width))
            .ToList();

        // With every id along the top and down the side, further rows and columns do no harm, whatever they hold.
        if (ids.AreAllIn(top) && ids.AreAllIn(rows.Skip(1).Select(row => row.UnderCorner))
            && rows.TrueForAll(row => row.Width <= Math.Max(top.Length, corner + 1))
            && (corner < top.Length || !ids.AreAllIn(rows.Skip(1).Select(row => row.First))))
        {
            var rowOf = ids.Match([.. rows.Skip(1).Select(row => row.UnderCorner)], "row");
            var columnOf = ids.Match(top, "column");
            RequireCells(grid, [.. rowOf.Select(row => rows[row + 1])], columnOf.Max() + 1, Math.Max(top.Length, corner + 1));
            return new(rows[1].Position, rowOf, columnOf, HasIds: true);
        }

        return OfSquare(grid, ids, top, rows);
    }

    private static MatrixLayout OfSquare(Grid grid, MatrixIds ids, string[] top, List<Outline> rows)
    {
        // Ids may be numbers, so it is the count of rows that tells a header from a row of costs.
        var nodes = ids.Draft.Nodes.Length;
        var isAllCosts = rows.Count == ids.Draft.RowCount && top.Length == rows.Count && !MatrixCells.IsText(top[0]) && top[0].Length > 0;
        var hasHeader = top.Skip(1).Count(MatrixCells.IsText) > top.Length / 2
            || (rows.Count > nodes && !isAllCosts && ids.CountIn(top) > nodes / 2)
            || (top.Length == rows.Count - 1 && ids.OnlyCount(top))
            || (top.Length == rows.Count && (top[0].Length == 0 || MatrixCells.IsText(top[0])) && ids.Fits(rows.Count - 1)
                && (!ids.Fits(rows.Count) || ids.OnlyCount(top[1..])));
        rows = hasHeader ? rows[1..] : rows;
        MatrixFile.RequireSize(grid.File, rows.Count);
        var hasLabels = rows.Count(row => row.Width > rows.Count || MatrixCells.IsText(row.First)) > rows.Count / 2
            || (hasHeader && top.Length > rows.Count);
        if (rows.Count < nodes || (!ids.Fits(rows.Count) && !hasHeader && !hasLabels))
        {
            throw grid.File.Fault($"the matrix has {rows.Count} rows, but the depot and the stops need {nodes}");
        }

        var skipped = hasLabels ? 1 : 0;
        RequireCells(grid, rows, rows.Count + skipped, rows.Count + skipped);
        top = top.Length > rows.Count ? top[1..] : top;
        if (hasHeader && top.Length != rows.Count)
        {
            throw grid.File.Fault($"the matrix has {top.Length} ids along the top and {rows.Count} rows; it must be square");
        }

        // Labels that only count give way to ids on the other side.
        string[] side = [.. rows.Select(row => row.First)];
        var (isTopNamed, isSideNamed) = (hasHeader && !ids.OnlyCount(top), hasLabels && !ids.OnlyCount(side));
        var across = isTopNamed || (hasHeader && !isSideNamed) ? ids.Match(top, "column") : null;
        var down = isSideNamed || (hasLabels && across is null) ? ids.Match(side, "row") : null;
        var rowOf = down ?? across ?? ids.InOrder(rows.Count);
        return new(rows[0].Position, rowOf, Array.ConvertAll(across ?? rowOf, column => column + skipped), isTopNamed || isSideNamed);
    }

    private static bool IsTitle(Row row, MatrixIds ids) =>
        MatrixCells.IsText(row[0]) && row.Cells.Count(cell => cell.Length > 0) < Math.Min(ids.Draft.Nodes.Length, 3)
        && !row.Cells.Any(ids.Has);

    private static void RequireCells(Grid grid, List<Outline> rows, int least, int most)
    {
        Faults faults = new(grid);
        foreach (var row in rows.Where(row => row.Count < least || row.Width > most))
        {
            faults.Add(row.Position, $"there are {(row.Count < least ? row.Count : row.Width)} cells, but the matrix needs {least}");
        }

        var isTriangle = rows.Count > 2 && Math.Abs(rows[0].Count - rows[^1].Count) == rows.Count - 1
            && rows.Zip(rows.Skip(1), (row, next) => Math.Abs(row.Count - next.Count)).All(step => step == 1);
        if (isTriangle)
        {
            throw grid.Fault(rows[0].Position, MatrixTable.OneTriangle);
        }

        faults.ThrowIfAny();
    }

    private sealed record Outline(int Position, string First, string UnderCorner, int Count, int Width);
}
