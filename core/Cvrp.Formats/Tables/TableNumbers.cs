namespace Cvrp.Formats;

/// <summary>Reads a table's numbers. A text such as 1,250 follows the rest of its column, and then the other columns.</summary>
internal sealed class TableNumbers
{
    private readonly Table table;
    private readonly Faults faults;
    private readonly DecimalMarks chosen;
    private readonly Dictionary<int, string> units = [];
    private readonly Dictionary<int, DecimalMarks> marks;
    private readonly DecimalMarks overall;

    public TableNumbers(Table table, int?[] columns, bool? decimalComma, Faults faults)
    {
        (this.table, this.faults, chosen) = (table, faults, NumberSpelling.MarkOf(decimalComma));
        marks = columns.OfType<int>().Distinct().ToDictionary(column => column, MarksIn);
        overall = marks.Values.Aggregate(DecimalMarks.None, (all, seen) => all | seen);
    }

    public bool HasDecimalPoints => overall.HasFlag(DecimalMarks.Point);

    /// <summary>Null after a fault, which is recorded.</summary>
    public T? Read<T>(Row row, int column, string noun, NumberReader<T> read, DecimalMarks? mark = null)
        where T : struct
    {
        if (read(TextOf(row, column), mark ?? MarkFor(row, column), out var value) is not { } cause)
        {
            return value;
        }

        var text = row[column];
        faults.Add(row.Position, text.Length == 0 ? $"the {noun} is missing" : $"the {noun} {UserText.Quote(text)} {cause}");
        return null;
    }

    /// <summary>Degrees are never in the thousands, so their mark is never in doubt.</summary>
    public double? ReadDegrees(Row row, int column, string noun) => Read<double>(
        row, column, noun, NumberSpelling.ReadCoordinate, row[column].Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point);

    private ReadOnlySpan<char> TextOf(Row row, int column) =>
        UnitOf(column) is var unit && row[column].EndsWith(unit, StringComparison.OrdinalIgnoreCase)
            ? row[column].AsSpan()[..^unit.Length].TrimEnd().TrimEnd('°')
            : row[column];

    private DecimalMarks MarksOf(int column) => marks.TryGetValue(column, out var known) ? known : marks[column] = MarksIn(column);

    private string UnitOf(int column) => units.TryGetValue(column, out var unit) ? unit : units[column] = SharedUnit(column);

    private DecimalMarks MarkFor(Row row, int column)
    {
        // Coordinates are often pasted with their points into a sheet that otherwise has decimal commas.
        var isPasted = overall == DecimalMarks.Point && table.Grid.HasSemicolons && row[column].Contains(',');
        return row.IsNumber(column) ? DecimalMarks.Point
            : chosen != DecimalMarks.None ? chosen
            : MarksOf(column) is not DecimalMarks.None and var own ? own
            : table.Grid.MarkFor(row[column], isPasted ? DecimalMarks.None : overall);
    }

    /// <summary>The unit after every number of a column but 0. Mixed units stay, and are then refused.</summary>
    private string SharedUnit(int column) => HeaderWords.Units.FirstOrDefault(
        unit =>
            table.Rows.TrueForAll(row => row[column] is "" or "0" or "-" || row[column].EndsWith(unit, StringComparison.OrdinalIgnoreCase)),
        "");

    // A cell that is typed as a number says nothing about how the user writes one.
    private DecimalMarks MarksIn(int column) => table.Rows.Aggregate(
        DecimalMarks.None, (seen, row) =>
            row.IsNumber(column) || row[column] is ['[', ..] ? seen : seen | NumberSpelling.Evidence(TextOf(row, column)));
}
