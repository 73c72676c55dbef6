using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Instances as other programs give them.</summary>
public class ForeignInstanceTests
{
    private const string Model = """
        {"distance_matrix": [[0, 1, 2], [3, 0, 4], [5, 6, 0]], "demands": [0, 7, 2],
         "vehicle_capacities": [9, 9], "num_vehicles": 2, "depot": 0}
        """;

    private const string Road = """
        NAME: coast-road-time-n3-k2
        COMMENT: Made up
        COMMENT: for this test
        TYPE: CVRP
        DIMENSION: 3
        EDGE_WEIGHT_TYPE: EXPLICIT
        EDGE_WEIGHT_FORMAT: FULL_MATRIX
        EDGE_WEIGHT_UNIT_OF_MEASUREMENT: sec
        CAPACITY: 9
        NODE_COORD_SECTION
        0 51.2 2.9 OOSTENDE
        110 51.3 3.1 's-Gravenwezel
        55 51.1 2.7 DE_PANNE
        EDGE_WEIGHT_SECTION
        0.0 1.5 2.0
        3.0 0.0 4.0
        5.0 6.0 0.0
        DEMAND_SECTION
        0 0
        55 2
        110 7
        DEPOT_SECTION
        0
        -1
        EOF
        """;

    [Theory]
    [InlineData("""[{"id": "depot", "x": 0, "y": 0, "demand": 0}, {"id": "kiln", "x": 3, "y": 4, "demand": 7}]""")]
    [InlineData("""
         [ {"Name": "kiln", "X": "3", "Y": "4", "Gewicht": "7"},
           {"Name": "depot", "X": 0, "Y": 0, "Gewicht": null}, ]
        """)]
    [InlineData("""[["nom", "x", "y", "poids"], ["depot", 0, 0, null], ["kiln", 3, 4, 7]]""")]
    [InlineData("""{"columns": ["id", "x", "y", "load"], "index": [0, 1], "data": [["depot", 0, 0, 0], ["kiln", 3, 4, 7]]}""")]
    public void The_stops_may_be_a_bare_array(string text) => Assert.Equal("depot 0 0 0 | kiln 7 3 4", Describe(Clean(text)));

    [Theory]
    [InlineData(Model, "0 0   | 1 7   | 2 2  ", "0 1 2 | 3 0 4 | 5 6 0")]
    [InlineData(
        """
        {"timeMatrix": [[0, 1, 2], [3, 0, 4], [5, 6, 0]], "demands": [7, 0, 2],
         "vehicleCapacities": [9, 9.0], "starts": [1, 1], "ends": [1, 1]}
        """,
        "1 0   | 0 7   | 2 2  ",
        "0 3 4 | 1 0 2 | 6 5 0")]
    [InlineData(
        """
        {"locations": [[0, 0], [3, 4], [3, 0]], "num_locations": 3, "demands": [0, 7, 2],
         "vehicle_capacity": 9, "num_vehicles": 2, "depot": 0}
        """,
        "0 0 0 0 | 1 7 3 4 | 2 2 3 0",
        "0 5 3 | 5 0 4 | 3 4 0")]
    public void The_data_model_of_or_tools_is_read_with_its_fleet(string text, string stops, string costs)
    {
        var instance = Clean(text, new());

        Assert.Equal((stops, costs, 9, 2), (Describe(instance), Matrix(instance), instance.Capacity, instance.Fleet.Vehicles));
    }

    [Theory]
    [InlineData("[9, 9]", "[9, 9, 9]", "\"num_vehicles\" is 2, but \"vehicle_capacities\" has 3")]
    [InlineData("\"depot\": 0", "\"depot\": 3", "'3' is not one of the nodes from 0 to 2")]
    [InlineData("\"depot\": 0", "\"time_windows\": [[0, 5]]", "each of the 3 nodes needs one")]
    [InlineData("\"depot\": 0", "\"pickups_deliveries\": [1, 2]", "must be an array of pairs")]
    [InlineData("[0, 7, 2]", "[0, -7, 2]", "node 1: the demand '-7' is negative")]
    [InlineData("[0, 7, 2]", "[0, 7]", "the matrix has 3 rows, but the depot and the stops need 2")]
    public void A_wrong_model_is_refused(string clean, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(Model.Replace(clean, wrong)));

