using Cvrp.Formats;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;

namespace Cvrp.Pipeline.Tests;

public sealed class RoadTests(Emulator emulator) : IDisposable
{
    private static readonly string[] Quick = ["capacity=40", "iterations=200", "threads=1", "no_bound=true", "algorithm=itp"];

    private readonly RoadStandIn server = new(new() { Sea = 40 });

    private DirectHost Host => field ??=
        new(emulator.NewAccount(), new() { OsrmUrl = server.Url, StartGraceSeconds = 1e-6, StallSeconds = 1e-6 });

    public void Dispose() => server.Dispose();

    [Fact]
    public async Task Blocks_are_activities_that_may_run_twice_and_a_change_asks_only_for_its_new_stops()
    {
        Host.Around = async (name, run) => name == nameof(RoadActivity) && await run() == "false" ? "false" : await run();

        var job = await Host.RunAsync(await SubmitAsync(Day(210)));

        Assert.Equal((3, 211 * 211), (Host.Attempts.Count(name => name == nameof(RoadActivity)), server.Router.Cells));
        await AssertAsEmbeddedAsync(job, Day(210));

        var change = await SubmitAsync(Day(215));
        await Host.Jobs.UpdateAsync(change, record => record with { Amends = job.Id });
        var changed = await Host.RunAsync(change);

        Assert.Equal(216 * 216, server.Router.Cells);
        await AssertAsEmbeddedAsync(changed, Day(215));
    }

    [Fact]
    public async Task A_job_that_stands_still_among_its_blocks_is_resumed()
    {
        var (id, reached, release) = (await SubmitAsync(Day(12)), new TaskCompletionSource(), new TaskCompletionSource());
        Host.Around = async (name, run) =>
        {
            await (name == nameof(RoadActivity) && reached.TrySetResult() ? release.Task : Task.CompletedTask);
            return await run();
        };
        var first = Host.RunAsync(id);
        await reached.Task;

        await Host.Sweeper.RecoverAsync(Host);
        var job = await Host.RunAsync(id, 1);
        release.SetResult();
        await first;

        await AssertAsEmbeddedAsync(job, Day(12));
        Assert.Single(Host.Events);
    }

    [Fact]
    public async Task A_failing_server_fails_the_job_and_its_address_stays_the_operators()
    {
        server.Mishaps.Enqueue(RoadMishap.OtherShape);

        var job = await Host.RunAsync(await SubmitAsync(Day(3)));

        Assert.Equal(
            new(JobErrorKind.Internal, "The road server sent a reply that is not OSRM's table of distances and durations."), job.Error);
    }

    [Fact]
    public async Task A_stop_without_a_road_is_named()
    {
        var job = await Host.RunAsync(await SubmitAsync(Day(3) + "buoy,40,5,1\n"));

        Assert.Equal(JobErrorKind.Input, job.Error!.Kind);
        Assert.Contains("no road near 'buoy'", job.Error.Message);
    }

    [Fact]
    public async Task A_job_is_cancelled_while_the_server_is_silent()
    {
        server.Mishaps.Enqueue(RoadMishap.Silence);
        var id = await SubmitAsync(Day(3));
        var running = Host.RunAsync(id);
        while (server.Calls.IsEmpty && !running.IsCompleted)
        {
            await Task.Delay(10);
        }

        Assert.Equal(Stage.Roads, (await Host.Jobs.CancelAsync(id))!.Stage);
        Assert.Equal(JobState.Cancelled, (await running).State);
    }

    [Fact]
    public async Task Stops_in_the_plane_go_without_the_server_and_no_job_can_name_one()
    {
        Assert.Equal(JobState.Completed, (await Host.SolveAsync(Sample.Tiny.File, "iterations=10", "no_bound=true")).State);

        var refusal = await Assert.ThrowsAsync<InputException>(() => SubmitAsync(Day(3), $"osrm_url={server.Url}"));

        Assert.StartsWith("There is no option 'osrm_url'", refusal.Message);
        Assert.Empty(server.Calls);
    }

    private static string Day(int stops)
    {
        Random random = new(5);
        return "id,lat,lon,demand\ndepot,52.05,5.05,0\n"
            + string.Concat(Enumerable.Range(0, stops).Select(stop =>
                $"s{stop},52.0{random.Next(99_999):00000},5.0{random.Next(99_999):00000},1\n"));
    }

    private async Task<string> SubmitAsync(string day, params string[] more) => (await Host.Intake.SubmitAsync(
        new(JobInput.FromContent("day.csv", new(day))) { Options = TestAccount.Pairs([.. Quick, .. more]) }, Host)).Job.Id;

    private async Task AssertAsEmbeddedAsync(JobRecord job, string day)
    {
        using RoadStandIn other = new();
        var (options, roads) = (RunOptions.Parse(TestAccount.Pairs(Quick)), new LiveRoads(RoadServer.Osrm(other.Url), null, default));
        var instance = InstanceReader.Read(new InputFile("day.csv", new BinaryData(day)), options.Read with { RoadSource = roads });
        var embedded = await roads.WithLinesAsync(Solver.Solve(instance, options.Solve), instance, default);

        var plan = PlanReader.Read((await Host.Jobs.ReadPlanAsync(job))!.ToStream(), "plan");

        Assert.Equal(Sample.RoutesOf(embedded), Sample.RoutesOf(plan));
        Assert.Equal(embedded.Cost, plan.Cost);
        Assert.Equal(embedded.Routes.SelectMany(route => route.Line!), plan.Routes.SelectMany(route => route.Line!));
    }
}
