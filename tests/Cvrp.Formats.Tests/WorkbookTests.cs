using ClosedXML.Excel;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class WorkbookTests
{
    private static readonly object?[][] Stops = [["id", "x", "y", "demand"], ["depot", 0, 0, null], ["a", 3, 4, 1.234]];

    [Fact]
    public void Cells_are_read_as_excel_shows_them()
    {
        var file = Files.Workbook(book => book
            .Sheet(
                "Tuesday",
                ["Deliveries"],
                [null],
                ["id", "x", "y", "demand", "day"],
                ["depot", 0, 0],
                [7, 1.5, "2,5", 0.1 + 0.2, new DateTime(2031, 3, 4)])
            .Cell(5, 1).Style.NumberFormat.Format = "000");
        var instance = InstanceReader.Read(file, Ten);

        Assert.Equal("depot 0 0 0 | 007 0.3 1.5 2.5", Describe(instance));
        Assert.Equal(["2031-03-04"], instance.Stops[0].Extras);
    }

    [Fact]
    public void A_typed_number_keeps_its_point_among_texts_with_decimal_commas()
    {
        var file = Files.Workbook(book => book.Sheet("Stops", [.. Stops, ["b", 1, 1, "2,5"]]));

        Assert.Equal([1.234m, 2.5m], InstanceReader.Read(file, Ten).Stops.Select(stop => stop.Demand));
    }

    [Fact]
    public void The_visible_sheet_with_stops_is_found_among_others()
    {
        var file = Files.Workbook(book =>
        {
            book.Sheet("Notes", ["Call the mill"]);
            book.Sheet("Old", Stops[..2]).Visibility = XLWorksheetVisibility.Hidden;
            book.Sheet("Today", Stops);
        });

        Assert.Equal("a", Assert.Single(InstanceReader.Read(file, Ten).Stops).Id);
    }

    [Fact]
    public void Two_sheets_of_stops_need_the_option()
    {
        var file = Files.Workbook(book =>
        {
            book.Sheet("Monday", Stops);
            book.Sheet("Tuesday", [.. Stops, ["b", 1, 1, "many"]]);
        });

        Assert.Contains("'Monday', 'Tuesday' all hold stops; choose one with --sheet", Refusal(file, Ten));
        Assert.Contains("sheet 'Tuesday', row 4: the demand 'many' is not a number", Refusal(file, Ten with { Sheet = "tuesday" }));
    }

    [Fact]
    public void A_matrix_may_be_a_workbook()
    {
        var matrix = Files.Workbook(book => book.Sheet("Roads", [null, "a", "depot"], ["a", 0, 1.234], ["depot", 7, 0]));

        Assert.Equal("0 7 | 1.234 0", Matrix(Read("id,demand\ndepot,0\na,1", Ten with { Matrix = matrix })));
    }

    [Fact]
    public void A_truncated_workbook_is_an_input_error() =>
        Assert.Contains(
            "the workbook is damaged",
            Refusal(new InputFile("book.xlsx", Files.Workbook(book => book.Sheet("Stops", Stops)).Content[..900])));
}