    [Theory]
    [InlineData("\"time_windows\": [[0, 99], [20, 30], [0, 10]]", "2 1", 5 + 4 + 3)]
    [InlineData("\"pickups_deliveries\": [[2, 1]], \"demands\": [0, -4, 4], \"vehicle_capacity\": 4", "2 1", 5 + 4 + 3)]
    [InlineData("\"starts\": [0], \"ends\": [2]", "1", 3 + 4)]
    [InlineData("\"demands\": [0, 7, 0], \"vehicle_capacities\": [5, 7], \"starts\": [2, 0], \"ends\": [2, 0]", "1", 3 + 3)]
    public void That_model_may_have_windows_shipments_and_vehicles_that_differ(string members, string stops, double cost)
    {
        var vehicles = members.Contains("capacities") ? 2 : 1;

        var plan = Solved(Clean($"{{\"time_matrix\": [[0, 3, 5], [3, 0, 4], [5, 4, 0]], \"num_vehicles\": {vehicles}, {members}}}", new()));

        Assert.Equal((stops, cost), (string.Join(' ', Assert.Single(plan.Routes).Stops), plan.Cost));
    }

    [Theory]
    [InlineData("DE_PANNE", "DE_PANNE")]
    [InlineData("DE_PANNE", "Saint-Étienne 2")]
    [InlineData("DE_PANNE", "Distance")]
    [InlineData(" DE_PANNE", "")]
    public void An_optaplanner_road_file_has_names_a_unit_and_gaps_in_its_numbers(string clean, string name)
    {
        var instance = Clean(Road.Replace(clean, name), new());

        Assert.Equal("0 0 2.9 51.2 | 110 7 3.1 51.3 | 55 2 2.7 51.1", Describe(instance));
        Assert.Equal("0 1.5 2 | 3 0 4 | 5 6 0", Matrix(instance));
        Assert.Equal(["'s-Gravenwezel", name], instance.Stops.Select(stop => stop.Extras[0]));
    }

    [Theory]
    [InlineData("1 0 0 Yard\n2 300 400 Old_Kiln\n3 -50 120 Weir")]
    [InlineData("1\t0\t0\tHof\r\n3\t-50\t120\tWehr 3\r\n2\t300\t400\tÖfen")]
    [InlineData("1 0 0\n2 300 400 \"Four à chaux\"\n3 -50 120")]
    public void Names_may_follow_the_coordinates(string lines) => Assert.Equal(
        "1 0 0 0 | 2 7 300 400 | 3 2 -50 120",
        Describe(Clean($"DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{lines}\nDEMAND_SECTION\n1 0\n2 7\n3 2")));

    [Theory]
    [InlineData("55 2\n", "56 2\n", "line 20: '56' is not the number of a node in the first section")]
    [InlineData("51.3 3.1 's", "51.3 's", "line 12: the coordinate ''s-Gravenwezel' is not a number")]
    [InlineData("TYPE: CVRP", "TYPE: CVRPTW", "there is no TIME_WINDOW_SECTION")]
    public void A_fault_in_such_a_file_is_still_found(string clean, string wrong, string expected) =>
        Assert.Contains(expected, Refusal(Road.ReplaceLineEndings("\n").Replace(clean, wrong)));

    [Fact]
    public void A_third_coordinate_is_no_name() => Assert.Contains(
        "8 entries found and 6 expected",
        Refusal("DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0 0\n2 3 4 1e2\nDEMAND_SECTION\n1 0\n2 7", Ten));
}
