namespace Cvrp.Formats;

/// <summary>Reads a table's numbers. A text such as 1,250 follows the rest of its column, and then the other columns.</summary>
internal sealed class TableNumbers
{
    private readonly Table table;
    private readonly Faults faults;
    private readonly DecimalMarks chosen;
    private readonly Dictionary<int, DecimalMarks> byColumn;
    private readonly DecimalMarks overall;

    public TableNumbers(Table table, IEnumerable<int?> columns, bool? decimalComma, Faults faults)
    {
        (this.table, this.faults, chosen) = (table, faults, NumberSpelling.MarkOf(decimalComma));
        byColumn = columns.OfType<int>().ToDictionary(column => column, SeenIn);
        overall = byColumn.Values.Aggregate(DecimalMarks.None, (all, seen) => all | seen);
    }

    /// <summary>Null after a fault, which is recorded.</summary>
    public T? Read<T>(Row row, int column, string noun, NumberReader<T> read, DecimalMarks? mark = null)
        where T : struct
    {
        var text = row[column].TrimEnd('°');
        if (read(text, mark ?? MarkFor(row, column), out var value) is not { } cause)
        {
            return value;
        }

        faults.Add(row.Position, text.Length == 0 ? $"the {noun} is missing" : $"the {noun} {UserText.Quote(text)} {cause}");
        return null;
    }

    /// <summary>Degrees are never in the thousands, so their mark is never in doubt.</summary>
    public double? ReadDegrees(Row row, int column, string noun) =>
        Read<double>(row, column, noun, NumberSpelling.ReadCoordinate, row[column].Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point);

    private DecimalMarks MarkFor(Row row, int column)
    {
        if (row.IsNumber(column))
        {
            return DecimalMarks.Point;
        }

        // Coordinates are often pasted with their points into a sheet that otherwise has decimal commas.
        var neighbours = overall == DecimalMarks.Point && table.Grid.HasSemicolons && row[column].Contains(',') ? DecimalMarks.None : overall;
        return chosen != DecimalMarks.None ? chosen
            : byColumn.GetValueOrDefault(column) is not DecimalMarks.None and var own ? own
            : table.Grid.MarkFor(row[column], neighbours);
    }

    // A cell that is typed as a number says nothing about how the user writes one.
    private DecimalMarks SeenIn(int column) => table.Rows.Aggregate(
        DecimalMarks.None, (seen, row) => row.IsNumber(column) ? seen : seen | NumberSpelling.Evidence(row[column]));
}
