using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class JsonInstanceTests
{
    private const string Clean = """
        {"capacity": 5,
         "depot": {"x": 0, "y": 0},
         "stops": [
          {"id": "a", "demand": 1.250, "x": 3, "y": 4},
          {"id": 7, "demand": 0, "x": 1, "y": 2}]}
        """;

    [Theory]
    [InlineData("{\"capacity\"", "// Tuesday\n{\"Capacity\"")]
    [InlineData("2}]", "\"2\"},]")]
    [InlineData("\"demand\": 0", "\"DEMAND\": 0, \"tags\": [1, {}]")]
    [InlineData("5,", "5.0, \"matrix\": null,")]
    public void Hand_edits_give_the_same_stops(string clean, string edited) =>
        Assert.Equal("depot 0 0 0 | a 1.25 3 4 | 7 0 1 2", Describe(Read(Clean.Replace(clean, edited))));

    [Fact]
    public void The_matrix_has_the_depot_first_and_null_for_a_closed_road() => Assert.Equal(
        "0 1.5 Infinity | 3 0 4 | 5 Infinity 0",
        Matrix(Read("""
            {"matrix": [[0, 1.5, null], [3, null, 4], [5, null, 0]], "stops": [{"id": "a", "demand": 1}, {"id": "b", "demand": 1}],
             "depot": {"id": "home"}, "capacity": 2}
            """)));

    [Fact]
    public void Fleet_rules_are_read_and_options_override_them()
    {
        var text = Clean.Replace("5,", "5, \"vehicles\": 3, \"max_route_length\": 80, \"serviceTime\": 2, \"vehicleCost\": 9,");

        Assert.Equal(
            new Fleet { Vehicles = 3, MaxRouteLength = 80, ServiceTime = 2, VehicleCost = 1 },
            Read(text, new() { VehicleCost = 1 }).Fleet);
    }

    [Fact]
    public void An_unknown_member_is_mentioned() =>
        Assert.Contains("'vehicels'", Assert.Single(Read(Clean.Replace("5,", "5, \"vehicels\": 3,")).Warnings));

    [Theory]
    [InlineData("1.250", "-1", "line 4 (stops[0]): the demand '-1' is negative")]
    [InlineData("1.250", "1e999", "is too large")]
    [InlineData("1.250", "NaN", "line 4: the JSON is not valid")]
    [InlineData("\"a\"", "\"\\ud800\"", "the JSON is not valid")]
    [InlineData("7,", "\"a\",", "line 5 (stops[1]): the id 'a' is already used on line 4 (stops[0])")]
    [InlineData("7,", "7, \"timeWindow\": [10, 8],", "line 5 (stops[1]): the window from '10' to '8' ends before it starts")]
    [InlineData("7,", "7, \"x\": 9,", "'x' appears twice")]
    [InlineData("5,", "5, \"depots\": [],", "\"depots\" is empty")]
    [InlineData("5,", "5, \"vehicles\": [{\"size\": 1}, {\"wheels\": 4}],", "(vehicles[1]): a vehicle has no such member ('wheels')")]
    [InlineData("5,", "-5,", "line 1: \"capacity\" is '-5'")]
    [InlineData("5,", "5, \"matrix\": [[0, 1], [1, 0]],", "the matrix has 2 rows, but the depot and the stops need 3")]
    [InlineData("5,", "5, \"matrix\": [[0, 1, 1], [1, 0], [1, 1, 0]],", "row 1 of the matrix has 2 entries")]
    [InlineData("5,", "5, \"matrix\": [[0, 1, 1], [1, 0, -2], [1, 1, 0]],", "the cost '-2' at [1][2] is negative")]
    public void A_wrong_file_is_refused_by_place_and_cause(string clean, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(Clean.Replace(clean, wrong)));
}
