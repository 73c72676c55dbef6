namespace Cvrp.Formats;

/// <summary>Reads the cells of a table as costs, and records what is wrong with them.</summary>
internal sealed class MatrixCells
{
    private readonly Grid grid;
    private readonly Stop[] nodes;
    private readonly IEnumerable<string> texts;

    /// <summary>Null until a cell such as 1,250 makes it necessary to look for the mark.</summary>
    private DecimalMarks? mark;

    /// <summary>The <paramref name="texts"/> are those of all the costs, to find the decimal mark in.</summary>
    public MatrixCells(Grid grid, Stop[] nodes, IEnumerable<string> texts, bool? decimalComma)
    {
        (this.grid, this.nodes, this.texts, Faults) = (grid, nodes, texts, new(grid));

        // A worksheet cannot be read in two places at once, so it cannot wait.
        mark = decimalComma is not null ? NumberSpelling.MarkOf(decimalComma) : grid.Name is not null ? FindMark() : null;
    }

    public Faults Faults { get; }

    /// <summary>How many cells have been empty, or have said that a value is missing.</summary>
    public int Empty { get; private set; }

    public static bool IsInfinite(string cell) => cell.TrimStart('+').ToLowerInvariant() is "inf" or "infinity" or "∞";

    /// <summary>Whether a cell is neither a cost nor a closed road.</summary>
    public static bool IsText(string cell) =>
        !IsEmpty(cell) && !IsClosed(cell) && NumberSpelling.Read(cell, DecimalMarks.Point, out double _) is not null;

    public double Read(Row row, int column, int from, int to)
    {
        if (row.TryReadPlain(column, mark ?? DecimalMarks.None, out var cost) || from == to)
        {
            // The diagonal has no part in a plan, and may hold anything.
            return from == to && !row.TryReadPlain(column, DecimalMarks.Point, out cost) ? 0 : cost;
        }

        var text = row[column];
        if (IsEmpty(text) || IsClosed(text))
        {
            Empty += IsEmpty(text) ? 1 : 0;
            return double.PositiveInfinity;
        }

        var cellMark = row.IsNumber(column) || !NumberSpelling.IsAmbiguous(text)
            ? DecimalMarks.Point
            : grid.MarkFor(text, mark ??= FindMark());
        if (NumberSpelling.ReadLeg(text, cellMark, out cost) is { } cause)
        {
            var leg = $"from {UserText.Quote(nodes[from].Id)} to {UserText.Quote(nodes[to].Id)}";
            var hint = NumberSpelling.IsAmbiguous(text) ? "" : "; null is a closed road";
            Faults.Add(row.Position, $"the cost {UserText.Quote(text)} {leg} {cause}{hint}");
        }

        return cost;
    }

    public void Finish(List<string> warnings)
    {
        Faults.ThrowIfAny();
        if (Empty > 0)
        {
            warnings.Add($"{grid.File.Name}: an empty cell is a closed road, and there are {Empty}.");
        }
    }

    // NA is R's word.
    private static bool IsEmpty(string cell) => cell is "" or "NA";

    private static bool IsClosed(string cell) => cell.ToLowerInvariant() is "null" or "closed" or "-" or "x" || IsInfinite(cell);

    private DecimalMarks FindMark() =>
        texts.Select(text => NumberSpelling.Evidence(text)).FirstOrDefault(seen => seen != DecimalMarks.None);
}
