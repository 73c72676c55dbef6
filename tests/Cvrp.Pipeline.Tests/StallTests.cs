using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Orchestrators;

namespace Cvrp.Pipeline.Tests;

/// <summary>Jobs whose orchestration stands still, because a step of it never comes back.</summary>
public sealed class StallTests(Emulator emulator)
{
    private static readonly string[] SeveralRounds = ["iterations=40000", "threads=2", "no_bound=true"];

    // Every job counts as silent at once, so each sweep raises an alarm.
    private readonly DirectHost host = new(emulator.NewAccount(), new() { StartGraceSeconds = 1e-6, StallSeconds = 1e-6 });
    private readonly TaskCompletionSource release = new();

    [Theory]
    [InlineData(nameof(PrepareActivity), 0)]
    [InlineData(nameof(CopyActivity), 0)]
    [InlineData(nameof(SliceActivity), 3)]
    public async Task A_job_that_stands_still_is_resumed_and_gets_the_routes_of_an_undisturbed_run(string step, int passed)
    {
        var id = await host.UploadAsync(Sample.Small.File, SeveralRounds);
        var first = await StallAsync(id, 0, step, passed);
        var (rounds, slicesBefore) = ((await host.Jobs.FindAsync(id))!.Rounds, Slices());

        await host.Sweeper.RecoverAsync(host);
        var job = await host.RunAsync(id, 1);

        Assert.Equal(2 * (job.Rounds - rounds), Slices() - slicesBefore);
        release.SetResult();
        await first;
        var plan = await Sample.Small.OnlyResultAsync(host.Account, id);
        Assert.Equal(Sample.RoutesOf(Sample.Small.SolveEmbedded(SeveralRounds)), Sample.RoutesOf(plan));
        Assert.Equal((1, id), (job.Stalls!.Takeovers, Assert.Single(host.Events).Id));

        int Slices() => host.Attempts.Count(name => name == nameof(SliceActivity));
    }

    [Fact]
    public async Task A_job_against_the_clock_gets_its_search_and_its_bound_after_it_is_resumed()
    {
        var sample = new Sample(80);
        var id = await host.UploadAsync(sample.File, "time_limit=1.5", "threads=1", "algorithm=itp");
        await StallAsync(id, 0, nameof(BoundActivity), 0);

        await host.Sweeper.RecoverAsync(host);
        await host.RunAsync(id, 1);

        var plan = await sample.OnlyResultAsync(host.Account, id);
        Assert.InRange(plan.Cost, plan.LowerBound!.Value, plan.Candidates.Single().Cost!.Value - 1);
    }

    [Fact]
    public async Task A_job_that_only_waits_in_a_long_queue_is_neither_taken_over_nor_ended()
    {
        var id = await host.UploadAsync(Sample.Small.File, "iterations=1000", "threads=1", "no_bound=true");
        for (var sweep = 0; sweep < 3; sweep++)
        {
            // Storage keeps whole seconds.
            await Task.Delay(sweep == 2 ? 1100 : 0);
            await host.Account.UploadAsync($"other-{sweep}.vrp", Sample.Tiny.File);
            await host.RunAsync((await host.Intake.SubmitUploadAsync($"other-{sweep}.vrp", host))!.Job.Id);
            await host.Sweeper.RecoverAsync(host);
        }

        // The queue keeps its order: the job's own first step comes before those of the attempts.
        var first = await StallAsync(id, 0, nameof(SliceActivity), 0);
        await host.RunAsync(id, 1);
        release.SetResult();

        Assert.Equal((JobState.Completed, new JobStalls(Alarms: 3)), ((await first).State, (await first).Stalls));
    }

    [Fact]
    public async Task A_job_that_stands_still_after_every_resumption_ends_with_its_best_plan()
    {
        var id = await host.UploadAsync(Sample.Small.File, "iterations=1000", "threads=1", "no_bound=true");
        for (var attempt = 0; attempt < 3; attempt++)
        {
            await StallAsync(id, attempt, nameof(SliceActivity), 0);
            await host.Sweeper.RecoverAsync(host);
        }

        await host.RunAsync(id, 3);

        await AssertEndedEarlyAsync(id, "stood still again");
    }

    [Fact]
    public async Task A_job_that_no_worker_takes_up_again_ends_with_its_best_plan_or_with_an_error()
    {
        var id = await host.UploadAsync(Sample.Small.File, "iterations=1000", "threads=1", "no_bound=true");
        await StallAsync(id, 0, nameof(SliceActivity), 0);
        var unbegun = await host.Intake.SubmitAsync(new(Intake.JobInput.FromContent("a.vrp", Sample.Tiny.File)), host);

        for (var sweep = 0; sweep < 3; sweep++)
        {
            Assert.Empty(host.Events);
            await host.Sweeper.RecoverAsync(host);
        }

        await AssertEndedEarlyAsync(id, "no worker took it up");
        Assert.Equal(JobErrorKind.Internal, (await host.Jobs.FindAsync(unbegun.Job.Id))!.Error!.Kind);
    }

