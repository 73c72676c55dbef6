using System.Text;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>An instance written as JSON reads back as it was, and a change alters only what it names.</summary>
public class JsonWriterTests
{
    private const string Plane = """
        {"capacity": 10, "depot": {"id": "yard", "x": 0, "y": 0},
         "stops": [{"id": "mill", "x": 3, "y": 4, "demand": 2, "phone": "1"}, {"id": "inn", "x": 6, "y": 8, "demand": 1}]}
        """;

    private const string ByMatrix = """
        {"capacity": 10, "depot": {"id": "yard"}, "stops": [{"id": "mill", "demand": 2}, {"id": "inn", "demand": 1}],
         "matrix": [[0, 1, 2], [3, 0, 4], [5, null, 0]]}
        """;

    public static string Written(Instance instance)
    {
        using MemoryStream stream = new();
        JsonInstanceWriter.Write(stream, instance);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>Every rule, with awkward names and numbers.</summary>
    public static Instance Drawn(int seed)
    {
        Random random = new(seed);
        string[] depots = [.. ((string[])["NA", "open", "1"]).Take(random.Next(1, 4))],
        ids = ["depot", "End", "end", "a, b", "-", "[1]", "Total", "é\"\n1"];
        var (places, loads, shape) = (depots.Length + ids.Length, random.Next(2), random.Next(3));
        Roads own = new(Maybe() ? Matrix() : null, Matrix());
        VehicleKind[] kinds = [.. ((string[])["", "any", "Van", "van"]).Take(random.Next(1, 5)).Select(Kind)];
        var stops = Array.ConvertAll(ids, Stop);
        (stops[0], stops[1]) = (new(ids[0], 0, At()) { Pickups = [1.5m], DeliverTo = ids[1] }, new(ids[1], 0, At()));
        Roads roads = new(shape == 0 ? Matrix() : null, Maybe() ? Matrix() : null);
        return new(depots.Select(id => new Stop(id, 0, At()) { Windows = Windows(2) }), stops, kinds, roads)
        {
            Name = $"seed {seed}",
            UsesClock = Maybe(),
            Fleet = new() { Vehicles = Maybe() ? 3 : null, MaxRouteLength = Limit(), ServiceTime = Number(), VehicleCost = Number() },
        };

        bool Maybe() => random.Next(2) == 0;
        double Number() => random.Next(
            4) switch
        { 0 => 0, 1 => random.Next(30), 2 => random.Next(9000) / 1000.0, _ => Math.Pow(10, random.Next(-9, 9)) / 3 };
        double? Limit() => Maybe() ? Number() : null;
        string Depot() => depots[random.Next(depots.Length)];
        string[] Some(params string[] names) => [.. names.Where(_ => Maybe())];
        Location? At() => shape == 0 ? null : shape == 1 ? Location.FromXY(Number(), -Number(), Number())
            : Location.FromLatLon(random.Next(90), 0.125);

        TimeWindow[] Windows(int below) =>
            [.. Enumerable.Range(0, random.Next(below))
                .Select(at => new TimeWindow((at * 1e9) + Number(), at == 1 ? double.PositiveInfinity : 9e8))];

        double[,] Matrix()
        {
            var legs = new double[places, places];
            for (var cell = 0; cell < legs.Length; cell++)
            {
                legs[cell / places, cell % places] = Limit() ?? double.PositiveInfinity;
            }

            return legs;
        }

        Stop Stop(string id) => new(id, random.Next(3000) / 1000m, At())
        {
            MoreDemands = loads > 0 && Maybe() ? [1.250m] : [],
            Pickups = Maybe() ? [2] : [],
            Windows = Windows(3),
            Service = Number(),
            Setup = Number(),
            Release = Number(),
            Prize = id.Length == 3 ? Limit() : null,
            Priority = id.Length != 3 && Maybe() ? random.Next(3) : null,
            Skills = Some("a;b", "No", "no"),
            AllowedVehicles = Maybe() ? Some([.. kinds.Select(kind => kind.Id)]) : null,
            Place = Maybe() ? random.Next(3) : null,
        };

        VehicleKind Kind(string id) => new(id, random.Next(1, 9))
        {
            Count = Maybe() ? random.Next(3) : null,
            MoreCapacities = loads > 0 ? [0] : [],
            FixedCost = Number(),
            DistanceCost = Number(),
            DrivingCost = Number(),
            TimeCost = Number(),
            Speed = Number() + 0.01,
            Roads = Maybe() ? own : null,
            Start = id.Length == 3 ? Depot() : null,
            OpenStart = id.Length != 3 && Maybe(),
            End = id == "Van" ? Depot() : null,
            OpenEnd = id != "Van" && Maybe(),
            Shift = Windows(2) is [var shift] ? shift : null,
            MaxDuration = Limit(),
            MaxDistance = Limit(),
            MaxDriving = Limit(),
            MaxStops = Maybe() ? random.Next(3) : null,
            Skills = Some("a;b", "no"),
            ReloadDepots = Some(depots),
            ReloadTime = Number(),
            Breaks = [.. Some("a", "b").Select(_ => new Break(Number(), Windows(3)))],
        };
    }

    [Fact]
    public void Drawn_instances_read_back_equal()
    {
        foreach (var instance in Enumerable.Range(1, 200).Select(Drawn))
        {
            Assert.Equal(Rules.All(instance), Rules.All(Read(Written(instance))));
        }
    }

    [Theory]
    [InlineData("fleet.xlsx")]
    [InlineData("rules.json")]
    [InlineData("day.json")]
    [InlineData("small.vrp")]
    [InlineData("day.csv", "capacity=100", "split-oversized=", "rounding=tenths", "backhauls=last")]
    public void Samples_read_back_equal(string name, params string[] options)
    {
        var given = RunOptions.Parse(options.Select(option => KeyValuePair.Create(option.Split('=')[0], option.Split('=')[1])));
        var instance = InstanceReader.Read(Sample(name), given.Read);

        Assert.Equal(Rules.All(instance), Rules.All(Clean(Written(instance), new())));
    }

    [Fact]
    public void A_change_gives_what_the_changed_file_would()
    {
        const string Kiosk = """{"id": "kiosk", "x": 5, "y": 1, "demand": 1, "window": [10, 20], "door": "B"}""";
        var changed = Changed(Plane, $$"""{"add": [{{Kiosk}}], "cancel": ["inn"], "options": {"now": 1} }""");

        Assert.Equal(Rules.All(Read(Plane.Replace("""{"id": "inn", "x": 6, "y": 8, "demand": 1}""", Kiosk))), Rules.All(changed));
    }

    [Theory]
    [InlineData("\"samePlaceAs\": \"mill\"", "0 2 1 | 5 0 Infinity | 3 4 0")]
    [InlineData("\"costsTo\": {\"yard\": 7, \"inn\": 8}, \"costsFrom\": {\"inn\": 9}", "0 2 7 | 5 0 9 | 7 8 0")]
    public void Beside_a_matrix_an_added_stop_brings_its_legs(string member, string expected) =>
        Assert.Equal(expected, Matrix(Changed(ByMatrix, $$"""{"add": [{"id": "kiosk", {{member}} }], "cancel": ["mill"]}""")));

    [Fact]
    public void A_shipment_is_cancelled_whole() => Assert.DoesNotContain(
        Changed(File.ReadAllText(Sample("rules.json")), """{"cancel": ["market"]}""").Stops, stop => stop.Id is "dairy" or "market");

    [Theory]
    [InlineData(Plane, """{"cancel": ["yard"]}""", "'yard' cannot be cancelled: it is a depot")]
    [InlineData(Plane, """{"cancel": ["barn"]}""", "'barn' cannot be cancelled: it is no stop")]
    [InlineData(Plane, """{"add": [{"id": "inn", "x": 1, "y": 1}]}""", "(add[0]): the id 'inn' is already used")]
    [InlineData(Plane, """{"add": [{"id": "a", "lat": 1, "lon": 1}]}""", "(add[0]): the stop needs x and y")]
    [InlineData(Plane, """{"add": [{"id": "a", "x": 1, "y": 1, "demand": -1}]}""", "(add[0]): the demand '-1' is negative")]
    [InlineData(Plane, """{"add": [{"id": "a", "x": 1, "y": 1, "demand": [1, 1]}]}""", "(add[0]): Stop 'a': it has 2 amounts")]
    [InlineData(Plane, """{"add": [{"id": "a", "x": 1, "y": 1, "closes": "10:00"}]}""", "a stop has no member 'closes'")]
    [InlineData(ByMatrix, """{"add": [{"id": "a", "demand": 1}]}""", "(add[0]): the costs come from a matrix")]
    public void A_wrong_change_is_refused_by_place_and_cause(string instance, string change, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Changed(instance, change)).Message);

    private static Instance Changed(string instance, string change) => InstanceChange.Apply(Read(instance), Of(change));
}
