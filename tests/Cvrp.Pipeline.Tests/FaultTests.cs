using Azure.Storage.Blobs.Specialized;
using Cvrp.Pipeline.Activities;

namespace Cvrp.Pipeline.Tests;

public sealed class FaultTests(Emulator emulator)
{
    private static readonly string[] Quick = ["iterations=2000", "threads=2", "no_bound=true"];

    private readonly DirectHost host = new(emulator.NewAccount(), new() { StartGraceSeconds = 0.001 });

    [Theory]
    [InlineData(true, "time_limit=2")]
    [InlineData(false, "time_limit=2")]
    [InlineData(true, "no_improve=true", "no_bound=true")]
    public async Task Every_activity_run_twice_still_gives_one_result(bool atOnce, params string[] options)
    {
        host.Around = async (_, run) =>
        {
            var first = run();
            await (atOnce ? Task.CompletedTask : first);
            return (await Task.WhenAll(first, run()))[1];
        };

        var job = await host.SolveAsync(Sample.Large.File, [.. options, "threads=3"]);

        var plan = await Sample.Large.OnlyResultAsync(host.Account, job.Id);
        Assert.Equal(
            (JobState.Completed, plan.Cost), Assert.Single(host.Events.Select(sent => (sent.State, sent.Cost)).Distinct()));
        Assert.All(plan.Candidates, candidate => Assert.False(candidate.Tried > candidate.Guesses || candidate.Cost < plan.Cost));
    }

    [Fact]
    public async Task Activities_that_run_again_after_the_end_change_nothing()
    {
        List<Func<Task<string>>> runs = [];
        host.Around = (_, run) =>
        {
            runs.Add(run);
            return run();
        };
        var job = await host.SolveAsync(Sample.Small.File, Quick);
        var before = await VersionsAsync();

        await Task.WhenAll(runs.Select(run => run()));

        Assert.Equal(before, await VersionsAsync());
        Assert.Equal(job.Id, Assert.Single(host.Events).Id);

        async Task<List<string>> VersionsAsync()
        {
            var containers = await Task.WhenAll(Containers.All.Select(name => host.Account.ListAsync(name)));
            return [.. containers.SelectMany(blobs => blobs).Select(blob => $"{blob.Name} {blob.Properties.ETag}")];
        }
    }

    [Fact]
    public async Task Passing_faults_are_retried_and_leave_the_routes_as_they_were()
    {
        host.Around = (name, run) =>
            host.Attempts.Count(other => other == name) <= 2 ? throw new IOException("A passing fault.") : run();

        var job = await host.SolveAsync(Sample.Small.File, Quick);

        Assert.Equal(
            Sample.RoutesOf(Sample.Small.SolveEmbedded(Quick)),
            Sample.RoutesOf(await Sample.Small.OnlyResultAsync(host.Account, job.Id)));
    }

