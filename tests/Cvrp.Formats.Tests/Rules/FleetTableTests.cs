using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>The table of vehicles, and the columns of the stops that go with it.</summary>
public class FleetTableTests
{
    private const string Depots = "id,type,x,y,Weight (kg)\nnorth,depot,0,10,\nsouth,depot,0,-10,\nkiln,,0,13,7\nweir,,0,-14,2";

    [Theory]
    [InlineData(
        "Vehicle,Count,Capacity,Fixed cost,Cost per km,Cost per hour,Speed,Start,End,Shift,Max hours,Max km,Max stops,Skills,Reload,"
        + "Reload time,Break,Break window\nvan,2,900,40,0.5,36,45,south,north,07:00-16:00,8,250,12,\"crane, "
        + "fridge\",yes,20,30,11:30-13:00")]
    [InlineData(
        "Fuhrpark Nord\n\nFahrzeug;Anzahl;Nutzlast (t);Fixkosten;Kosten pro km;Kosten pro Stunde;Geschwindigkeit;Startdepot;Zieldepot;"
        + "Schichtbeginn;Schichtende;Max. Arbeitszeit;Reichweite;Max. Stopps;Ausstattung;Nachladen;Nachladezeit;Pause;Pause von;Pause bis\n"
        + "van;2;0,9;40,00 €;0,50 €;36;45 km/h;South;North;7.00;16.00;8:00;250 km;12;crane|fridge;south;20 min;0:30;11.30;13.00")]
    [InlineData("name\tnumber\tmax_weight\tcost_per_day\tdistance_cost\thourly_rate\tavg_speed\tstart_depot\tend_depot\tstart\tend\t"
        + "max_duration\tmax_distance\tmax_stops\tcrane\tfridge\tboat\treload_depot\treload_minutes\tlunch\tlunch_window\n"
        + "van\t2\t900\t$40\t.5\t36\t45\tsouth\tnorth\t7 AM\t4 PM\t480\t250\t12\tyes\tx\tno\tsouth\t20\t30\t11:30 to 1 pm")]
    [InlineData("""
        [{"id": "van", "count": 2, "capacity": 900, "fixedCost": 40, "costPerKm": 0.5, "costPerHour": 36, "speed": 45, "start": "south",
          "end": "north", "shift": ["07:00", 57600], "maxDuration": "8 h", "maxDistance": 250, "maxStops": 12,
          "skills": ["crane", "fridge"], "reloadDepots": ["south"], "reloadTime": 1200,
          "breaks": [{"duration": "30 min", "window": ["11:30", "13:00"]}]}]
        """)]
    public void Each_way_to_write_a_vehicle_gives_the_same_kind(string fleet)
    {
        var instance = Clean(Depots, With(fleet));
        VehicleKind van = new("van", 900)
        {
            Count = 2,
            FixedCost = 40,
            DistanceCost = 0.5,
            TimeCost = 0.01,
            Speed = 45 / 3600.0,
            Start = "south",
            End = "north",
            Shift = new(7 * 3600, 16 * 3600),
            MaxDuration = 8 * 3600,
            MaxDistance = 250,
            MaxStops = 12,
            Skills = ["crane", "fridge"],
            ReloadDepots = ["south"],
            ReloadTime = 1200,
            Breaks = [new(1800, [new(11.5 * 3600, 13 * 3600)])],
        };

        Assert.Equal(Rules.All(instance.With([.. instance.Stops], [van])), Rules.All(instance));
    }

    [Theory]
    [InlineData("Vehicle,Capacity,Start\nvan,9,north\ntruck,9,east", "fleet, line 3: there is no depot 'east', only 'north', 'south'")]
    [InlineData("Vehicle,Capacity\nvan,9\nvan,8", "fleet, line 3: Vehicle 'van': the id is used twice")]
    [InlineData("Vehicle,Capacity\nvan,9\ntruck,", "line 3: the capacity is missing")]
    [InlineData("Vehicle,Capacity,Count\nvan,9,1.5", "line 2: the count '1.5' is not a whole number")]
    [InlineData("Vehicle,Capacity,Shift\nvan,9,16:00-07:00", "line 2: the shift from '16:00' to '07:00' ends before it starts")]
    [InlineData("Vehicle,Capacity,Shift\nvan,9,6-10 14-18", "a vehicle has one shift")]
    [InlineData("Vehicle,Capacity,Speed\nvan,9,0", "line 2: Vehicle 'van': the speed is 0")]
    [InlineData("Vehicle,Capacity,Break,Break window\nvan,9,,11:00-13:00", "line 2: a break has no duration")]
    [InlineData("Vehicle,Capacity,Max trips\nvan,9,2", "a limit on the number of trips is not supported")]
    [InlineData("Vehicle,Capacity,Start lat,Start lon\nvan,9,52,5", "a vehicle's place is a row among the stops")]
    [InlineData("Vehicle,Capacity,Profile\nvan,9,bike", "line 2: there is no profile 'bike'")]
    [InlineData("Vehicle,Pallets\nvan,9", "limited by 'Pallets', but the stops have 'Weight (kg)'")]
    [InlineData("Vehicle,Capacity,Cost per km\nvan,9,0.35\nbike,1,", "line 3: the cost of distance is missing")]
    [InlineData("Vehicle,Capacity", "there are no vehicles")]
    [InlineData("owl,9", "a table of vehicles")]
    public void A_wrong_vehicle_is_refused_by_row_and_cause(string fleet, string expected) =>
        Assert.Contains(expected, Refusal(Depots, With(fleet)), StringComparison.OrdinalIgnoreCase);

