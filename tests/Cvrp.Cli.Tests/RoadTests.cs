using System.Text.Json;
using Cvrp.Testing;

namespace Cvrp.Cli.Tests;

public sealed class RoadTests : Workspace
{
    [Theory]
    [InlineData("--osrm-url")]
    [InlineData("--valhalla-url")]
    public async Task Solve_check_and_bound_take_kilometres_times_and_lines_from_one_fetch(string flag)
    {
        using RoadStandIn server = new();
        Write("day.json", """
            { "capacity": 5, "depot": { "id": "yard", "lat": 52, "lon": 5 },
              "stops": [{ "id": "mill", "lat": 52.01, "lon": 5.02, "demand": 1, "window": ["08:30", "09:00"] }] }
            """);
        var roads = $"{flag} {server.Url} --road-cache tiles";

        var plan = (await RunAsync($"solve day.json {roads} --json --out plan.json --out plan.geojson --out plan.gpx")).Json;
        var (check, bound) = (await RunAsync($"check day.json plan.json {roads}"), await RunAsync($"bound day.json {roads} --json"));

        var route = plan.GetProperty("routes")[0];
        Assert.Equal(2.6 + 2.51, plan.GetProperty("cost").GetDouble(), 1e-9);
        Assert.Equal((30_600 - 260, 30_600 + 251), (route.GetProperty("departure").GetDouble(), route.GetProperty("end").GetDouble()));
        Assert.Equal(
            "[[5,52],[5.02,52],[5.02,52.01],[5,52.01],[5,52]]",
            JsonElement.Parse(Read("plan.geojson")).GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates")
                .GetRawText());
        Assert.Contains("<trkpt lat=\"52\" lon=\"5.02\"", Read("plan.gpx"));
        Assert.StartsWith("Feasible: cost 5.11 ", check.Output);
        Assert.InRange(bound.Json.GetProperty("lowerBound").GetDouble(), 3.2, 5.111);
        Assert.Equal(4, server.Router.Cells);
    }

    [Fact]
    public async Task A_failing_server_gives_no_plan()
    {
        using RoadStandIn server = new();
        server.Mishaps.Enqueue(RoadMishap.OtherShape);

        (await RunAsync($"solve samples/day.csv --capacity 900 --osrm-url {server.Url} --road-cache off --out plan.json"))
            .AssertFailed(1, $"error: The road server at {server.Url} sent a reply that is not OSRM's");

        Assert.Empty(FileNames);
    }

    [Theory]
    [InlineData("--osrm-url localhost:5000", "--osrm-url must be a URL")]
    [InlineData("--osrm-url a --valhalla-url b", "not both")]
    [InlineData("--road-profile truck", "needs --osrm-url or --valhalla-url")]
    [InlineData("--out plan.gpx", "GPX needs latitudes and longitudes")]
    public async Task What_cannot_work_is_refused_before_solving(string flags, string message) =>
        (await RunAsync($"solve samples/small.vrp {flags}")).AssertFailed(2, message);
}
