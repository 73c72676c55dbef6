using static Cvrp.Formats.Tests.Vroom.Problems;

namespace Cvrp.Formats.Tests.Vroom;

public sealed class VroomRoadsTests
{
    // The points of the example in the polyline format's description.
    private const string Trip = """
        {
          "vehicles": [{ "id": 1, "start": [-120.2, 38.5], "end": [-126.453, 43.252] }],
          "jobs": [{ "id": 1, "location": [-120.95, 40.7], "setup": 9 }, { "id": 2, "location": [-120.95, 40.7], "setup": 9 }]
        }
        """;

    [Fact]
    public async Task A_server_gives_whole_seconds_and_metres_and_the_geometry()
    {
        var answer = await AnswerAsync(Trip, new(new()) { Geometry = true, ServerOf = _ => new Flat(100.5, 1.2344) });

        Assert.Equal((202, 2468, 9), (answer.Summary("duration"), answer.Summary("distance"), answer.Summary("setup")));
        Assert.Equal("_p~iF~ps|U_ulLnnqC_mqNvxq`@", (string?)answer["routes"]![0]!["geometry"]);
        Assert.Null(answer["routes"]![0]!["steps"]![0]!["location_index"]);
    }

    [Fact]
    public async Task Only_what_the_matrices_lack_comes_from_the_server()
    {
        var problem = OnLine(
            """{ "id": 1, "start_index": 4, "start": [5, 52], "costs": { "per_km": 10 } }""",
            """ "jobs": [{ "id": 1, "location_index": 1, "location": [5, 53] }] """);

        var answer = await AnswerAsync(problem, new(new()) { ServerOf = _ => new Flat(1, 7) });
        var alone = await AnswerAsync(problem.With("vehicles/0/costs", null), new(new()) { ServerOf = _ => throw new IOException() });

        Assert.Equal((300, 7000, 370), (answer.Summary("duration"), answer.Summary("distance"), answer.Summary("cost")));
        Assert.Equal(300, alone.Summary("cost"));
    }

    [Fact]
    public async Task No_way_and_a_failing_server_are_routing_errors()
    {
        var noWay = await Assert.ThrowsAsync<VroomRoutingException>(
            () => AnswerAsync(Trip, new(new()) { ServerOf = _ => new Flat(double.PositiveInfinity, 1) }));
        var failure = await Assert.ThrowsAsync<VroomRoutingException>(
            () => AnswerAsync(Trip, new(new()) { ServerOf = _ => new Flat(-1, 1) }));

        Assert.Equal("The routing server knows no way from [-120.2, 38.5] to [-126.453, 43.252].", noWay.Message);
        Assert.Equal("The road server is down.", failure.Message);
    }

    [Fact]
    public void The_other_commands_take_a_users_server_and_do_without_the_operators()
    {
        ReadOptions live = new() { RoadSource = new LiveRoads(new Flat(100, 1), null, TestContext.Current.CancellationToken) };

        Assert.Equal(200, Files.Solved(Files.Read(Trip, live)).Cost);
        Assert.Contains("both matrices and a road server", Files.Refusal(Day, live));
        Assert.Equal(4, Files.Read(Day, new() { RoadSource = RoadSource.Deferred }).Stops.Count);
    }

    /// <summary>All its ways are alike and straight, and it fails if they take negative time. It makes no call.</summary>
    private sealed class Flat(double seconds, double kilometres) : RoadServer(new(new("http://localhost"), false), "car", new(100, 10), 10)
    {
        public override string Kind => "flat";

        public override Task<RoadTile> TileAsync(Location[] sources, Location[] targets, CancellationToken cancellation)
        {
            return seconds < 0
                ? throw Link.Fault("is down")
                : Task.FromResult(new RoadTile(sources, targets, All(kilometres), All(seconds), new double[sources.Length]));

            double[] All(double amount) => [.. Enumerable.Repeat(amount, sources.Length * targets.Length)];
        }

        protected override Task<IEnumerable<Location>> PartOfLineAsync(Location[] points, CancellationToken cancellation) =>
            Task.FromResult<IEnumerable<Location>>(points);
    }
}