    [Fact]
    public void What_has_no_effect_is_mentioned()
    {
        var warnings = Read(Depots, With("Vehicle,Capacity,Height,Notes\nvan,9,2.8,new")).Warnings;

        Assert.Collection(
            warnings,
            warning => Assert.Contains("no effect: 'Height'.", warning),
            warning => Assert.Contains("line 3: no vehicle starts, ends or reloads at the depot 'south'", warning));
    }

    [Fact]
    public void A_row_of_units_counts_as_part_of_the_headers()
    {
        var instance = Read(
            "id,x,y,Weight,Service\n,,,kg,h\ndepot,0,0,0,\nkiln,3,4,7,0.5",
            With("Vehicle,Payload,Speed,Max day\n,t,km/h,min\nvan,1.2,36,20"));

        Assert.Equal((1200, 1200, 1800), (instance.Capacity, instance.Kinds[0].MaxDuration, instance.Stops[0].Service));
    }

    [Fact]
    public void A_depot_is_found_however_its_name_is_encoded() => Assert.Equal(
        "Café Nord", Clean("id,x,y,load\nCafé Nord,0,0,\nkiln,3,4,7",
            With("Vehicle,Capacity,Home\nvan,9,CAFE\u0301\u00a0Nord")).Kinds[0].Start);

    [Fact]
    public void A_failed_formula_does_not_lift_a_limit() => Assert.Contains(
        "row 2: the formula under 'Max stops' gives an error",
        Refusal(Depots, new()
        {
            Fleet = Files.Workbook(book => book.Sheet("Vans", ["Vehicle", "Capacity", "Max stops"], ["van", 9])
                .Cell(2, 3).Value = ClosedXML.Excel.XLError.NoValueAvailable),
        }));

    [Fact]
    public void More_rows_than_the_limit_are_refused() => Assert.Contains(
        "limit of 10000", Refusal(
            Depots, With($"Vehicle,Capacity\n{string.Concat(Enumerable.Range(0, 10_001).Select(at => $"v{at},9\n"))}")));

    [Fact]
    public void Without_a_fleet_each_depot_serves_what_is_near() => Assert.Equal(6 + 8, Solved(Clean(Depots)).Cost, 9);

    [Fact]
    public void A_stop_may_name_its_depot() => Assert.Equal(
        4 + 27 + 23,
        Solved(Clean("id,type,x,y,load,Depot\nnorth,depot,0,10,,\nsouth,depot,0,-10,,\nkiln,,0,13,7,south\nweir,,0,-14,2,")).Cost, 9);

    [Fact]
    public void A_row_that_a_vehicle_names_is_a_depot_and_an_open_end_costs_nothing()
    {
        var instance = Clean("id,x,y,load\nAnn,0,0,\nkiln,3,4,7", With("Driver,Capacity,Home,End\nann,9,Ann,open"));

        Assert.Equal(5, Solved(instance).Cost, 9);
    }

    [Theory]
    [InlineData("Vehicle,Count,Max pallets,Payload (t)\nvan,any,3,1", null)]
    [InlineData("Vehicle,Count,Capacity Weight (kg),Capacity Pallets\nvan,any,1000,3", null)]
    [InlineData(null, "1000/3")]
    public void Each_load_finds_its_capacity(string? fleet, string? capacity)
    {
        var options = fleet is null ? RunOptions.Parse([new("capacity", capacity!)]).Read : With(fleet);

        var instance = Clean(Table("Weight (kg)", "400|300", "Pallets", "2|2", "Pickup pallets", "|1"), options);

        Assert.Equal((1000, 3), (instance.Capacity, instance.Kinds[0].MoreCapacities[0]));
        Assert.Equal([0, 1], instance.Stops[1].Pickups);
        Assert.Equal(2, Solved(instance).Routes.Count);
    }

    [Theory]
    [InlineData("Skills", "Fridge|")]
    [InlineData("Fridge", "yes|no")]
    [InlineData("Vehicle type", "Reefer|any")]
    [InlineData("Vehicle", "B-2|")]
    public void A_stop_may_ask_for_a_vehicle(string header, string cells)
    {
        var fleet = With("Plate,Type,Capacity,Fridge,Fixed cost\nB-1,box,9,no,1\nB-2,reefer,9,yes,100");

        Assert.Equal("B-2", Assert.Single(Solved(Clean(Table("Weight", "7|2", header, cells), fleet)).Routes).Vehicle);
    }