    [Fact]
    public async Task A_job_whose_orchestration_is_terminated_keeps_its_best_plan()
    {
        var id = await host.UploadAsync(Sample.Small.File, "iterations=1000", "threads=1", "no_bound=true");
        await StallAsync(id, 0, nameof(SliceActivity), 0);
        host.Terminate(id);

        await host.Sweeper.RecoverAsync(host);

        await AssertEndedEarlyAsync(id, "terminated");
    }

    [Theory]
    [InlineData(600, true)]
    [InlineData(0, false)]
    public async Task A_computation_is_a_sign_of_life_only_until_its_deadline(double seconds, bool isAlive)
    {
        var id = await host.UploadAsync(Sample.Small.File);
        var (begun, looks) = (new TaskCompletionSource(), new SemaphoreSlim(0));
        var step = host.Runner.RunAsync<object>("test", new(id), new BaselineInput(id, new(DateTime.UtcNow, seconds)), async run =>
        {
            run.DeadlineOf(new Budget(DateTime.UtcNow, seconds));
            await host.Sweeper.RecoverAsync(host);
            begun.SetResult();
            return await run.ComputeAsync<object>(() => release.Task.Wait(Timeout.Infinite), () => Task.FromResult(looks.Release()));
        });
        await begun.Task;
        await looks.WaitAsync();

        Assert.Equal(isAlive ? 0 : 1, (await host.Jobs.FindAsync(id))!.Stalls!.Unanswered);
        if (!isAlive)
        {
            // It would hold its worker's slot for ever.
            await host.Runner.EndEarlyAsync((await host.Jobs.FindAsync(id))!, "Given up.");
            Assert.Contains("does not stop", (await Assert.ThrowsAsync<TimeoutException>(() => step)).Message);
        }

        release.SetResult();
    }

    [Fact]
    public async Task A_real_worker_ends_the_jobs_of_the_first_release_whose_messages_are_lost()
    {
        await using var cluster = new Cluster(emulator.NewAccount());
        (cluster.Environment["Cvrp__StartGraceSeconds"], cluster.Environment["Cvrp__StallSeconds"]) = ("0.5", "4");
        foreach (var fixture in (string[])["copies.json", "search.json"])
        {
            var snapshot = AccountSnapshot.Load(Path.Combine(JobsInFlightTests.Fixtures, fixture));
            await (snapshot with { Queues = [] }).RestoreAsync(cluster.Account);
        }

        var open = await cluster.Account.ListAsync(Containers.Jobs, "open/");
        await cluster.StartWorkersAsync(1);

        var jobs = await Task.WhenAll(open.Select(mark => cluster.EndOfAsync(Path.GetFileName(mark.Name))));
        Assert.Equal([JobState.Completed, JobState.Completed], jobs.Select(job => job.State));
        Assert.All(jobs, job => Assert.Contains($"Job {job.Id} is resumed", cluster.Log));
    }

    // Returns, with the attempt's task, when so many activities of the kind have passed and one more has got stuck.
    private async Task<Task<JobRecord>> StallAsync(string id, int attempt, string step, int passed)
    {
        var (stuck, calls, running) = (new TaskCompletionSource(), 0, 0);
        host.Around = async (name, run) =>
        {
            if (name == step && Interlocked.Increment(ref calls) == passed + 1)
            {
                stuck.SetResult();
                await release.Task;
            }

            Interlocked.Increment(ref running);
            var output = await run();
            Interlocked.Decrement(ref running);
            return output;
        };
        var orchestration = host.RunAsync(id, attempt);
        await stuck.Task.WaitAsync(TimeSpan.FromMinutes(3));
        await Eventually.TrueAsync("the other lanes", () => Task.FromResult(Volatile.Read(ref running) == 0));
        return orchestration;
    }

    private async Task AssertEndedEarlyAsync(string id, string warning)
    {
        var job = (await host.Jobs.FindAsync(id))!;
        Assert.Equal(JobState.Completed, Assert.Single(host.Events, sent => sent.Id == id).State);
        Assert.Contains(warning, Assert.Single(Sample.Small.Checked(await host.Jobs.ReadPlanAsync(job)).Warnings));
        Assert.NotNull(await host.Jobs.ReadReportAsync(job));
    }
}
