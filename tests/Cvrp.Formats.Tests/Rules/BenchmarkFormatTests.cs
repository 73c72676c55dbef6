using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>The texts in which problems with rules are published, on places along a line so that costs can be checked by eye.</summary>
public class BenchmarkFormatTests
{
    private const string TwoDepots = """
        TYPE: MDVRPTW
        DIMENSION: 5
        VEHICLES: 3
        EDGE_WEIGHT_TYPE: EUC_2D
        VEHICLES_MAX_DURATION: 400
        NODE_COORD_SECTION 1 0 0  2 100 0  3 10 0  4 80 0  5 70 0
        DEMAND_SECTION 1 0  2 0  3 4  4 6  5 6
        SERVICE_TIME_SECTION 1 0  2 0  3 5  4 7  5 9
        TIME_WINDOW_SECTION 1 0 500  2 0 500  3 50 60  4 0 500  5 0 500
        RELEASE_TIME_SECTION 1 0  2 0  3 0  4 0  5 90
        PRIZE_SECTION 1 0  2 0  3 25  4 0  5 0
        CAPACITY_SECTION 1 5  2 6  3 6
        VEHICLES_DEPOT_SECTION 1 1  2 2  3 2
        VEHICLES_FIXED_COST_SECTION 1 0  2 500  3 7
        VEHICLES_UNIT_DISTANCE_COST_SECTION 1 1  2 1  3 2
        VEHICLES_RELOAD_DEPOT_SECTION
        1
        2
        3 2
        VEHICLES_ALLOWED_CLIENTS_SECTION
        1 3
        2 3 4 5
        3 4 5
        DEPOT_SECTION
        1
        2
        """;

    private const string Solomon = """
        Line

        VEHICLE
        NUMBER     CAPACITY
          2         10

        CUSTOMER
        CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

            0      0      0      0      0    100      0
            1      1      1      4     20     30      5
            2      3      3      5      0     10      2
        """;

    private const string LiLim = "2\t10\t1\r\n0 0 0 0 0 99 0 0 0\r\n1 5 0 -7 0 99 1 2 0\r\n2 9 0 7 0 99 1 0 1\r\n";

    [Fact]
    public void A_sol_file_names_vehicles_and_reloads_and_counts_all_depots()
    {
        const string Sol = "Route #1: 2\nRoute #2:\nRoute #3: 3 1 4\nCost 227\n";
        var instance = Read(TwoDepots);
        var plan = Solved(instance);
        var check = PlanChecker.Check(instance, PlanReader.ReadRoutes(Of(Sol), instance));

        Assert.Equal((20 + 7 + (2 * 100), 227), (check.Cost, plan.Cost));
        Assert.Equal(["1: 3", "3: 4 2 5"], check.Routes.Select(route => $"{route.Vehicle}: {string.Join(' ', route.Stops)}"));
        Assert.Equal(Sol, Written(plan with { Routes = check.Routes }, instance, PlanFormat.Sol));
        Assert.Equal(new StopTimes(120, 120, 129), check.Routes[1].Times!.Stops[2]);
    }

    [Theory]
    [InlineData("Route #3: 3 1 4", null, 232)]
    [InlineData("Route #0: 0 2 0\nRoute #2: 1 3 1 4 1", null, 227)]
    [InlineData("Route #2: 3 1 4", "a depot where its vehicle may not reload", 0)]
    [InlineData("Route #3: 2 1 3 1 4", "'3', which does not allow its vehicle", 0)]
    [InlineData("Route #4: 3 1 4", "is not in the fleet", 0)]
    public void Each_section_is_a_rule(string sol, string? fault, double cost)
    {
        var instance = Read(TwoDepots);
        var check = PlanChecker.Check(instance, PlanReader.ReadRoutes(Of(sol), instance));

        Assert.True(fault is null ? check.IsFeasible && check.Cost == cost : check.Faults.Any(text => text.Contains(fault)),
            $"{check.Cost}");
    }

