using Cvrp.Testing;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public sealed class RoadServerTests : IDisposable
{
    private const string Town =
        "id,lat,lon,demand\ndepot,52,5,0\nmill,52.01,5.02,1\ninn,52.02,4.99,1\nbarn,52.02,4.99,1\nweir,51.99,5.01,1";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cvrp-");

    public static TheoryData<string> Protocols => ["OSRM", "Valhalla"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("OSRM", 10_000, 130)]
    [InlineData("OSRM", 90, 40)]
    [InlineData("OSRM", 1, 3)]
    [InlineData("Valhalla", 2_500, 70)]
    [InlineData("Valhalla", 90, 40)]
    public async Task Each_cell_is_fetched_once_whatever_the_servers_limit(string protocol, int limit, int count)
    {
        using RoadStandIn standIn = new(new() { MostCells = limit });
        var stops = Scattered(count);

        AssertRight(stops, await new RoadFetcher(ServerOf(protocol, standIn), null).TableAsync(stops, Token));

        Assert.Equal(count * count, standIn.Router.Cells);
        Assert.InRange(standIn.Calls.Count, 1, 8 + (4 * count * count / limit));
    }

    [Fact]
    public async Task Two_thousand_stops_are_fetched_and_five_more_take_only_their_rows_and_columns()
    {
        using RoadStandIn standIn = new(new() { MostCells = 10_000 });
        var stops = Scattered(2005);

        await FetchAsync(standIn, stops[..2000]);
        Assert.Equal((400, 4_000_000), (standIn.Calls.Count, standIn.Router.Cells));

        // The new stops stand first, so that no stop keeps its number.
        stops = [.. stops[2000..], .. stops[..2000]];
        AssertRight(stops, await FetchAsync(standIn, stops));
        Assert.Equal((2005 * 2005) - 4_000_000, standIn.Router.Cells - 4_000_000);
    }

    [Fact]
    public async Task Any_mix_of_earlier_days_and_a_damaged_cache_give_the_right_table()
    {
        using RoadStandIn standIn = new();
        var (customers, random) = (Scattered(40), new Random(1));
        for (var day = 0; day < 12; day++)
        {
            var stops = customers.Where(_ => random.Next(3) == 0).ToArray();
            AssertRight(stops, await FetchAsync(standIn, stops));
            var calls = standIn.Calls.Count;
            await FetchAsync(standIn, stops);
            Assert.Equal(calls, standIn.Calls.Count);
            File.WriteAllText(folder.GetFiles("*", SearchOption.AllDirectories)[0].FullName, "damaged");
        }
    }

    [Fact]
    public async Task Old_tiles_and_those_of_another_profile_are_not_used()
    {
        using RoadStandIn standIn = new();
        await FetchAsync(standIn, Scattered(3));
        File.SetLastWriteTimeUtc(folder.GetFiles("*", SearchOption.AllDirectories)[0].FullName, DateTime.UtcNow.AddDays(-8));

        await FetchAsync(standIn, Scattered(3));
        await FetchAsync(standIn, Scattered(3), "bike");

        Assert.Equal((27, 2), (standIn.Router.Cells, folder.GetFiles("*", SearchOption.AllDirectories).Length));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task A_server_that_is_busy_silent_or_cut_off_is_asked_again(string protocol)
    {
        using RoadStandIn standIn = new();
        RoadMishap[] mishaps =
            [RoadMishap.Silence, RoadMishap.TooManyRequests, RoadMishap.CutOff, RoadMishap.HalfJson, RoadMishap.BadGateway];
        Array.ForEach(mishaps, standIn.Mishaps.Enqueue);
        var (server, start) = (ServerOf(protocol, standIn), DateTime.UtcNow);
        server.Link.Patience = TimeSpan.FromSeconds(1);

        AssertRight(Scattered(4), await new RoadFetcher(server, null).TableAsync(Scattered(4), Token));

        Assert.Empty(standIn.Mishaps);
        Assert.True(DateTime.UtcNow - start > TimeSpan.FromSeconds(1.9), "The pause that the server asked for was not kept.");
    }

    [Theory]
    [InlineData("OSRM", RoadMishap.BadGateway, "answered HTTP 502 at the last of 5 tries", 5)]
    [InlineData("Valhalla", RoadMishap.CutOff, "cut its reply off at the last of 5 tries", 5)]
    [InlineData("OSRM", RoadMishap.OtherShape, "sent a reply that is not OSRM's table of distances and durations", 1)]
    [InlineData("Valhalla", RoadMishap.OtherShape, "sent a reply that is not Valhalla's matrix", 1)]
    [InlineData("OSRM", RoadMishap.Redirect, "redirects elsewhere (HTTP 302); name the server itself", 1)]
    public void A_server_that_keeps_failing_is_an_error(string protocol, RoadMishap mishap, string message, int calls)
    {
        using RoadStandIn standIn = new();
        Enumerable.Repeat(mishap, 20).ToList().ForEach(standIn.Mishaps.Enqueue);

        var error = Assert.Throws<RoadServerException>(() => Read(Town, Over(ServerOf(protocol, standIn))));

        Assert.Equal(($"The road server at {standIn.Url} {message}.", calls), (error.Message, standIn.Calls.Count));
    }

    [Fact]
    public void A_server_that_stays_silent_is_an_error()
    {
        using RoadStandIn standIn = new();
        Enumerable.Repeat(RoadMishap.Silence, 3).ToList().ForEach(standIn.Mishaps.Enqueue);
        var server = ServerOf("OSRM", standIn);
        server.Link.Patience = TimeSpan.FromSeconds(0.05);

        Assert.EndsWith("within 0.2 s at the last of 3 tries.", Assert.Throws<RoadServerException>(() => Read(Town, Over(server))).Message);
    }

    [Fact]
    public void A_key_and_a_password_are_sent_and_never_shown()
    {
        using RoadStandIn standIn = new();
        standIn.Mishaps.Enqueue(RoadMishap.OtherShape);
        var server = RoadServer.Osrm($"{standIn.Url.Replace("//", "//ann:secret@")}/?key=secret");

        Assert.DoesNotContain("secret", Assert.Throws<RoadServerException>(() => Read(Town, Over(server))).Message);

        Assert.All(
            ["GET /table/v1/driving/5,52;", "&key=secret HTTP", "Basic YW5uOnNlY3JldA==", "User-Agent: cvrp/"],
            part => Assert.Contains(part, standIn.Calls.Single()));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Stops_that_are_far_from_a_road_or_cut_off_are_named(string protocol)
    {
        using RoadStandIn standIn = new(new() { Meadow = 52.01, Island = 51.99 });

        var instance = Read(Town, Over(ServerOf(protocol, standIn)));

        Assert.Collection(
            instance.Warnings,
            warning => Assert.StartsWith("input, line 3: 'mill' is 1112 m from the nearest road", warning),
            warning => Assert.Equal("input, line 6: 'weir' cannot be reached by road from a depot.", warning));
        Assert.Contains("'weir'", Assert.Throws<NoPlanException>(() => Solved(instance)).Message);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_stop_for_which_the_server_refuses_a_whole_tile_is_found(string protocol)
    {
        using RoadStandIn standIn = new(new() { Sea = 51.99 });

        Assert.StartsWith("input, line 6: There is no road near 'weir'", Refusal(Town, Over(ServerOf(protocol, standIn))));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task Lines_follow_the_streets_in_as_many_calls_as_the_server_needs(string protocol)
    {
        using RoadStandIn standIn = new(new() { MostWaypoints = 3 });
        var options = Over(ServerOf(protocol, standIn));
        var instance = Read(Town, options);

        var plan = await options.RoadSource!.WithLinesAsync(PlanOf(instance, ["mill", "inn", "barn", "weir"]), instance, Token);

        Assert.Equal(
            "52,5 52,5.02 52.01,5.02 52.01,4.99 52.02,4.99 52.02,5.01 51.99,5.01 51.99,5 52,5",
            string.Join(' ', plan.Routes[0].Line!.Select(at => $"{at.Y},{at.X}")));
        Assert.Equal(2.6 + 3.3 + 4.73 + 1.9, plan.Cost, 1e-9);
        Assert.Equal("km", Figures.CostUnit(instance));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task Missing_lines_are_only_a_warning(string protocol)
    {
        using RoadStandIn standIn = new(new() { GivesLines = false });
        var options = Over(ServerOf(protocol, standIn));
        var instance = Read(Town, options);

        var plan = await options.RoadSource!.WithLinesAsync(PlanOf(instance, ["mill", "inn"], ["barn", "weir"]), instance, Token);

        Assert.StartsWith("The map has straight lines for 2 routes", Assert.Single(plan.Warnings));
        Assert.All(plan.Routes, route => Assert.Null(route.Line));
    }

    [Fact]
    public void Stops_in_the_plane_are_refused_before_any_call()
    {
        using RoadStandIn standIn = new();

        Assert.Contains(
            "needs the latitude and longitude", Refusal("id,x,y,demand\ndepot,0,0,0\na,300,400,1", Over(ServerOf("OSRM", standIn))));
        Assert.Empty(standIn.Calls);
    }

    [Fact]
    public void A_polyline_is_that_of_Googles_description()
    {
        const string Text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@";
        Location[] line = [Location.FromLatLon(38.5, -120.2), Location.FromLatLon(40.7, -120.95), Location.FromLatLon(43.252, -126.453)];

        Assert.Equal(Text, Polyline.Encode(line, precision: 5));
        Assert.Equal(line, Polyline.Decode(Text, precision: 5));
        Assert.Null(Polyline.Decode(Text[..^1], precision: 5));
    }

    private static Stop[] Scattered(int count)
    {
        Random random = new(7);
        return [.. Enumerable.Range(0, count).Select(number => new Stop(
            $"s{number}", 1, Location.FromLatLon(Math.Round(-33 - random.NextDouble(), 6), Math.Round(-120 - random.NextDouble(), 6))))];
    }

    private static RoadServer ServerOf(string protocol, RoadStandIn standIn)
    {
        var server = protocol == "OSRM" ? RoadServer.Osrm(standIn.Url) : RoadServer.Valhalla(standIn.Url);
        server.Link.FirstPause = TimeSpan.FromMilliseconds(1);
        return server;
    }

    private static ReadOptions Over(RoadServer server) => Ten with { RoadSource = new LiveRoads(server, null, Token) };

    private static void AssertRight(Stop[] stops, RoadMatrix table)
    {
        var spots = Array.ConvertAll(stops, stop => (stop.Location!.Value.Y, stop.Location.Value.X));
        Assert.True(spots.SelectMany(from => spots.Select(to => GridRouter.Metres(from, to) / 1000)).SequenceEqual(table.Kilometres));
        Assert.True(spots.SelectMany(from => spots.Select(to => GridRouter.Seconds(from, to))).SequenceEqual(table.Seconds));
    }

    private Task<RoadMatrix> FetchAsync(RoadStandIn standIn, Stop[] stops, string? profile = null)
    {
        var server = RoadServer.Osrm(standIn.Url, profile);
        return new RoadFetcher(server, new TileFolder(folder.FullName, server, Assert.Fail)).TableAsync(stops, Token);
    }
}
