using System.Xml.Linq;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class PictureTests
{
    [Fact]
    public void An_open_route_starts_at_its_own_depot_and_a_stop_left_out_has_its_reason()
    {
        Instance instance = new(
            [At("west", 0, 0), At("east", 1000, 0)],
            [At("mill", 600, 100), At("inn", 400, 100), At("far", 100, 100) with { Prize = 1 }],
            [new("van", 10) { Start = "east", OpenEnd = true }],
            null);
        var plan = PlanOf(instance, ["mill", "inn"]) with { Unserved = [new("far", "It does not pay.")] };

        var paths = Drawn(plan, instance, "path");

        Assert.Equal(["M1000,100 600,0", "M600,0 400,0"], paths.Where(path => path.IsEmpty).Select(path => path.Attribute("d")!.Value));
        Assert.Equal(["far is left out. It does not pay.", "west", "east"], paths.Where(path => !path.IsEmpty).Select(path => path.Value));

        static Stop At(string id, double x, double y) => new(id, 0, Location.FromXY(x, y));
    }

    [Fact]
    public void A_line_along_the_streets_is_drawn_whole_where_it_leaves_the_stops_behind()
    {
        var instance = Read("id,lat,lon,demand\ndepot,0,5,0\na,0,5.2,1", Ten);
        var plan = PlanOf(instance, ["a"]);
        Location[] line = [Location.FromLatLon(0, 5), Location.FromLatLon(0.1, 5.1), Location.FromLatLon(0, 5.2)];

        var drawn = Drawn(plan with { Routes = [plan.Routes[0] with { Line = line }] }, instance, "polyline");

        Assert.Equal("0,500 500,0 1000,500", Assert.Single(drawn).Attribute("points")!.Value);
    }

    private static XElement[] Drawn(Plan plan, Instance instance, string name) =>
        [.. XDocument.Parse(Written(plan, instance, PlanFormat.Svg)).Descendants().Where(element => element.Name.LocalName == name)];
}