    [Theory]
    [InlineData("VRPB", 60)]
    [InlineData("VRPSPD", 60)]
    [InlineData("OVRP", 30)]
    public void The_type_says_where_backhauls_come_and_whether_routes_return(string type, double cost)
    {
        var instance = Read($"TYPE: {type} DIMENSION: 3 CAPACITY: 9 EDGE_WEIGHT_TYPE: EUC_2D NODE_COORD_SECTION 1 0 0 2 10 0 3 30 0 "
            + "DEMAND_SECTION 1 0 2 0 3 4 BACKHAUL_SECTION 1 0 2 5 3 0");
        var check = PlanChecker.Check(instance, [["2", "3"]]);

        Assert.Equal((type != "VRPB", cost), (check.IsFeasible, check.Cost));
    }

    [Fact]
    public void Solomons_text_has_windows_and_tenths_cut_its_legs()
    {
        var instance = Read(Solomon, RunOptions.Parse([new("rounding", "tenths")]).Read);
        var route = PlanOf(instance, ["2", "1"]).Routes[0];

        Assert.Equal(("Line", 2, 10), (instance.Name, instance.Fleet.Vehicles, instance.Capacity));
        Assert.Equal(4.2 + 2.8 + 1.4, route.Cost, 1e-12);
        Assert.Equal((20, 25), (route.Times!.Stops[1].Start, route.Times.Stops[1].Departure));
        Assert.False(PlanChecker.Check(instance, [["1", "2"]]).IsFeasible);
    }

    [Fact]
    public void Li_and_Lims_text_has_shipments()
    {
        var instance = Read(LiLim);

        Assert.Equal(18, PlanOf(instance, ["2", "1"]).Cost);
        Assert.False(PlanChecker.Check(instance, [["1", "2"]]).IsFeasible);
        Assert.False(PlanChecker.Check(Read(LiLim, new() { Capacity = 6 }), [["2", "1"]]).IsFeasible);
    }

    [Theory]
    [InlineData(Solomon, "20     30", "30     20", "line 11: Stop '1': the window from 30 to 20 ends before it starts")]
    [InlineData(Solomon, "10      2", "10", "line 12: there are 6 entries, and a node needs 7")]
    [InlineData(LiLim, "-7", "-6", "line 3: node '1' must have the pickup '2' and the load -7")]
    public void A_wrong_row_is_named(string text, string clean, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(text.Replace(clean, wrong)));

    [Fact]
    public void A_json_plan_comes_back_with_its_vehicles_times_and_breaks()
    {
        VehicleKind van = new("van", 5) { Count = 2, Breaks = [new(3, [new(4, 8)])] };
        Stop[] stops = [new("mill", 1, Location.FromXY(10, 0)) { Service = 2 }, new("far", 1, Location.FromXY(99, 0)) { Prize = 1 }];
        Instance instance = new([new("yard", 0, Location.FromXY(0, 0))], stops, [van], null);
        var json = Written(Solved(instance), instance, PlanFormat.Json);
        var plan = PlanReader.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(json)), "plan.json");
        var route = (StopList)PlanReader.ReadRoutes(Of(json), instance)[0];

        Assert.Equal(json, Written(plan, instance, PlanFormat.Json));
        Assert.Equal(("van-1", "far"), (route.Vehicle, plan.Unserved[0].Stop));
        Assert.Equal((25, 3), (route.Times!.End - route.Times.Departure, route.Times.Breaks[0].End - route.Times.Breaks[0].Start));
    }

    [Theory]
    [InlineData("2270", 10.0)]
    [InlineData("2.27", 0.01)]
    [InlineData("2271", null)]
    public void A_published_cost_may_be_scaled(string cost, double? scale)
    {
        var instance = Read(TwoDepots);
        var stated = PlanReader.ReadStated(Of($"Route #1: 2\nRoute #3: 3 1 4\nCost: {cost}"), instance);

        Assert.Equal(scale, OtherRounding.ScaleThatAgrees(stated, instance));
    }
}