    [Theory]
    [InlineData("Priority", "low|High", "kiln")]
    [InlineData("Priority", "50|20", "weir")]
    [InlineData("Priority", "|high", "kiln")]
    [InlineData("Priority", "must|urgent", "weir")]
    [InlineData("Optional", "yes|", "kiln")]
    [InlineData("Mandatory", "yes|", "weir")]
    [InlineData("Penalty (€)", "500|0", "kiln")]
    public void When_not_all_fits_the_less_important_stop_is_left_out(string header, string cells, string expected) => Assert.Equal(
        expected, Assert.Single(Solved(Clean(Table("Weight", "7|7", header, cells), Ten with { Vehicles = 1 })).Unserved).Stop);

    [Fact]
    public void One_priority_for_all_serves_as_many_as_fit() =>
        Assert.Single(Solved(Clean(Table("Weight", "7|7", "Priority", "1|1"), Ten with { Vehicles = 1 })).Unserved);

    [Fact]
    public void Small_priorities_may_be_ranks()
    {
        var text = Table("Weight", "7|7", "Prio", "1|2");

        Assert.Contains("'Prio=rank'", Assert.Single(Read(text, Ten).Warnings));
        Assert.Equal([2, 1], Clean(text, Naming("Prio=rank")).Stops.Select(stop => stop.Priority!.Value));
    }

    [Theory]
    [InlineData("Weight", "|7", "Deliver to", "|Kiln")]
    [InlineData("Weight", "7|7", "Deliver to", "|kiln")]
    [InlineData("Pickup", "|7", "Deliver to", "|kiln")]
    [InlineData("Weight", "7|7", "Type", "delivery|pickup", "Order", "A1|A1")]
    public void Two_rows_make_a_shipment(params string[] columns)
    {
        var instance = Clean(Table(columns));

        Assert.Equal((0, 0, 7, "kiln"),
            (instance.Stops[0].Demand, instance.Stops[1].Demand, instance.Stops[1].PickupOf(0), instance.Stops[1].DeliverTo));
        Assert.Equal(["weir", "kiln"], Assert.Single(Solved(instance).Routes).Stops);
    }

    [Fact]
    public void Orders_with_other_hours_stay_apart()
    {
        var instance = Clean(
            "id,x,y,load,Window,Service\ndepot,0,0,0,,\nkiln,3,4,1,10-20,5\nkiln,3,4,2,50-60,5\nkiln,,,4,,5\nweir,1,1,1,,",
            Ten with { Matrix = Of(",depot,kiln,weir\ndepot,0,5,2\nkiln,5,0,4\nweir,2,4,0") });

        Assert.Equal([("kiln", 5, 5), ("kiln #2", 2, 5), ("weir", 1, 0)],
            instance.Stops.Select(stop => (stop.Id, (int)stop.Demand, (int)stop.Service)));
        Assert.Equal("0 5 5 2 | 5 0 0 4 | 5 0 0 4 | 2 4 4 0", Matrix(instance));
    }

    [Fact]
    public void Visits_without_goods_need_no_capacity() =>
        Assert.Equal(["weir", "kiln"], Assert.Single(Solved(Clean(Table("Window", "50-60|10-20"), new())).Routes).Stops);

    [Theory]
    [InlineData("Fuhrpark", null)]
    [InlineData("Tuesday", "tuesday")]
    public void A_sheet_beside_the_stops_holds_the_vehicles(string name, string? option)
    {
        var file = Files.Workbook(book =>
        {
            book.Sheet(name, ["Name", "Nutzlast"], ["Sprinter", 900]);
            book.Sheet("Kunden", ["id", "x", "y", "load"], ["depot", 0, 0, 0], ["kiln", 3, 4, 7]);
        });

        Assert.Equal(new VehicleKind("Sprinter", 900) { Count = 1 },
            Assert.Single(InstanceReader.Read(file, new() { FleetSheet = option }).Kinds));
        Assert.Equal(900, InstanceReader.Read(file, new() { Fleet = file }).Capacity);
        Assert.Equal(900, RunOptions.Parse([new("fleet", name)]).Load(file, InputFile.Load).Instance.Capacity);
        Assert.True(InstanceReader.Read(file, Ten with { FleetSheet = "none" }).IsPlain);
    }

    [Fact]
    public void The_sample_workbook_needs_no_option()
    {
        var instance = InstanceReader.Read(Sample("fleet.xlsx"));

        var plan = Solved(instance);

        Assert.Empty(instance.Warnings);
        Assert.Equal(48, plan.Routes.Sum(route => route.Stops.Count));
        Assert.Equal(["van", "fridge van"], instance.Kinds.Select(kind => kind.Id));
        Assert.All(instance.Stops, stop => Assert.InRange(Assert.Single(stop.Windows).Opens, 6 * 3600, 11 * 3600));
    }

    private static ReadOptions With(string fleet) => new() { Fleet = Of(fleet, "fleet") };
}
