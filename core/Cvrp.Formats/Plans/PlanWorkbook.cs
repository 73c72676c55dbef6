using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Cvrp.Formats;

/// <summary>The plan as xlsx: an overview for the office, and a sheet to print for each vehicle.</summary>
internal sealed class PlanWorkbook
{
    /// <summary>Spreadsheets take minutes to open many more sheets, so the routes of a larger plan share one.</summary>
    public const int MostRouteSheets = 1_000;

    private const int LongestCell = 32_767;
    private const int WidestColumn = 40;
    private const int Padding = 4;
    private const int LineHeight = 15;
    private const int TallestRow = 409;

    /// <summary>In characters. A wider table is printed across the page, so that it need not shrink much.</summary>
    private const int UprightPage = 95;

    private readonly Spreadsheet book;
    private readonly StyleId title, text, amount, cost, textHeader, numberHeader;
    private readonly List<PrintedSheet> sheets = [];

    private PlanWorkbook(Spreadsheet book, Plan plan)
    {
        this.book = book;
        title = book.AddStyle(new() { Font = { Bold = true, Size = 14 } });
        (textHeader, numberHeader) = (AddStyle(null, isHeader: true), AddStyle("General", isHeader: true));
        (text, amount) = (AddStyle(null), AddStyle("General"));
        cost = AddStyle(plan.Routes.All(route => double.IsInteger(route.Cost)) ? "0" : plan.Cost < 10 ? "0.000" : "0.0");
    }

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        // The library is asynchronous, but never waits for a stream in memory.
        using MemoryStream draft = new();
        var sheets = WriteAsync(draft, plan, instance).GetAwaiter().GetResult();
        PrintSetup.Add(draft, stream, sheets);
    }

    private static async Task<List<PrintedSheet>> WriteAsync(Stream stream, Plan plan, Instance instance)
    {
        using var book = await Spreadsheet.CreateNewAsync(stream, new() { WriteCellReferenceAttributes = true });
        PlanWorkbook workbook = new(book, plan);
        await workbook.AddOverviewAsync(plan, instance);
        await workbook.AddRoutesAsync(plan, instance);
        await book.FinishAsync();
        return workbook.sheets;
    }

    private static string Totals(int stops, decimal load, double cost, Instance instance) =>
        $"{Figures.Count(stops, "stop")}, load {Figures.Amount(load)}, cost {Figures.Cost(cost)} {Figures.CostUnit(instance)}".TrimEnd();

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
        _ => 0,
    };

    private Task AddOverviewAsync(Plan plan, Instance instance)
    {
        List<string> heading =
        [
            plan.Name,
            $"{Figures.Count(plan.Routes.Count, "route")}, "
                + Totals(plan.Routes.Sum(route => route.Stops.Count), plan.Routes.Sum(route => route.Load), plan.Cost, instance),
            $"Depot {instance.Depot.Id}, capacity {Figures.Amount(instance.Capacity)}",
        ];
        if (plan is { LowerBound: { } bound, Gap: { } gap })
        {
            heading.Add(gap == 0 ? "Proved optimal" : $"Gap at most {Figures.Gap(gap)}: no plan costs less than {Figures.Bound(bound)}");
        }

        var rows = plan.Routes.Select((route, index) => new object?[]
        {
            (decimal)index + 1, (decimal)route.Stops.Count, route.Load, Math.Round(100 * route.Load / instance.Capacity), route.Cost,
            route.Stops[0], route.Stops[^1],
        });
        (string, SheetContent)[] columns =
        [
            ("route", SheetContent.Amount), ("stops", SheetContent.Amount), ("load", SheetContent.Amount), ("% full", SheetContent.Amount),
            ("cost", SheetContent.Cost), ("first stop", SheetContent.Id), ("last stop", SheetContent.Id),
        ];
        return AddSheetAsync("Overview", heading, columns, [.. rows], plan.Warnings.Select(warning => $"Warning: {warning}"));
    }

    private async Task AddRoutesAsync(Plan plan, Instance instance)
    {
        var (columns, routes) = (SheetColumns.Of(instance), SheetColumns.Lines(plan, instance));
        if (plan.Routes.Count > MostRouteSheets)
        {
            await AddAsync("Routes", [plan.Name], columns, routes.SelectMany(lines => lines));
            return;
        }

        foreach (var (index, lines) in routes.Index())
        {
            var (name, route) = ($"Route {index + 1}", plan.Routes[index]);
            var totals = Totals(route.Stops.Count, route.Load, route.Cost, instance);
            await AddAsync(name, [$"{name} of {plan.Routes.Count}", $"{plan.Name}, from {instance.Depot.Id}: {totals}"], columns[1..], lines);
        }

        Task AddAsync(string name, List<string> heading, List<SheetColumn> shown, IEnumerable<SheetLine> lines) => AddSheetAsync(
            name,
            heading,
            [.. shown.Select(column => (column.Header, column.Content))],
            [.. lines.Select(line => shown.Select(column => column.ValueOf(line)).ToArray())],
            []);
    }

    private async Task AddSheetAsync(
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
        sheets.Add(new(name, HeaderRow: heading.Count + 2, IsWide: tableWidth > UprightPage));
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

    // LibreOffice does not fit a row to its wrapped text, and would cut the text off.
    private static RowOptions HeightOf(IEnumerable<object?> cells)
    {
        var lines = cells.OfType<string>().Select(cell => cell.Split('\n').Sum(line => Wrapped(line, WidestColumn).Count())).Append(1).Max();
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
        _ => new(value is string { Length: > 0 } cell ? Storable(cell) : null, text),
    };

    /// <summary>Without a format for numbers, the style is for text, which stays text when somebody edits it.</summary>
    private StyleId AddStyle(string? numberFormat, bool isHeader = false) => book.AddStyle(new()
    {
        Format = NumberFormat.Custom(numberFormat ?? "@"),
        Font = { Bold = isHeader },
        Border = { Bottom = { BorderStyle = BorderStyle.Thin, Color = isHeader ? Color.Black : Color.Silver } },
        Alignment =
        {
            Horizontal = numberFormat is null ? HorizontalAlignment.Left : HorizontalAlignment.Right,
            Vertical = VerticalAlignment.Center,
            Indent = numberFormat is null ? 1 : 0,
            WrapText = numberFormat is null,
        },
    });
}
