using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>The workbook is read back by other libraries than the one that writes it.</summary>
public class PlanWorkbookTests
{
    private static readonly Instance Day = Read("id,x,y,demand,Town\ndepot,0,0,0,\n0042,3,4,1.5,Ede\n1e3,6,8,2,\nc,0,1,4,", Ten);
    private static readonly Plan TwoRoutes = PlanOf(Day, ["1e3", "0042"], ["c"]);

    [Fact]
    public void There_is_an_overview_and_a_sheet_for_each_vehicle()
    {
        using XLWorkbook book = new(Saved(TwoRoutes, Day));

        Assert.Equal(["Overview", "Route 1", "Route 2"], book.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal("2 routes, 3 stops, load 7.5, cost 22", book.Worksheet("Overview").Cell("A2").GetText());
        Assert.Equal([1, 2, 3.5, 35, 20, "1e3", "0042"], Values(book.Worksheet("Overview").Row(6)));
        Assert.Equal([2, "0042", 1.5, 15, 0, 3, 4, "Ede"], Values(book.Worksheet("Route 1").Row(6)));
        Assert.Equal("@", book.Worksheet("Route 1").Cell("B6").Style.NumberFormat.Format);
    }

    [Fact]
    public void A_sheet_prints_one_page_wide_with_its_header_on_each_page()
    {
        using XLWorkbook book = new(Saved(TwoRoutes, Day));
        var (sheet, page) = (book.Worksheet("Route 2"), book.Worksheet("Route 2").PageSetup);

        Assert.Equal((1, 0), (page.PagesWide, page.PagesTall));
        Assert.Equal("order", sheet.Cell(page.FirstRowToRepeatAtTop, 1).GetText());
    }

    [Fact]
    public void The_workbook_keeps_to_the_schema()
    {
        using var document = SpreadsheetDocument.Open(Saved(TwoRoutes, Day), isEditable: false);

        Assert.Empty(new OpenXmlValidator().Validate(document, TestContext.Current.CancellationToken).Select(fault => fault.Description));
    }

    [Theory]
    [InlineData("=1+1", "=1+1")]
    [InlineData("</worksheet>&", "</worksheet>&")]
    [InlineData("a_x0041_", "a_x0041_")]
    [InlineData("b\u0001\uffff", "b\\u0001\ufffd")]
    public void A_users_text_stays_text(string id, string shown)
    {
        var instance = Read($"id,x,y,demand\ndepot,0,0,0\n{id},3,4,1", Ten);
        var saved = Saved(PlanOf(instance, [id]), instance);
        using Workbook book = new(new("plan.xlsx", saved.ToArray()));

        Assert.Equal(shown, book.Sheets("Route 1")[0].Rows.Last()[1]);
    }

    [Fact]
    public void The_routes_of_a_huge_plan_share_one_sheet()
    {
        var ids = Enumerable.Range(0, PlanWorkbook.MostRouteSheets + 1).Select(number => $"s{number}").ToList();
        var instance = Read("id,x,y,demand\ndepot,0,0,0\n" + string.Concat(ids.Select(id => $"{id},1,1,9\n")), Ten);
        using XLWorkbook book = new(Saved(PlanOf(instance, [.. ids.Select(id => new[] { id })]), instance));

        Assert.Equal(["Overview", "Routes"], book.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal([ids.Count, 1, ids[^1]], Values(book.Worksheet("Routes").LastRowUsed()!)[..3]);
    }

    private static XLCellValue[] Values(IXLRow row) => [.. row.CellsUsed().Select(cell => cell.Value)];

    private static MemoryStream Saved(Plan plan, Instance instance)
    {
        MemoryStream stream = new();
        PlanWriter.Write(stream, plan, instance, PlanFormat.Xlsx);
        stream.Position = 0;
        return stream;
    }
}
