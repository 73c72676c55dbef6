using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Matrices as other programs give them. The costs are one-way, so that a transposed reading fails.</summary>
public class ForeignMatrixTests
{
    private const string Stops = "id,lat,lon,load\ndepot,45.1,7.1,0\nkiln,45.2,7.2,1\nweir,45.3,7.1,1";
    private const string Expected = "0 1.5 2 | 3 0 Infinity | 5 6 0";
    private const string Points = """[{"location": [7.1, 45.1]}, {"location": [7.2, 45.2]}, {"location": [7.1, 45.3]}]""";

    private const string Valhalla = """
        {"units": "miles", "sources": [[{"lat": 45.1, "lon": 7.1}, {"lat": 45.2, "lon": 7.2}, {"lat": 45.3, "lon": 7.1}]],
         "sources_to_targets": [
          [{"distance": 0, "time": 0}, {"distance": 1.5, "time": 15}, {"distance": 2, "time": 20}],
          [{"distance": 3, "time": 30}, {"distance": 0, "time": 0}, {"distance": null, "time": null}],
          [{"from_index": 2, "to_index": 1, "distance": 6, "time": 60}, {"from_index": 2, "to_index": 0, "distance": 5, "time": 50},
           {"distance": 0, "time": 0}]]}
        """;

    private const string BriefValhalla = """
        {"sources_to_targets": {"durations": [[0, 15, 20], [30, 0, null], [50, 60, 0]],
         "distances": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}}
        """;

    private const string Google = """
        {"status": "OK", "origin_addresses": ["Via A", "Via B", "Via C"], "destination_addresses": ["Via A", "Via B", "Via C"], "rows": [
          {"elements": [{"status": "OK"}, {"distance": {"value": 1.5}, "duration": {"value": 15}, "status": "OK"},
                        {"distance": {"value": 2}, "duration": {"value": 20}, "status": "OK"}]},
          {"elements": [{"distance": {"value": 3}, "duration": {"value": 30}, "status": "OK"},
                        {"status": "OK"}, {"status": "ZERO_RESULTS"}]},
          {"elements": [{"distance": {"value": 5}, "duration": {"value": 50}, "status": "OK"},
                        {"distance": {"value": 6}, "duration": {"value": 60}, "status": "OK"}, {"status": "OK"}]}]}
        """;

    private const string GoogleRoutes = """
        [{"originIndex": 2, "destinationIndex": 1, "distanceMeters": 6, "duration": "60s", "status": {}},
         {"duration": "0s"}, {"destinationIndex": 1, "distanceMeters": 1.5, "duration": "15s"},
         {"destinationIndex": 2, "distanceMeters": 2, "duration": "20s"}, {"originIndex": 1, "distanceMeters": 3, "duration": "30s"},
         {"originIndex": 1, "destinationIndex": 2, "condition": "ROUTE_NOT_FOUND"},
         {"originIndex": 2, "distanceMeters": 5, "duration": "50s"}]
        """;

    private const string GraphHopper = """
        {"status": "finished", "solution": {"times": [[0, 15, 20], [30, 0, null], [50, 60, 0]],
         "distances": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}}
        """;

    private const string Legs =
        "Von;Nach;Fahrzeit (min);Entfernung (km)\nweir;kiln;60;6\ndepot;kiln;15;1,5\ndepot;weir;20;2\nkiln;Depot;30;3\n"
        + "kiln;weir;x;x\nweir;depot;50;5\nweir;gone;1;1\nweir;weir;0;0";

