using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class OutputTests
{
    private const string Markup = "</script><img src=x onerror=alert(1)>";

    private static readonly Instance Hostile = Read(
        $"id,x,y,demand,@note\ndepot,0,0,0,\n=1+1,3,4,1,-5\n{Markup},3,4,1,-2+3\nb\u0001\uffff,0,1,1,", Ten);

    [Fact]
    public void Driver_sheets_have_the_visits_in_order_with_the_planners_columns()
    {
        var instance = Read(
            "id,x,y,demand,Town,Route\ndepot,0,0,0,,\n007,-3,4,1.5,\"Ede, north\",old\nb,-6,8,2,Épe,\nc,0,1,4,,", Ten);

        Assert.Equal(
            "\ufeffroute,order,stop,load,distance so far,left on board,x,y,Town,Route 2\r\n"
            + "1,1,b,2,10,1.5,-6,8,Épe,\r\n1,2,007,1.5,15,0,-3,4,\"Ede, north\",old\r\n2,1,c,4,1,0,0,1,,\r\n",
            Written(PlanOf(instance, ["b", "007"], ["c"]), instance, PlanFormat.Csv));
    }

    [Fact]
    public void With_semicolons_our_numbers_have_decimal_commas_and_the_planners_text_stays_as_it_is()
    {
        var instance = Read("id;x;y;demand;Item;Balance;Note\ndepot;0;0;0;;;\nv1.2;-1,5;2;0,25;1.10;-7,50;\"a;b\"", Ten);
        using MemoryStream stream = new();

        PlanWriter.Write(stream, PlanOf(instance, ["v1.2"]), instance, PlanFormat.Csv, ';');

        Assert.EndsWith("\r\n1;1;v1.2;0,25;2,5;0;-1,5;2;1.10;-7,50;\"a;b\"\r\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void No_cell_of_a_driver_sheet_is_a_formula()
    {
        var sheet = WriteHostile(PlanFormat.Csv);

        Assert.All(["\"'=1+1\"", "\"'@note\"", "\"'-2+3\"", ",-5\r\n"], cell => Assert.Contains(cell, sheet));
    }

    [Fact]
    public void Hostile_names_stay_text_in_the_picture()
    {
        var elements = XDocument.Parse(WriteHostile(PlanFormat.Svg)).Descendants().ToLookup(element => element.Name.LocalName);

        Assert.Contains(Markup, elements["title"].Select(title => title.Value));
        Assert.Equal(3, elements["circle"].Count());
        Assert.Empty(elements["img"]);
    }

    [Fact]
    public void The_report_holds_no_markup_of_the_users() => Assert.DoesNotContain("<img", WriteHostile(PlanFormat.Html));

    [Fact]
    public void GeoJson_has_longitude_first_and_closes_each_route()
    {
        var instance = Read("id,lat,lon,demand,Town\ndepot,52,5,0,\na,53,6,1,Ede", Ten);
        var features = JsonElement.Parse(Written(PlanOf(instance, ["a"]), instance, PlanFormat.GeoJson)).GetProperty("features");

        Assert.Equal(
            """{"type":"LineString","coordinates":[[5,52],[6,53],[5,52]]}""", features[0].GetProperty("geometry").GetRawText());
        Assert.Equal("""{"type":"Point","coordinates":[6,53]}""", features[2].GetProperty("geometry").GetRawText());
        Assert.Equal("Ede", features[2].GetProperty("properties").GetProperty("Town").GetString());
    }

    [Theory]
    [InlineData("id,x,y,demand\ndepot,1,1,0", null)]
    [InlineData("id,x,y,demand\ndepot,1,1,0\na,1,1,1", null)]
    [InlineData("id,x,y,demand\ndepot,-1e15,0,0\na,1e15,1e-300,1", null)]
    [InlineData("id,demand\ndepot,0\na,1\nb,1", "0,1,x\nx,0,1\n1,x,0")]
    [InlineData("id,x,y,demand\ndepot,,,0\na,1,1,1", "0,0\n0,0")]
    public void Every_format_copes_with_a_degenerate_map(string stops, string? matrix)
    {
        var instance = Read(stops, Ten with { Matrix = matrix is null ? null : Of(matrix) });
        var plan = PlanOf(instance, [.. instance.Stops.Select(stop => stop.Id)]);

        Assert.All(
            Enum.GetValues<PlanFormat>().Except([PlanFormat.Gpx]), format => Assert.DoesNotContain("NaN", Written(plan, instance, format)));
    }

    [Fact]
    public void A_map_from_a_matrix_of_straight_lines_keeps_their_lengths()
    {
        RouteMap map = new(Read("id,demand\ndepot,0\na,1\nb,1", Ten with { Matrix = Of("0,3,4\n3,0,5\n4,5,0") }));

        Assert.Equal(4, double.Hypot(map.Points[0].X - map.Points[2].X, map.Points[0].Y - map.Points[2].Y) * map.Unit, 1e-9);
    }

    [Fact]
    public void A_map_across_the_180th_meridian_stays_whole()
    {
        RouteMap map = new(Read("id,lat,lon,demand\ndepot,0,179.5,0\na,0,-179.5,1", Ten));

        Assert.Equal(111.2, (map.Points[1].X - map.Points[0].X) * map.Unit, 0.1);
    }

    private static string WriteHostile(PlanFormat format) =>
        Written(PlanOf(Hostile, [.. Hostile.Stops.Select(stop => stop.Id)]), Hostile, format);
}
