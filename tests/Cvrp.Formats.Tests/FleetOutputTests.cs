using System.Text.Json;
using System.Xml.Linq;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>A day along a straight road, on which a kilometre takes a minute, so that a reader can check each time by eye.</summary>
public class FleetOutputTests
{
    private const double Hour = 3600;

    private static readonly Instance Day = new(
        [new("yard", 0, At(0)), new("home", 0, At(60))],
        [
            new("mill", 8, At(10)) { MoreDemands = [1], Windows = [new(8 * Hour, 8.25 * Hour)], Service = 600, Pickups = [3, 0] },
            new("inn", 6, At(20)) { MoreDemands = [2], Windows = [new(10 * Hour, 11 * Hour)] },
            new("kiln", 0, At(40)) { Pickups = [2, 1], DeliverTo = "weir" },
            new("weir", 0, At(50)),
            new("tower", 1, At(90)) { Prize = 5 },
        ],
        [
            new("van", 10)
            {
                Count = 2, MoreCapacities = [2], Speed = 1 / 60.0, ReloadDepots = ["yard"], ReloadTime = 300,
                Shift = new(8 * Hour, 18 * Hour), Breaks = [new(1800, [new(9.25 * Hour, 9.25 * Hour)])],
            },
            new("bike", 4)
            {
                Count = 1, MoreCapacities = [4], Speed = 1 / 60.0, Start = "home", OpenEnd = true, Shift = new(23.5 * Hour, 30 * Hour),
            },
        ],
        null)
    { UsesClock = true };

    private static readonly Plan Planned = new()
    {
        Routes = PlanChecker.Check(Day, [new StopList("van-2", ["mill", "yard", "inn"]), new StopList("bike", ["kiln", "weir"])]).Routes,
        Unserved = [new("tower", "=It is too far.")],
    };

    [Fact]
    public void A_sheet_tells_the_whole_day() => Assert.Equal(
        "route,order,stop,load,distance so far,left on board,x,y,vehicle,step,arrival,waiting,start,departure,window," + """
        pickup,load 2,pickup 2,left on board 2,remark
        1,,yard,,0,8,0,0,van-2,start,,,,08:05,,,,,1,
        1,1,mill,8,10,3,10,0,van-2,stop,08:15,,08:15,08:25,08:00 to 08:15,3,1,0,0,
        1,2,yard,,20,6,0,0,van-2,reload,08:35,,08:35,08:40,,,,,2,
        1,,,,,,,,van-2,break,,,09:15,09:45,,,,,,
        1,3,inn,6,40,0,20,0,van-2,stop,09:45,0:15,10:00,10:00,10:00 to 11:00,0,2,0,0,
        1,,yard,,60,0,0,0,van-2,end,10:20,,,,,,,,0,
        2,,home,,0,0,60,0,bike,start,,,,23:30,,,,,0,
        2,1,kiln,0,20,2,40,0,bike,stop,23:50,,23:50,23:50,,2,0,1,1,Shipment for weir
        2,2,weir,2,30,0,50,0,bike,stop,00:00 (+1 day),,00:00 (+1 day),00:00 (+1 day),,0,1,0,0,Shipment from kiln
        ,,tower,1,,,90,0,,left out,,,,,,0,0,0,,"'=It is too far."

        """.ReplaceLineEndings("\r\n"),
        Written(Planned, Day, PlanFormat.Csv).TrimStart('\ufeff'));