    [Theory]
    [InlineData(nameof(PrepareActivity))]
    [InlineData(nameof(SliceActivity))]
    [InlineData(nameof(ConcludeActivity))]
    public async Task A_lasting_fault_ends_in_an_error_document_without_the_faults_details(string failing)
    {
        host.Around = (name, run) => name == failing ? throw new IOException("AccountKey=secret") : run();

        var job = await host.SolveAsync(Sample.Small.File, Quick);

        var document = await host.Account.ReadAsync($"plans/{Sample.Name}.json");
        Assert.Equal(job.Error, document.ToObjectFromJson<ErrorDocument>(StoredJson.Readable)!.Error);
        Assert.Equal((JobState.Failed, JobErrorKind.Internal, null), (Assert.Single(host.Events).State, job.Error!.Kind, job.Plan));
        Assert.DoesNotContain("secret", document.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("the preparation", JobRunner.MostStarts - 1, nameof(JobState.Completed), true)]
    [InlineData("the preparation", JobRunner.MostStarts, nameof(JobState.Failed), false)]
    [InlineData("slice 1 of 1 in round 1", JobRunner.MostStarts, nameof(JobState.Failed), false)]
    [InlineData("the lower bound", JobRunner.MostStarts, nameof(JobState.Completed), false)]
    public async Task A_step_that_has_killed_worker_after_worker_is_given_up(string step, int deaths, string state, bool hasBound)
    {
        var id = await host.UploadAsync(Sample.Small.File, "iterations=2000", "threads=1", "algorithm=itp");
        await host.Jobs.UpdateAsync(
            id, job => job with { Workers = new Dictionary<string, string[]> { ["dead"] = ["prepare", "search", "bound"] } });
        for (var death = 0; death < deaths; death++)
        {
            Assert.True(await new WorkStore(host.Account.Blobs).TryCountStartAsync(id, step, JobRunner.MostStarts));
        }

        var ended = await host.RunAsync(id);

        Assert.Equal((state, hasBound), (ended.State.ToString(), ended.LowerBound is not null));
    }

    [Fact]
    public async Task A_lease_on_the_earlier_result_holds_up_no_worker_and_the_plan_follows_its_release()
    {
        await host.SolveAsync(new("no instance"));
        var lease = host.Account.Blob($"plans/{Sample.Name}.json").GetBlobLeaseClient();
        await lease.AcquireAsync(BlobLeaseClient.InfiniteLeaseDuration);
        var id = await host.UploadAsync(Sample.Tiny.File);
        await Assert.ThrowsAsync<Microsoft.DurableTask.TaskFailedException>(
            () => host.RunAsync(id).WaitAsync(TimeSpan.FromMinutes(3)));

        await lease.ReleaseAsync();
        await host.Sweeper.RecoverAsync(host);

        Sample.Tiny.Checked(await host.Account.ReadAsync($"plans/{Sample.Name}.json"));
    }

    [Fact]
    public async Task A_failed_bound_costs_the_proof_and_not_the_plan()
    {
        host.Around = (name, run) => name == nameof(BoundActivity) ? throw new IOException("No solver.") : run();

        var job = await host.SolveAsync(Sample.Small.File, "iterations=2000");

        var plan = await Sample.Small.OnlyResultAsync(host.Account, job.Id);
        Assert.Null(plan.LowerBound);
        Assert.Contains(plan.Warnings, warning => warning.Contains("lower bound failed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("capacity=100", "DEMAND_SECTION", "DEMAND_SECTION\noops", nameof(JobErrorKind.Input))]
    [InlineData("vehicles=1", "EOF", "EOF", nameof(JobErrorKind.Impossible))]
    public async Task A_bad_input_is_answered_and_not_retried(string option, string part, string replacement, string kind)
    {
        var job = await host.SolveAsync(
            new(Sample.Small.File.ToString().Replace(part, replacement, StringComparison.Ordinal)), option);

        Assert.Equal(kind, Assert.Single(host.Events).Error!.Kind.ToString());
        Assert.Equal(JobState.Failed, job.State);
        Assert.Equal([nameof(PrepareActivity)], host.Attempts);
    }

    [Fact]
    public async Task An_event_that_outlasts_all_retries_is_sent_by_the_sweeper_and_the_plan_stands()
    {
        host.IsBusDown = true;
        var id = await host.UploadAsync(Sample.Tiny.File);
        await Assert.ThrowsAsync<Microsoft.DurableTask.TaskFailedException>(() => host.RunAsync(id));

        host.IsBusDown = false;
        await host.Sweeper.RecoverAsync(host);

        Assert.Equal(JobState.Completed, Assert.Single(host.Events).State);
        await Sample.Tiny.OnlyResultAsync(host.Account, id);
    }

    [Fact]
    public async Task The_sweeper_leaves_a_waiting_job_alone_and_ends_one_whose_orchestration_died()
    {
        var id = await host.UploadAsync(Sample.Tiny.File);
        await host.Sweeper.RecoverAsync(host);
        Assert.Equal((1, JobState.Queued), (host.Starts.Count, (await host.Jobs.FindAsync(id))!.State));

        host.Around = (_, _) => throw new IOException("Nothing works.");
        await Assert.ThrowsAsync<Microsoft.DurableTask.TaskFailedException>(() => host.RunAsync(id));
        await host.Sweeper.RecoverAsync(host);

        Assert.Equal(JobErrorKind.Internal, Assert.Single(host.Events).Error!.Kind);
    }

    [Fact]
    public async Task Work_blobs_expire_but_not_those_of_an_open_job_and_no_result()
    {
        var ended = await host.SolveAsync(Sample.Tiny.File);
        var open = await host.UploadAsync(Sample.Small.File);
        await host.Sweeper.ExpireAsync();
        Assert.NotEmpty(await host.Account.ListAsync(Containers.Work, ended.Id));

        await new DirectHost(host.Account, new() { WorkRetentionDays = 1e-9 }).Sweeper.ExpireAsync();

        Assert.Empty(await host.Account.ListAsync(Containers.Work, ended.Id));
        Assert.NotEmpty(await host.Account.ListAsync(Containers.Work, open));
        Sample.Tiny.Checked(await host.Jobs.ReadPlanAsync(ended));
    }
}
