using Cvrp.Pipeline.Intake;

namespace Cvrp.Pipeline.Tests;

/// <summary>
/// Real workers that die. The job is fixed by its iterations, so it must end with the routes of an undisturbed run.
/// </summary>
public sealed class CrashTests(Emulator emulator)
{
    private static readonly string[] Worker = ["--slots", "1", "--lease", "8"];
    private static readonly string[] Options = ["iterations=150000", "threads=2", "no_bound=true", "algorithm=itp"];
    private static readonly Lazy<string> Undisturbed = new(() => Sample.RoutesOf(Sample.Large.SolveEmbedded(Options)));

    [Fact]
    public async Task Another_worker_finishes_the_job_of_one_that_is_killed()
    {
        await using var cluster = new Cluster(emulator.NewAccount());
        var first = await cluster.StartWorkersAsync(1, Worker);
        var id = await StartJobAsync(cluster);

        // The first worker holds every partition and the running slice, so the second has to take over both.
        var second = cluster.StartWorkersAsync(1, Worker);
        await first[0].KillAsync();
        Assert.False((await cluster.Jobs.FindAsync(id))!.HasEnded);
        await second;

        Assert.Equal(2, (await AssertUndisturbedAsync(cluster, id)).Workers.Count);
    }

    [Fact]
    public async Task The_job_survives_a_restart_of_all_workers()
    {
        await using var cluster = new Cluster(emulator.NewAccount());
        var workers = await cluster.StartWorkersAsync(2, Worker);
        var id = await StartJobAsync(cluster);

        await Task.WhenAll(workers.Select(worker => worker.KillAsync()));
        Assert.False((await cluster.Jobs.FindAsync(id))!.HasEnded);
        await cluster.StartWorkersAsync(2, Worker);

        await AssertUndisturbedAsync(cluster, id);
    }

    [Fact]
    public async Task A_lone_worker_finishes_the_job_after_storage_was_stopped_and_started_again()
    {
        await using var azurite = await Azurite.StartAsync(keepsData: true);
        await using var cluster = new Cluster(azurite.NewAccount());
        var worker = (await cluster.StartWorkersAsync(1, Worker))[0];
        var id = await StartJobAsync(cluster);

        await azurite.StopAsync();
        Assert.True(await worker.PrintsAsync("Cannot reach the storage account"));

        // Long enough for the running activity to fail, and for its failure to find no queue.
        await Task.Delay(TimeSpan.FromSeconds(10));
        Assert.DoesNotContain($"Job {id} ended", worker.Output, StringComparison.Ordinal);
        await azurite.ResumeAsync();

        await AssertUndisturbedAsync(cluster, id);
        Assert.DoesNotContain(
            cluster.Account.ConnectionString.Split(';')[2]["AccountKey=".Length..], cluster.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_that_was_claimed_and_never_started_is_started_by_the_workers()
    {
        await using var cluster = new Cluster(emulator.NewAccount()) { Environment = { ["Cvrp__StartGraceSeconds"] = "1" } };
        var id = await cluster.Account.UploadAsync(Sample.Name, Sample.Tiny.File);
        await Assert.ThrowsAsync<IOException>(
            () => new DirectHost(cluster.Account).Intake.SubmitUploadAsync(Sample.Name, new Crash()));

        var worker = (await cluster.StartWorkersAsync(1))[0];

        await cluster.EndOfAsync(id);
        await Sample.Tiny.OnlyResultAsync(cluster.Account, id);
        Assert.True(await worker.PrintsAsync($"Job {id} was claimed but never started"));
    }

    private static async Task<string> StartJobAsync(Cluster cluster)
    {
        var id = await cluster.Account.UploadAsync(Sample.Name, Sample.Large.File, Options);
        await cluster.WaitAsync(id, job => job.Rounds > 0);
        return id;
    }

    private static async Task<JobRecord> AssertUndisturbedAsync(Cluster cluster, string id)
    {
        var job = await cluster.EndOfAsync(id);
        Assert.Equal(Undisturbed.Value, Sample.RoutesOf(await Sample.Large.OnlyResultAsync(cluster.Account, id)));
        return job;
    }

    private sealed class Crash : IJobScheduler
    {
        public Task StartAsync(JobAttempt attempt, CancellationToken cancellation) => throw new IOException("The process dies here.");

        public Task<OrchestrationPresence> FindAsync(JobAttempt attempt, CancellationToken cancellation) =>
            throw new NotSupportedException();
    }
}
