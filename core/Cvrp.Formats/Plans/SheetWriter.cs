using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Cvrp.Formats;

/// <summary>Adds worksheets of one design to a workbook: a heading, a table that is laid out for paper, and remarks.</summary>
internal sealed class SheetWriter
{
    private const string LinkText = "navigate";
    private const int LongestCell = 32_767;
    private const int WidestColumn = 40;
    private const int Padding = 4;
    private const int LineHeight = 15;
    private const int TallestRow = 409;

    /// <summary>In characters. A wider table is printed across the page, so that it need not shrink much.</summary>
    private const int UprightPage = 95;

    private readonly Spreadsheet book;
    private readonly StyleId title, text, amount, cost, time, length, link, textHeader, numberHeader;

    public SheetWriter(Spreadsheet book, string costFormat)
    {
        this.book = book;
        title = book.AddStyle(new() { Font = { Bold = true, Size = 14 } });
        (textHeader, numberHeader) = (AddStyle(null, isHeader: true), AddStyle("General", isHeader: true));
        (text, amount) = (AddStyle(null), AddStyle("General"));
        (cost, time, length) = (AddStyle(costFormat), AddStyle("hh:mm"), AddStyle("[h]:mm"));
        link = AddStyle("General", isLink: true);
    }

    public List<PrintedSheet> Sheets { get; } = [];

    public async Task AddAsync(
        string name, List<string> heading, (string Header, SheetContent Content)[] columns, object?[][] rows, IEnumerable<string> foot)
    {
        WorksheetOptions options = new() { FrozenRows = heading.Count + 2, ShowGridlines = false };
        var widths = new int[columns.Length];
        foreach (var (index, (header, content)) in columns.Index())
        {
            var widest = rows.Select(row => WidthOf(row[index], content)).Append(header.Length).Max();
            options.Column(index + 1).Width = widths[index] = Math.Min(widest, WidestColumn) + Padding;
        }

        var tableWidth = widths.Sum();
        Sheets.Add(new(name, HeaderRow: heading.Count + 2, IsWide: tableWidth > UprightPage));
        await book.StartWorksheetAsync(name, options);
        foreach (var (index, line) in heading.Append("").Index())
        {
            await book.AddRowAsync([new Cell(line.Length > 0 ? Storable(line) : null, index == 0 ? title : null)]);
        }

        await book.AddRowAsync(
            Array.ConvertAll(
                columns, column => new Cell(Storable(column.Header), column.Content <= SheetContent.Note ? textHeader : numberHeader)),
            HeightOf(columns.Select(column => column.Header)));
        foreach (var row in rows)
        {
            await book.AddRowAsync(row.Select((value, index) => CellOf(value, columns[index].Content)).ToArray(), HeightOf(row));
        }

        // One long line would make the whole page shrink to fit it.
        foreach (var line in foot.SelectMany(remark => Wrapped(remark, UprightPage - Padding).Prepend("")))
        {
            await book.AddRowAsync([new Cell(Storable(line))]);
        }
    }

    // A workbook spells a character that XML cannot hold as _x0001_, so a text that looks like that needs its _ spelt so too.
    private static string Storable(string cell)
    {
        var visible = string.Join('\n', cell.ReplaceLineEndings("\n").Split('\n').Select(UserText.Printable))
            .Replace("\ufffe", "\ufffd").Replace("\uffff", "\ufffd");
        var parts = visible[..Math.Min(visible.Length, LongestCell)].Split("_x");
        return parts[0] + string.Concat(
            parts.Skip(1).Select(part => (part.Length >= 4 && part[..4].All(char.IsAsciiHexDigit) ? "_x005F_x" : "_x") + part));
    }

    private static int WidthOf(object? value, SheetContent content) => value switch
    {
        string cell => cell.Length,
        decimal number => Figures.Amount(number).Length,
        double number when content == SheetContent.Cost => Figures.Cost(number).Length,
        double => 10,
        ClockFigure => 5,
        _ => 0,
    };

    // LibreOffice does not fit a row to its wrapped text, and would cut the text off.
    private static RowOptions HeightOf(IEnumerable<object?> cells)
    {
        var lines = cells.OfType<string>().Select(cell => cell.Split('\n').Sum(line => Wrapped(line, WidestColumn).Count()))
            .Append(1).Max();
        return new() { Height = Math.Min(TallestRow, (lines * LineHeight) + Padding) };
    }

    private static IEnumerable<string> Wrapped(string remark, int width)
    {
        var line = "";
        foreach (var word in remark.Split(' ').SelectMany(word => word.Chunk(width)).Select(letters => new string(letters)))
        {
            if (line.Length > 0 && line.Length + word.Length > width)
            {
                yield return line.TrimEnd();
                line = "";
            }

            line += $"{word} ";
        }

        yield return line.TrimEnd();
    }

    private Cell CellOf(object? value, SheetContent content) => value switch
    {
        decimal number => new(number, amount),
        double number => new(number, content == SheetContent.Cost ? cost : amount),
        ClockFigure clock => new(clock.Days, clock.IsLength ? length : time),
        Uri address => new(Formula.Hyperlink(address, LinkText), LinkText, link),
        _ => new(value is string { Length: > 0 } cell ? Storable(cell) : null, text),
    };

    /// <summary>Without a format for numbers, the style is for text, which stays text when somebody edits it.</summary>
    private StyleId AddStyle(string? numberFormat, bool isHeader = false, bool isLink = false) => book.AddStyle(new()
    {
        Format = NumberFormat.Custom(numberFormat ?? "@"),
        Font = { Bold = isHeader, Color = isLink ? Color.Blue : null, Underline = isLink ? Underline.Single : Underline.None },
        Border = { Bottom = { BorderStyle = BorderStyle.Thin, Color = isHeader ? Color.Black : Color.Silver } },
        Alignment =
        {
            Horizontal = numberFormat is null || isLink ? HorizontalAlignment.Left : HorizontalAlignment.Right,
            Vertical = VerticalAlignment.Center,
            Indent = numberFormat is null || isLink ? 1 : 0,
            WrapText = numberFormat is null,
        },
    });
}
