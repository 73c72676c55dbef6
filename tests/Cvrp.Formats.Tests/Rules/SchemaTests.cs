using System.Text.Json.Nodes;
using Json.Schema;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Holds docs/instance.schema.json against the reader and the writer.</summary>
public class SchemaTests
{
    private const string Base = """
        {"capacity": 9, "depots": [{"id": "yard", "x": 0, "y": 0}, {"id": "barn", "x": 9, "y": 9}],
         "vehicles": [{"id": "van"}, {"id": "bike"}], "profiles": {"hill": {"durations": [[0,1,1,1], [1,0,1,1], [1,1,0,1], [1,1,1,0]]}},
         "stops": [{"id": "mill", "x": 3.5, "y": 4, "demand": 2}, {"id": "inn", "x": 1, "y": 1, "demand": 0}]}
        """;

    private const string Legs = "[[0,1,2,3], [4,0,5,6], [7,8,0,9], [1,2,null,0]]";

    private static readonly string Text = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "instance.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    /// <summary>For each member, a value that has an effect and one that is wrong.</summary>
    private static readonly (string Of, string Member, string Right, string Wrong)[] Members =
    [
        ("root", "capacity", "[5, 1]", "-1"), ("root", "vehicles", "3", "0"), ("root", "maxVehicles", "1", "1.5"),
        ("root", "maxRouteLength", "50", "\"far\""), ("root", "serviceTime", "2", "-2"), ("root", "vehicleCost", "7", "[7]"),
        ("root", "backhauls", "\"last\"", "\"first\""), ("root", "speed", "30", "0"), ("root", "timeUnit", "\"minutes\"", "\"weeks\""),
        ("root", "matrix", Legs, "[1]"), ("root", "durations", Legs, "{}"), ("root", "metric", "\"manhattan\"", "\"taxi\""),
        ("root", "rounding", "\"up\"", "true"),
        ("depot", "id", "\"home\"", ""), ("depot", "x", "1", "\"east\""), ("depot", "y", "1", "[]"), ("depot", "window", "[5, 500]", "[5]"),
        ("stop", "id", "7", ""), ("stop", "x", "0", "true"), ("stop", "y", "0", "{}"), ("stop", "demand", "[3]", "[-3]"),
        ("stop", "pickup", "1", "-1"), ("stop", "deliverTo", "\"inn\"", "[]"), ("stop", "window", "[\"08:30\", null]", "[1, 2, 3]"),
        ("stop", "windows", "[[1, 2], [5, 9]]", "[[1, 2], [5]]"), ("stop", "service", "\"10 min\"", "-1"),
        ("stop", "setup", "4", "\"long\""),
        ("stop", "release", "\"09:00\"", "\"soon\""), ("stop", "skills", "[\"crane\"]", "[[1]]"),
        ("stop", "allowedVehicles", "[\"bike\"]", "true"),
        ("stop", "prize", "0", "-5"), ("stop", "priority", "0", "101"),
        ("vehicle", "id", "\"cart\"", ""), ("vehicle", "count", "\"any\"", "-1"), ("vehicle", "capacity", "4", "\"big\""),
        ("vehicle", "fixedCost", "3", "-3"), ("vehicle", "distanceCost", "0", "true"), ("vehicle", "costPerKm", "2", "-2"),
        ("vehicle", "timeCost", "2", "[]"), ("vehicle", "costPerHour", "20", "-1"), ("vehicle", "drivingCost", "2", "-1"),
        ("vehicle", "speed", "2", "0"), ("vehicle", "speedFactor", "2", "0"), ("vehicle", "profile", "\"hill\"", "3"),
        ("vehicle", "start", "\"barn\"", "[]"), ("vehicle", "end", "\"barn\"", "true"), ("vehicle", "openStart", "true", "2"),
        ("vehicle", "openEnd", "true", "\"maybe\""), ("vehicle", "shift", "\"22:00-06:00\"", "8"),
        ("vehicle", "maxDuration", "\"8 h\"", "-8"),
        ("vehicle", "maxDriving", "40", "[4, 5]"), ("vehicle", "maxDistance", "40", "-4"), ("vehicle", "maxStops", "3", "2.5"),
        ("vehicle", "skills", "[\"crane\"]", "{}"), ("vehicle", "reloadDepots", "[\"barn\"]", "[[]]"), ("vehicle", "reloadTime", "5", "-5"),
        ("vehicle", "breaks", "[{\"duration\": 5, \"window\": [10, 20]}]", "[{\"length\": 5}]"),
    ];

    /// <summary>These are in the base, the samples or what the writer gives, or mean nothing to a plan.</summary>
    private static readonly string[] Elsewhere =
        ["$schema", "formatVersion", "name", "depot", "depots", "stops", "profiles", "splitOversized", "verbatim", "noteNames", "roadTimes",
            "lat", "lon"];

    [Fact]
    public void Each_member_of_the_schema_has_a_case()
    {
        var schema = JsonNode.Parse(Text)!;
        var declared = ((string[])["root", "depot", "stop", "vehicle"]).SelectMany(of =>
            (of == "root" ? schema : schema["$defs"]![of]!)["properties"]!.AsObject().Select(member => (Of: of, Member: member.Key)));

        Assert.Equal(
            declared.Where(entry => !Elsewhere.Contains(entry.Member)).Order(), Members.Select(entry => (entry.Of, entry.Member)).Order());
    }

    [Fact]
    public void Each_member_is_valid_and_has_an_effect() => Assert.All(Members, entry =>
    {
        var text = With(entry.Of, entry.Member, entry.Right);

        Assert.True(IsValid(text));
        Assert.NotEqual(Rules.All(Read(Base)), Rules.All(Read(text)));
    });

    [Fact]
    public void What_the_schema_forbids_the_reader_refuses() => Assert.All(
        Members.Where(entry => entry.Wrong != "").Append(("vehicle", "wheels", "", "4")),
        entry =>
        {
            var text = With(entry.Item1, entry.Item2, entry.Item4);

            Assert.False(IsValid(text));
            Assert.StartsWith("input", Refusal(text));
        });

    [Fact]
    public void The_samples_and_what_the_writer_gives_are_valid()
    {
        Assert.True(IsValid(File.ReadAllText(Sample("rules.json"))));
        Assert.True(IsValid(File.ReadAllText(Sample("day.json"))));
        Assert.All(Enumerable.Range(1, 10), seed => Assert.True(IsValid(JsonWriterTests.Written(JsonWriterTests.Drawn(seed)))));
    }

    private static bool IsValid(string text) => Schema.Evaluate(JsonNode.Parse(text)).IsValid;

    private static string With(string of, string member, string value)
    {
        var root = JsonNode.Parse(Base)!;
        (of == "root" ? root : root[$"{of}s"]![0]!)[member] = JsonNode.Parse(value);
        return root.ToJsonString();
    }
}
