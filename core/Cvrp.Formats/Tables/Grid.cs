namespace Cvrp.Formats;

/// <summary>Rows of cells, from delimited text or a worksheet.</summary>
/// <param name="File">The file that holds them.</param>
/// <param name="PlaceOf">Turns a row's position into words such as "line 4".</param>
/// <param name="Rows">The rows that are not blank. Each enumeration starts again, and a row lasts until the next is read.</param>
internal sealed record Grid(InputFile File, Func<int, string> PlaceOf, IEnumerable<Row> Rows)
{
    /// <summary>The worksheet's name.</summary>
    public string? Name { get; init; }

    /// <summary>Whether the cells are separated by semicolons, as they are where the decimal mark is a comma.</summary>
    public bool HasSemicolons { get; init; }

    public InputException Fault(int position, string cause, IReadOnlyList<string>? columns = null) =>
        new FileFault(File.Name, PlaceOf(position), cause) { Row = position, Columns = columns ?? [] }.Error();

    /// <summary>The mark by which to read a text such as 1,250, given the marks that its neighbours show.</summary>
    public DecimalMarks MarkFor(string text, DecimalMarks seen) =>
        seen == DecimalMarks.None && !HasSemicolons && text.Contains('.') ? DecimalMarks.Point : seen;
}

/// <summary>A row's cells without surrounding spaces. A cell past the end is empty.</summary>
internal abstract class Row
{
    public abstract int Position { get; }

    public abstract int Count { get; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            var width = Count;
            while (width > 0 && IsEmpty(width - 1))
            {
                width--;
            }

            return width;
        }
    }

    public IEnumerable<string> Cells => Enumerable.Range(0, Width).Select(column => this[column]);

    public abstract string this[int column] { get; }

    public static string Trim(string cell) => cell.Trim().Trim('\0', '\u200b', '\ufeff').Trim();

    /// <summary>Whether the file itself types the cell as a number, so that its point is a decimal point.</summary>
    public virtual bool IsNumber(int column) => false;

    /// <summary>
    /// Reads a number that is beyond doubt without making a string of it. False leaves the cell to the careful way.
    /// </summary>
    public virtual bool TryReadPlain(int column, DecimalMarks mark, out double value)
    {
        value = 0;
        return false;
    }

    /// <summary>A row that lasts.</summary>
    public virtual Row Keep() => new StoredRow(Position, [.. Cells]);

    protected virtual bool IsEmpty(int column) => this[column].Length == 0;
}

/// <summary>A row in memory.</summary>
internal sealed class StoredRow(int position, string?[] cells, bool[]? isNumber = null) : Row
{
    /// <summary>The columns that are empty only because their formulas failed.</summary>
    public int[] Failed { get; init; } = [];

    public override int Position => position;

    public override int Count => cells.Length;

    public override string this[int column] => column < cells.Length ? cells[column] ?? "" : "";

    public override bool IsNumber(int column) => column < isNumber?.Length && isNumber[column];

    public override Row Keep() => this;
}