    [Fact]
    public void The_workbook_has_real_times_and_a_sheet_of_what_is_left_out()
    {
        using XLWorkbook book = new(Saved(Planned, Day));
        var (overview, van) = (book.Worksheet("Overview"), book.Worksheet("Route 1"));

        Assert.Equal(["Overview", "Left out", "Route 1", "Route 2"], book.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal(["2", "bike", "23:30", "00:00", "0:30", "2", "0", "50", "30", "30", "kiln", "weir"], Shown(overview.Row(7)));
        Assert.Equal(["1", "van-2"], Shown(overview.Row(6))[..2]);
        Assert.Equal(["2", "14", "100"], Shown(overview.Row(6))[5..8]);
        Assert.Equal("Route 1 of 2: vehicle van-2", van.Cell("A1").GetText());
        Assert.Equal(
            ["start", "stop", "reload", "break", "stop", "end"], van.Column("B").CellsUsed().Skip(1).Select(cell => cell.GetText()));
        Assert.Equal(["tower", "=It is too far.", "1", "0"], Shown(book.Worksheet("Left out").Row(5)));
    }

    [Fact]
    public void GeoJson_starts_each_route_at_its_own_depot_and_leaves_an_open_one_open()
    {
        var features = JsonElement.Parse(Written(Planned, Day, PlanFormat.GeoJson)).GetProperty("features").EnumerateArray().ToList();

        Assert.Equal("[[0,0],[10,0],[0,0],[20,0],[0,0]]", features[0].GetProperty("geometry").GetProperty("coordinates").GetRawText());
        Assert.Equal("[[60,0],[40,0],[50,0]]", features[1].GetProperty("geometry").GetProperty("coordinates").GetRawText());
        Assert.Equal(
            "route route depot depot stop reload stop stop stop unserved",
            string.Join(' ', features.Select(feature => feature.GetProperty("properties").GetProperty("kind"))));
    }

    [Fact]
    public void A_link_to_navigate_follows_the_planners_columns_and_is_a_link_in_the_workbook()
    {
        const string Link = "https://www.google.com/maps/dir/?api=1&destination=52.1%2C-5.25";
        var instance = Read("id,lat,lon,demand,Town\ndepot,52,-5,0,\na,52.1,-5.25,1,Ede", Ten);
        var plan = PlanOf(instance, ["a"]);
        using XLWorkbook book = new(Saved(plan, instance));
        using var document = SpreadsheetDocument.Open(Saved(plan, instance), isEditable: false);

        var rows = Written(plan, instance, PlanFormat.Csv).Split("\r\n");

        Assert.Equal("\ufeffroute,order,stop,load,distance so far,left on board,lat,lon,Town,navigate", rows[0]);
        Assert.EndsWith($",52.1,-5.25,Ede,{Link}", rows[1]);
        Assert.Equal($"HYPERLINK(\"{Link}\",\"navigate\")", book.Worksheet("Route 1").Cell("I5").FormulaA1.Replace(", ", ","));
        Assert.Empty(new OpenXmlValidator().Validate(document, TestContext.Current.CancellationToken).Select(fault => fault.Description));
    }

    [Fact]
    public void Gpx_has_the_stops_as_a_route_and_the_streets_as_a_track()
    {
        var instance = Read("id,lat,lon,demand\ndepot,52,0.00001,0\n<a>&\u0001\uffff,52.1,0.1,1", Ten);
        var plan = PlanOf(instance, [instance.Stops[0].Id]);
        plan = plan with { Routes = [plan.Routes[0] with { Line = [Location.FromLatLon(52, 0), Location.FromLatLon(52.05, 0.02)] }] };
        XNamespace gpx = "http://www.topografix.com/GPX/1/1";

        var root = XDocument.Parse(Written(plan, instance, PlanFormat.Gpx)).Root!;

        Assert.Equal(["metadata", "rte", "trk"], root.Elements().Select(element => element.Name.LocalName));
        Assert.Equal(
            ["52 0.00001 depot", "52.1 0.1 <a>&\\u0001\ufffd", "52 0.00001 depot"],
            root.Descendants(gpx + "rtept").Select(at => $"{at.Attribute("lat")!.Value} {at.Attribute("lon")!.Value} {at.Value}"));
        Assert.Equal(["52", "52.05"], root.Descendants(gpx + "trkpt").Select(at => at.Attribute("lat")!.Value));
        Assert.Contains("[[0,52],[0.02,52.05]]", Written(plan, instance, PlanFormat.GeoJson));
        Assert.Equal(plan.Routes[0].Line, JsonPlanReader.ReadWhole(SourceOf(Written(plan, instance, PlanFormat.Json))).Routes[0].Line);
    }

    [Fact]
    public void Gpx_refuses_a_plane() =>
        Assert.Contains("'yard' has none", Assert.Throws<InputException>(() => Written(Planned, Day, PlanFormat.Gpx)).Message);

    private static Location At(double kilometre) => Location.FromXY(kilometre, 0);

    private static SourceText SourceOf(string text) => SourceText.Decode(Of(text), null, []);

    private static string[] Shown(IXLRow row) => [.. row.CellsUsed().Select(cell => cell.GetFormattedString())];

    private static MemoryStream Saved(Plan plan, Instance instance)
    {
        MemoryStream stream = new();
        PlanWriter.Write(stream, plan, instance, PlanFormat.Xlsx);
        stream.Position = 0;
        return stream;
    }
}
