using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Coordinates as maps and programs write them.</summary>
public class CoordinateTests
{
    private const string Porto = "depot 0 -8.5 41.25 | kiln 7 -8.625 41.125";

    [Theory]
    [InlineData("id;lat;lon;load", "41.25 N;8.5 W", "41.125 N;8.625 W")]
    [InlineData("id;lat;lon;load", "N41,25°;W 8,5°", "n 41,125;-8,625")]
    [InlineData("id;lat;lon;load", "41°15'N;8°30'W", "41°07'30\"N;8° 37′ 30″ West")]
    [InlineData("id;lat;lon;load", "41°15';-8°30'", "41° 7.5' N;008 37.5 W")]
    [InlineData("nome;latitude;longitude;peso", "41,25 N;8,5 O", "41º7'30''N;8º37'30''O")]
    [InlineData("id;Coordinates;load", "41.25, -8.5", "41.125,-8.625")]
    [InlineData("id;Coordenadas GPS;load", "41,25 -8,5", "41,125, -8,625")]
    [InlineData("id;Where;load", "(41.25, -8.5)", "(41.125 / -8.625)")]
    [InlineData("id;Location;load", "41°15'N 8°30'W", "W8.625 N41.125")]
    [InlineData("id;lng/lat;load", "-8.5, 41.25", "-8.625, 41.125")]
    [InlineData("id;WKT;load", "POINT (-8.5 41.25)", "Point(-8.625 41.125)")]
    public void Every_spelling_gives_the_same_places(string header, string depot, string stop) =>
        Assert.Equal(Porto, Describe(Clean($"{header}\ndepot;{depot};0\nkiln;{stop};7")));

    [Theory]
    [InlineData("Name;Breitengrad;Längengrad;Menge", "48,5 N;9,25 O", "9.25 48.5")]
    [InlineData("naam;breedte;lengte;aantal", "6,5 Z;9,25 O", "9.25 -6.5")]
    [InlineData("id;lat;lon;load", "33.75 S;151.25 E", "151.25 -33.75")]
    [InlineData("id;Position;load", "151.25, -33.75", "151.25 -33.75")]
    [InlineData("id;x,y;load", "(3, -4)", "3 -4")]
    public void The_letters_and_the_headers_decide_the_side(string header, string place, string expected) =>
        Assert.Equal($"depot 0 {expected}", Describe(Clean($"{header}\ndepot;{place};0")));

    [Fact]
    public void A_json_stop_may_have_its_place_in_one_member()
    {
        const string Objects = """
            [{"id": "depot", "location": {"lng": -8.5, "lat": 41.25}},
             {"id": "kiln", "load": 7, "location": {"lng": -8.625, "lat": 41.125}}]
            """;
        const string Arrays = """[{"id": "depot", "location": [-8.5, 41.25]}, {"id": "kiln", "load": 7, "location": [-8.625, 41.125]}]""";

        Assert.Equal(Porto, Describe(Clean(Objects)));
        Assert.Equal(Porto, Describe(Read(Arrays, Ten)));
        Assert.Contains("were read as lonlat", Assert.Single(Read(Arrays, Ten).Warnings));
        Assert.Equal(Porto, Describe(Clean(Arrays, Naming("location=lonlat"))));
    }

    [Theory]
    [InlineData("id;lat;lon;load\ndepot;48.5 N;9.25 O;0", "line 2: the longitude '9.25 O' may be east (Ost) or west (ouest)")]
    [InlineData("id;lat;lon;load\ndepot;9.25 E;48.5 N;0", "the latitude '9.25 E' is a longitude, so the two look swapped")]
    [InlineData("id;lat;lon;load\ndepot;-48.5 N;9 E;0", "has a minus sign that contradicts its letter")]
    [InlineData("id;lat;lon;load\ndepot;48°75'N;9 E;0", "is neither a number nor degrees, minutes and seconds")]
    [InlineData("id;Coordinates;load\ndepot;0, 0;0\nkiln;3, 4;7", "'Coordinates' may hold degrees or x and y")]
    [InlineData("id;GPS;load\ndepot;48.5, 9.2;0\nkiln;48.6, 9.1;7\nweir;48.7;1", "line 4: the place '48.7' is not two coordinates")]
    public void A_place_that_is_in_doubt_is_refused(string text, string expected) => Assert.Contains(expected, Refusal(text, Ten));
}
