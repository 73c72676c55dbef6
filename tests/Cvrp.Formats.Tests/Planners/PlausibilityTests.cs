using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class PlausibilityTests
{
    private const string Galway = "id,lat,lon,load\ndepot,53.27,-9.05,0\na,53.29,-9.01,1\nb,53.26,-9.11,1\nc,53.31,-9.07,1\n";
    private const string Quito = "id,lat,lon,load\ndepot,-0.92,-78.61,0\na,-0.95,-78.62,1\nb,-0.90,-78.58,1\nc,-0.93,-78.64,1\n";
    private const string Grid = "id,x,y,load\ndepot,400100,5700300,0\na,401900,5702000,1\nb,398000,5699000,1\nc,402500,5698400,1\n";
    private const string Ids = "id,load\ndepot,0\na,1\nb,1\nc,1";

    [Theory]
    [InlineData(Galway + "kiln,-9.03,53.28,1", "line 6: 'kiln' is about 9058 km", "its lat and lon look swapped")]
    [InlineData(Quito + "kiln,-0.91,78.6,1", "line 6: 'kiln'", "its lon seems to have lost its minus sign")]
    [InlineData("Name;Breite;Länge;Menge\nLager;11,58;48,14;0\na;48,1;11,5;1\nb;48,2;11,6;1", "line 2: 'Lager'", "look swapped")]
    [InlineData(
        """
        [{"id": "depot", "lat": -33.9, "lon": 18.4}, {"id": "a", "lat": 33.95, "lon": 18.5, "kg": 1},
         {"id": "b", "lat": -34, "lon": 18.6, "kg": 1}]
        """,
        "(stops[1]): 'a'",
        "its lat seems to have lost its minus sign")]
    public void A_stop_on_another_continent_whose_mirror_image_fits_is_refused(string text, string place, string cause) =>
        Assert.All([place, cause], part => Assert.Contains(part, Refusal(text, Ten)));

    [Theory]
    [InlineData(Galway + "kiln,53.28,9.03,1", "its lon seems to have lost its minus sign")]
    [InlineData(Quito + "kiln,0.91,-78.6,1", "its lat seems to have lost its minus sign")]
    [InlineData(Grid + "kiln,5701000,399000,1", "its x and y look swapped")]
    [InlineData(Grid + "kiln,-399000,5701000,1", "its x seems to have a minus sign too many")]
    public void A_stray_stop_that_may_be_meant_gets_a_warning(string text, string cause) =>
        Assert.All(["line 6: 'kiln'", cause], part => Assert.Contains(part, Assert.Single(Read(text, Ten).Warnings)));

    [Fact]
    public void Naming_the_columns_vouches_for_a_stray_stop() =>
        Assert.Contains("look swapped", Assert.Single(Read(Galway + "kiln,-9.03,53.28,1", Naming("lat=lat,lon=lon")).Warnings));

    [Theory]
    [InlineData(Galway + "dublin,53.35,-6.26,1")]
    [InlineData("id,lat,lon,load\ndepot,51.5,-0.1,0\na,51.48,-0.2,1\nb,51.55,-0.05,1\nc,51.46,0.12,1")]
    [InlineData("id,lat,lon,load\ndepot,-16.8,179.9,0\na,-16.7,179.8,1\nb,-16.9,179.95,1\nc,-16.8,-179.9,1")]
    [InlineData("id,x,y,load\ndepot,0.5,0.5,0\na,0.123456,0.934512,1\nb,0.771234,0.201199,1")]
    [InlineData("id,x,y,load\ndepot,40,50,0\na,41,52,1\nb,43,49,1")]
    [InlineData("id,x,y,load\ndepot,35.5,35.5,0\na,11.25,64.5,1\nb,60.75,4.5,1")]
    public void A_far_stop_a_meridian_and_a_plane_are_no_fault(string text) => Assert.Empty(Read(text, Ten).Warnings);

    [Theory]
    [InlineData("id,X,Y,load\ndepot,-9.051234,53.270911,0\na,-9.012877,53.291405,1", "'X=lon,Y=lat'")]
    [InlineData("Name;X-Koordinate;Y-Koordinate;Menge\ndepot;11,58;48,14;0\na;11,61;48,09;1", "'X-Koordinate=lon,Y-Koordinate=lat'")]
    [InlineData("""[{"id": "depot", "x": 35.6812, "y": 139.7671}, {"id": "a", "x": 34.7025, "y": 135.4959, "kg": 1}]""", "'x=lat,y=lon'")]
    public void Degrees_under_x_and_y_get_a_warning_with_the_option_that_mends_them(string text, string option)
    {
        var warning = Assert.Single(Read(text, Ten).Warnings);
        var asPlane = option.Replace("=lon", "=x").Replace("=lat", "=y");

        Assert.All(["look like degrees", option], part => Assert.Contains(part, warning));
        Assert.True(Clean(text, Naming(option.Trim('\''))).Depot.Location?.IsGeographic);
        Assert.False(Clean(text, Naming(asPlane.Trim('\''))).Depot.Location?.IsGeographic);
    }

    [Theory]
    [InlineData("0,1,2,3\n0,0,4,5\n0,0,0,6\n0,0,0,0", "one triangle of the matrix is all zeros, so the leg from 'a' to 'depot'")]
    [InlineData(";c;a;depot;b\nc;0;0;0;0\na;5,5;0;0;0\ndepot;3;1;0;0\nb;6;4;2;0", "one triangle of the matrix is all zeros")]
    [InlineData("[[0,0,0,0], [1,0,0,0], [2,4,0,0], [3,5,6,0]]", "one triangle of the matrix is all zeros")]
    [InlineData("""{"code": "Ok", "distances": [[0,0,0,0], [0,0,0,0], [0,0,0,0], [0,0,0,0]]}""", "every cost is zero")]
    [InlineData("""{"times": [[0,0,0,0], [0,0,0,0], [0,0,0,0], [0,0,0,0]]}""", "every cost is zero")]
    [InlineData("0;0,0;0;0\n0;0;0;0\n0;0;0;0\n0;0;0;0", "every cost is zero")]
    public void Free_legs_are_refused_between_different_places_and_else_get_a_warning(string matrix, string cause)
    {
        Assert.Contains($"roads: {cause}", Refusal(Galway, With(matrix)));
        Assert.Contains(cause, Assert.Single(Read(Ids, With(matrix)).Warnings));
    }

    [Theory]
    [InlineData("[[0,1,2,3], [null,0,4,5], [null,null,0,6], [null,null,null,0]]")]
    [InlineData("0\n1,0\n2,4,0\n3,5,6,0")]
    [InlineData("0,-,-,-\n1,0,-,-\n2,4,0,-\n3,5,6,0")]
    public void An_empty_triangle_is_refused(string matrix) => Assert.Contains("only one triangle", Refusal(Ids, With(matrix)));

    [Theory]
    [InlineData("0,1,2,3\n1,0,4,5\n0,0,0,0\n3,5,6,0", "every leg from 'b' costs nothing")]
    [InlineData("0,2,1,3\n1,4,0,5\n2,0,4,6\n3,6,5,0", "the zeros of the matrix are not on its diagonal")]
    public void Zeros_in_odd_places_get_a_warning(string matrix, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(Ids, With(matrix)).Warnings));

    [Fact]
    public void A_free_way_back_to_the_depot_is_no_fault() => Assert.Empty(Read(Ids, With("0,1,2,3\n0,0,4,5\n0,4,0,6\n0,5,6,0")).Warnings);

    [Theory]
    [InlineData("""{"code": "Ok", "distances": [[0, 900, 900], [910, 0, -0.1], [910, 0.1, 0]]}""")]
    [InlineData("0;900;900\n910;0;-0,4\n910;0,1;0")]
    [InlineData("from,to,m\ndepot,a,900\ndepot,b,900\na,depot,910\na,b,-1e-9\nb,depot,910\nb,a,0.1")]
    public void A_cost_just_below_zero_is_zero(string matrix) =>
        Assert.Equal("0 900 900 | 910 0 0 | 910 0.1 0", Matrix(Read("id,load\ndepot,0\na,1\nb,1", With(matrix))));

    [Theory]
    [InlineData("0,1,2\n1,0,-0.5\n2,1,0", "the cost -0.5 of the leg from 'a' to 'b' is negative")]
    [InlineData("0,9000,9000\n9000,0,-1\n9000,1,0", "the cost '-1' from 'a' to 'b' is negative")]
    public void A_negative_cost_that_means_something_is_refused(string matrix, string expected) =>
        Assert.Contains(expected, Refusal("id,load\ndepot,0\na,1\nb,1", With(matrix)));

    [Theory]
    [InlineData(Galway, "600,1500")]
    [InlineData("""{"capacity": "12,8000", "depot": {"x": 0, "y": 0}, "stops": []}""", null)]
    [InlineData("id,x,y,load,capacity\ndepot,0,0,0,\"900,1400\"", null)]
    public void Two_capacities_are_not_one_with_a_decimal_comma(string text, string? capacity) =>
        Assert.Contains("looks like two capacities, and there is one demand column", Refusal(text, Typed(capacity)));

    [Theory]
    [InlineData(Galway, "900,12", "the capacity '900,12' looks like two capacities, but was read as 900.12")]
    [InlineData(Galway, "500,500,800", "looks like 3 capacities, but was read as 500500800")]
    [InlineData(Galway, "500 800", "looks like two capacities, but was read as 500800")]
    [InlineData(Galway + "kiln,53.28,-9.03,\"4,3\"", "9", "line 6: the demand '4,3' may be a list")]
    public void A_number_that_may_be_a_list_gets_a_warning(string text, string capacity, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(text, Typed(capacity)).Warnings));

    [Theory]
    [InlineData("7,5")]
    [InlineData("1 200")]
    [InlineData("1,200,000")]
    public void A_capacity_that_is_plainly_one_number_gets_none(string capacity) =>
        Assert.Empty(Read("id;x;y;load\ndepot;0;0;0\na;1;1;2,5", Typed(capacity)).Warnings);

    private static ReadOptions With(string matrix) => Ten with { Matrix = Of(matrix, "roads") };

    private static ReadOptions Typed(string? capacity) => capacity is null ? new() : RunOptions.Parse([new("capacity", capacity)]).Read;
}