    [Theory]
    [InlineData(",0,1,2\n0,0.0,1.5,2.0\n1,3.0,0.0,inf\n2,5.0,6.0,0.0")]
    [InlineData("0,1,2\n0.0,1.5,2.0\n3.0,0.0,Infinity\n5.0,6.0,0.0")]
    [InlineData("0;0;1,5;2\n1;3;0;∞\n2;5;6;0")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1.5,2\n\"2\",3,0,Inf\n\"3\",5,6,0")]
    [InlineData("weir,kiln,depot,\n2,1.5,0,depot\ninf,0,3,kiln\n0,6,5,weir")]
    [InlineData(",0.0E+00,1.0E+00,2.0E+00\n0,0,1.5,2\n1,3,0,inf\n2,5,6,0")]
    [InlineData("id,0,1,2\nweir,0,5,6\ndepot,2,0,1.5\nkiln,inf,3,0")]
    [InlineData("""{"columns": [0, 1, 2], "index": [0, 1, 2], "data": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}""")]
    [InlineData("""[{"depot": 0, "kiln": 1.5, "weir": 2}, {"depot": 3, "kiln": 0, "weir": null}, {"depot": 5, "kiln": 6, "weir": 0}]""")]
    [InlineData("[[0, 1.5, 2], [3, 0, null], [5, 6, 0]]")]
    [InlineData("""[["0", "1.5", "2"], ["3", "0", "Infinity"], ["5", "6", "0"]]""")]
    [InlineData("""[["", "weir", "kiln", "depot"], ["depot", 2, 1.5, 0], ["kiln", null, 0, 3], ["weir", 0, 6, 5]]""")]
    [InlineData("""{"ids": ["weir", "depot", "kiln"], "matrix": [[0, 5, 6], [2, 0, 1.5], [null, 3, 0]]}""")]
    [InlineData("""{"distance_matrix": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}""")]
    [InlineData("""{"times": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]], "info": {"took": 1}}""")]
    [InlineData("""{"weights": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}""")]
    [InlineData("from,to,distance\ndepot,kiln,1.5\ndepot,weir,2\nkiln,depot,3\nkiln,weir,closed\nweir,depot,5\nweir,kiln,6")]
    [InlineData("Mistä,Mihin,Matka\ndepot,kiln,1.5\ndepot,weir,2\nkiln,depot,3\nkiln,weir,closed\nweir,depot,5\nweir,kiln,6")]
    [InlineData("depot\tkiln\t1.5\ndepot\tweir\t2\nkiln\tdepot\t3\nkiln\tweir\tinf\nweir\tdepot\t5\nweir\tkiln\t6")]
    [InlineData(",level_0,level_1,0\n0,0,1,1.5\n1,0,2,2\n2,1,0,3\n3,1,2,inf\n4,2,0,5\n5,2,1,6")]
    [InlineData(",origin_id,destination_id,cost\n0,0,1,1.5\n1,0,2,2\n2,1,0,3\n3,1,2,inf\n4,2,0,5\n5,2,1,6")]
    [InlineData("""
        {"distances": [{"from": "depot", "to": "kiln", "km": 1.5}, {"from": "depot", "to": "weir", "km": 2},
                  {"from": "kiln", "to": "depot", "km": 3},
                  {"from": "kiln", "to": "weir", "km": null}, {"from": "weir", "to": "depot", "km": 5},
                  {"to": "kiln", "from": "weir", "km": 6}]}
        """)]
    public void Every_shape_gives_the_same_costs(string matrix) => Assert.Equal(Expected, Matrix(Clean(Stops, With(matrix))));

    [Theory]
    [InlineData(Valhalla, "distances in miles")]
    [InlineData(BriefValhalla, "distances in kilometres")]
    [InlineData(Google, "distances in metres")]
    [InlineData(GoogleRoutes, "distances in metres")]
    [InlineData(GraphHopper, "distances")]
    [InlineData(Legs, "a list of legs, by 'Entfernung (km)'")]
    public void A_file_with_both_gives_its_distances_unless_durations_are_asked_for(string matrix, string remark)
    {
        var instance = Clean(Stops, With(matrix));

        Assert.Equal(Expected, Matrix(instance));
        Assert.Contains($"costs 'roads' ({remark}", ReadingLine.Of(instance));
        Assert.Equal("0 15 20 | 30 0 Infinity | 50 60 0", Matrix(Clean(Stops, With(matrix) with { UseDurations = true })));
    }

    [Theory]
    [InlineData(",1067,1069,99084\n1067,0,3,x\n1069,1.5,0,2\n99084,6,5,0")]
    [InlineData("PLZ;99084.0;1069.0;1067.0\n1069.0;2;0;1.5\n1067.0;x;3;0\n99084.0;0;5;6")]
    [InlineData("von,nach,km\n1069,1067,1.5\n1069,99084,2\n1067,1069,3\n1067,99084,x\n99084,1069,5\n99084,1067,6")]
    public void Ids_match_although_a_program_has_made_numbers_of_them(string matrix)
    {
        var instance = Clean("id,load\n01069,0\n01067,1\n99084,1", With(matrix) with { Depot = "01069" });

        Assert.Equal(Expected, Matrix(instance));
        Assert.Equal("01067", instance.Stops[0].Id);
    }

    [Fact]
    public void Ids_that_differ_only_in_their_zeros_stay_apart()
    {
        const string Twins = "id,load\ndepot,0\n07,1\n7,1";

        Assert.Equal(Expected, Matrix(Clean(Twins, With(",7,07,depot\n7,0,6,5\n07,x,0,3\ndepot,2,1.5,0"))));
        Assert.Contains("no row for '07'", Refusal(Twins, With(",7,8,depot\n7,0,6,5\n8,x,0,3\ndepot,2,1.5,0")));
    }

    [Fact]
    public void Stops_with_letters_for_names_do_not_make_a_matrix_a_list_of_legs() =>
        Assert.Equal(Expected, Matrix(Clean("id,load\nZ,0\nA,1\nM,1", With("Z,A,M\n0,1.5,2\n3,0,x\n5,6,0") with { Depot = "Z" })));

    [Theory]
    [InlineData($$"""
        {"distances": [[2, 0, 1.5], [null, 3, 0], [0, 5, 6]], "sources": {{Points}},
         "destinations": [{"location": [7.1, 45.3]}, {"location": [7.1, 45.1]}, {"location": [7.2, 45.2]}]}
        """)]
    [InlineData("""
        {"sources_to_targets": {"distances": [[1.5, 0, 2], [0, 3, null], [6, 5, 0]]},
         "sources": [{"lat": 45.1, "lon": 7.1}, {"lat": 45.2, "lon": 7.2}, {"lat": 45.3, "lon": 7.1}],
         "targets": [{"lat": 45.2, "lon": 7.2}, {"lat": 45.1, "lon": 7.1}, {"lat": 45.3, "lon": 7.1}]}
        """)]
    [InlineData("""
        {"origin_addresses": ["A", "B", "C"], "destination_addresses": ["A", "C", "B"], "rows": [
          {"elements": [{"distance": {"value": 0}}, {"distance": {"value": 2}}, {"distance": {"value": 1.5}}]},
          {"elements": [{"distance": {"value": 3}}, {"status": "ZERO_RESULTS"}, {"distance": {"value": 0}}]},
          {"elements": [{"distance": {"value": 5}}, {"distance": {"value": 0}}, {"distance": {"value": 6}}]}]}
        """)]
    public void Columns_in_another_order_than_the_rows_are_matched_by_place(string response) =>
        Assert.Equal(Expected, Matrix(Clean(Stops, With(response))));

    [Theory]
    [InlineData("from,to,km\ndepot,kiln,1\nweir,depot,2\nkiln,weir,3", "0 1 2 | 1 0 3 | 2 3 0", "each leg in one direction only")]
    [InlineData(
        "from,to,km\ndepot,kiln,1.5\ndepot,weir,2\nkiln,depot,3\nweir,depot,5\nweir,kiln,6",
        Expected, "there are 1, such as that from 'kiln' to 'weir'")]
    [InlineData(
        """{"depot": {"kiln": 1.5, "weir": 2}, "kiln": {"depot": 3, "weir": null}, "weir": {"depot": 5, "kiln": 6}}""",
        Expected,
        "each outer name was taken for the start")]
    public void What_a_file_leaves_open_is_said(string matrix, string costs, string warning)
    {
        var instance = Read(Stops, With(matrix));

        Assert.Equal(costs, Matrix(instance));
        Assert.Contains(warning, Assert.Single(instance.Warnings));
    }

    [Fact]
    public void Counting_labels_that_contradict_the_ids_get_a_warning() => Assert.Contains(
        "the label '2' is not the stop of that id",
        Assert.Single(Read("id,load\ndepot,0\n2,1\n1,1", With(",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0")).Warnings));

    [Fact]
    public void Two_stops_of_a_small_town_that_have_changed_places_get_a_warning() => Assert.Contains(
        "the router's point for 'kiln' is at another stop",
        Assert.Single(Read(
            "id,lat,lon,load\ndepot,45,7,0\nkiln,45.004,7,1\nweir,45,7.004,1",
            With("""
                {"distances": [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
                 "sources": [{"location": [7, 45]}, {"location": [7.004, 45.0001]}, {"location": [7, 45.004]}]}
                """)).Warnings));

    [Theory]
    [InlineData("from,to,km\ndepot,kiln,1\nkiln,depot,1", "the matrix has no leg for 'weir'")]
    [InlineData("from,to,km\ndepot,kiln,1\nkiln,weir,1\ndepot,kiln,2", "line 4: the leg from 'depot' to 'kiln' already has the cost 1")]
    [InlineData("from,to,km,miles\ndepot,kiln,8,5", "'km' and 'miles' could each be the cost")]
    [InlineData("""{"rows": [], "origin_addresses": [], "status": "OVER_QUERY_LIMIT"}""", "failed with the status 'OVER_QUERY_LIMIT'")]
    [InlineData("""{"error_code": 171, "error": "No suitable edges"}""", "It says 'No suitable edges'")]
    [InlineData("""[{"originIndex": 1, "distanceMeters": 5}]""", "the matrix has 1 legs in 2 rows and 1 columns")]
    [InlineData(
        $$"""
        {"distances": [[0, 1, 2], [3, 0, 4], [5, 6, 0]], "sources": {{Points}},
         "destinations": [{"location": [7.1, 45.1]}, {"location": [7.5, 45.2]}, {"location": [7.1, 45.3]}]}
        """,
        "the destinations differ from the sources in order or in place, first at number 2")]
    public void A_file_that_does_not_give_every_leg_is_refused(string matrix, string expected) =>
        Assert.Contains(expected, Refusal(Stops, With(matrix)));

    [Fact]
    public void An_address_that_google_did_not_find_is_no_closed_road() => Assert.Contains(
        "from 'kiln' to 'weir' has no cost: the router says 'NOT_FOUND'",
        Refusal(Stops, With(Google.Replace("ZERO_RESULTS", "NOT_FOUND"))));

    private static ReadOptions With(string matrix) => Ten with { Matrix = Of(matrix, "roads") };
}
