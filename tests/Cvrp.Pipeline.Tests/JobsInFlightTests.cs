namespace Cvrp.Pipeline.Tests;

/// <summary>
/// Each fixture is what a killed worker of a release left in storage, as <c>bench upgrade --record</c> saved it: work blobs,
/// histories and messages. Every later worker must finish these jobs, so the fixtures never change.
/// </summary>
public sealed class JobsInFlightTests(Emulator emulator)
{
    internal static string Fixtures { get; } = Path.Combine(Repository.Root, "tests", "Cvrp.Pipeline.Tests", "Fixtures", "in-flight-1.0");

    [Fact]
    public async Task A_worker_finishes_the_jobs_that_version_1_0_left_at_each_stage()
    {
        await using var cluster = new Cluster(emulator.NewAccount());
        var snapshots = Directory.GetFiles(Fixtures).Select(AccountSnapshot.Load).ToList();
        await Task.WhenAll(snapshots.Select(snapshot => snapshot.RestoreAsync(cluster.Account)));

        cluster.Environment["Cvrp__StartGraceSeconds"] = "1";
        await cluster.StartWorkersAsync(1, "--slots", "4");

        List<string> stages = [];
        foreach (var blobs in snapshots.Select(snapshot => snapshot.Blobs))
        {
            var left = JobStore.Parse(new(blobs.Single(blob => blob.Key.EndsWith("/job.json", StringComparison.Ordinal)).Value));
            var job = await cluster.EndOfAsync(left.Id);
            var file = new BinaryData(blobs[$"work/{job.Id}/inputs/{job.Inputs!.Instance.Sha256}"]);
            Assert.True(job.State == JobState.Completed, cluster.Log);
            Assert.True(RandomInstance.IsSolvedBy(file, await cluster.Jobs.ReadPlanAsync(job), job.Options));
            Assert.Equal(job.Options.ContainsKey("split-oversized") ? new JobStalls(Alarms: 1, Holder: 1, Origin: 1) : null, job.Stalls);
            Assert.InRange(job.Cost!.Value, job.LowerBound ?? 1, (job.Stalls is null ? left.Cost : null) ?? double.MaxValue);
            Assert.Equal(job.Options.ContainsKey("no-bound"), job.LowerBound is null);
            stages.Add(left.Stage);
        }

        Assert.Equal([Stage.Bound, Stage.Guesses, Stage.Queued, Stage.Search], stages.Distinct().Order());
        Assert.DoesNotContain(" failed at ", cluster.Log, StringComparison.Ordinal);
    }
}
