using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class MatrixTests
{
    private const string Stops = "id,demand\ndepot,0\na,1\nb,1";
    private const string Osrm = """{"code": "Ok", "distances": [[0, 10], [20, 0]], "durations": [[0, 1], [2, 0]]}""";

    [Theory]
    [InlineData("0,1.5,2\n3,0,null\n5,6,0")]
    [InlineData("0 1.5e+00 2\n3 0 null\n5 6 0\n")]
    [InlineData("0;1,5;2\r\n3;0;\r\n\r\n5;6;0\r\n")]
    [InlineData("depot,a,b\n0,1.5,2\n3,0,closed\n5,6,0")]
    [InlineData("b,0,5,6\ndepot,2,0,1.5\na,x,3,0")]
    [InlineData("Roads in km,,,\n,,,\nfrom/to,b,a,Depot,\ndepot,2,1.5,,\na,-,,3,\nb,,6,5,")]
    [InlineData("depot\ta\tb\ndepot\t0\t1.500\t2\na\t3\t0\t\nb\t5\t6\t0")]
    [InlineData(",depot,gone,a,b\ndepot,0,9,1.5,2\ngone,9,0,9,9\na,3,9,0,\nb,5,9,6,0")]
    [InlineData("b,a,depot,from,note\nkm,km,km,,\n2,1.5,0,depot,yard\nx,0,3,a,\n0,6,5,b,\n2,7.5,8,Total,")]
    [InlineData("gone,depot,a,b\ngone,0,9,9,9\ndepot,9,0,1.5,2\na,9,3,0,x\nb,9,5,6,0")]
    [InlineData("""{"code": "Ok", "durations": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]]}""")]
    public void Every_layout_gives_the_same_one_way_costs(string matrix) =>
        Assert.Equal("0 1.5 2 | 3 0 Infinity | 5 6 0", Matrix(Read(Stops, With(matrix))));

    [Theory]
    [InlineData("0,1,2\n1,0,4\n2,5,0")]
    [InlineData("0,1,2\n0,1,2\n1,0,4\n2,5,0")]
    [InlineData(",2,1,0\n0,2,1,0\n1,4,0,1\n2,0,5,2")]
    public void Ids_that_are_numbers_are_not_taken_for_costs(string matrix) =>
        Assert.Equal("0 1 2 | 1 0 4 | 2 5 0", Matrix(Read("id,demand\n0,0\n1,1\n2,1", With(matrix) with { Depot = "0" })));

    [Fact]
    public void Without_ids_the_rows_follow_the_stops_file_and_a_warning_says_so()
    {
        var instance = Read("id,demand\na,1\ndepot,0", With("0,1\n2,0"));

        Assert.Equal("0 2 | 1 0", Matrix(instance));
        Assert.Contains("the depot is number 2", Assert.Single(instance.Warnings));
    }

    [Fact]
    public void An_osrm_response_gives_distances_unless_durations_are_asked_for()
    {
        const string Two = "id,demand\ndepot,0\na,1";

        Assert.Equal("0 10 | 20 0", Matrix(Read(Two, With(Osrm))));
        Assert.Contains("--osrm durations", Assert.Single(Read(Two, With(Osrm)).Warnings));
        Assert.Equal("0 1 | 2 0", Matrix(Read(Two, With(Osrm) with { UseDurations = true })));
    }

    [Theory]
    [InlineData("[5, 52]", "[6, 52]", 0)]
    [InlineData("[6, 52]", "[5, 52]", 1)]
    public void An_osrm_response_for_the_stops_in_another_order_gets_a_warning(string first, string second, int warnings)
    {
        var response = $$"""{"distances": [[0, 1], [1, 0]], "sources": [{"location": {{first}}}, {"location": {{second}}}]}""";

        Assert.Equal(warnings, Read("id,lat,lon,demand\ndepot,52,5,0\na,52,6,1", With(response)).Warnings.Count);
    }

    [Fact]
    public void Rounding_applies_to_a_matrix_too() =>
        Assert.Equal("0 2 2 | 3 0 4 | 5 6 0", Matrix(Read(Stops, With("0,1.5,2.4\n3,0,4\n5,6,0") with { RoundCosts = true })));

    [Theory]
    [InlineData("0,1\n1,0", "the matrix has 2 rows, but the depot and the stops need 3")]
    [InlineData("0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0", "the matrix has 4 rows, but the depot and the stops need 3")]
    [InlineData("0,1,2\n3,0\n5,6,0", "line 2: there are 2 cells")]
    [InlineData("0,1,2\n3,0,-4\n5,6,0", "line 2: the cost '-4' from 'a' to 'b' is negative")]
    [InlineData("0,NaN,2\n3,0,4\n5,6,0", "'NaN' from 'depot' to 'a' is not a finite number")]
    [InlineData("0,1,2\n3,0,4\nfar,6,0", "'far' from 'b' to 'depot' is not a number")]
    [InlineData("0;1.250;2\n3;0;4\n5;6;0", "--decimal-mark")]
    [InlineData("0,1,2\n,0,4\n,,0", "only one triangle")]
    [InlineData(",depot,a,c\ndepot,0,1,2\na,3,0,4\nc,5,6,0", "no column for 'b'")]
    [InlineData("""{"code": "TooBig"}""", "failed with the code 'TooBig'")]
    public void A_wrong_matrix_is_refused_by_place_and_cause(string matrix, string expected) =>
        Assert.Contains(expected, Refusal(Stops, With(matrix)));

    private static ReadOptions With(string matrix) => Ten with { Matrix = Of(matrix, "roads") };
}
