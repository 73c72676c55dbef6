using Azure;
using Cvrp.Bounds;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Activities;

/// <summary>A job as one run of one activity sees it.</summary>
internal sealed class JobRun(JobRecord job, LoadedJob loaded, DateTime started, JobStore jobs, WorkStore work, JobEnding ending)
    : IDisposable
{
    private static readonly TimeSpan WatchPause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();

    /// <summary>The record as last seen.</summary>
    public JobRecord Job { get; private set; } = job;

    public LoadedJob Loaded => loaded;

    public SolveOptions Options => loaded.Options;

    public DateTime Started => started;

    /// <summary>The job's seconds so far.</summary>
    public double Elapsed => (DateTimeOffset.UtcNow - Job.Started)?.TotalSeconds ?? 0;

    /// <summary>The best cost and bound in the record.</summary>
    public Standing Standing => new(Job.Cost, Job.LowerBound is { } bound ? new LowerBound(bound, Job.BoundMethod ?? "") : null);

    /// <summary>Passes at the end of the budget, and as soon as the job is cancelled, has ended, or is good enough.</summary>
    public Deadline DeadlineOf(Budget budget) => Deadline.After(budget.SecondsLeft(DateTime.UtcNow), stop.Token);

    public void Stop() => stop.Cancel();

    /// <summary>Computes on a thread of its own, and meanwhile follows the job's record.</summary>
    /// <param name="compute">Work that heeds a deadline from <see cref="DeadlineOf"/>.</param>
    /// <param name="meanwhile">Runs after each look at the record.</param>
    public async Task<T> ComputeAsync<T>(Func<T> compute, Func<Task>? meanwhile = null)
    {
        Heed(Job);
        var computing = Task.Factory.StartNew(
            compute, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (await Task.WhenAny(computing, Task.Delay(WatchPause)) != computing)
        {
            try
            {
                await UpdateAsync(latest => latest);
                await (meanwhile?.Invoke() ?? Task.CompletedTask);
            }
            catch (Exception error)
                when (error is RequestFailedException or AggregateException or IOException or OperationCanceledException)
            {
                // Storage may be back by the time that there is a result to write.
            }
        }

        return await computing;
    }

    public async Task UpdateAsync(Func<JobRecord, JobRecord> change) => Heed(await jobs.UpdateAsync(Job.Id, change));

    /// <summary>The record at a stage. Without a time limit, the stage that takes longest stands for the whole job.</summary>
    public JobRecord At(JobRecord latest, string stage, double stageDone)
    {
        var isLongest = Options.Improve == (stage != Stage.Guesses);
        var done = Math.Max(Elapsed / Options.Seconds, isLongest ? stageDone : 0);
        return latest with { Stage = stage, Progress = Math.Round(Math.Clamp(done, latest.Progress, 1), 3) };
    }

    public async Task EndAsync(JobOutcome outcome) => Job = await ending.EndAsync(Job, outcome);

    public Task<T> ReadAsync<T>(WorkBlob<T> blob)
        where T : class => work.ReadAsync(Job.Id, blob);

    public Task<T?> FindAsync<T>(WorkBlob<T> blob)
        where T : class => work.FindAsync(Job.Id, blob);

    public Task<T> KeepFirstAsync<T>(WorkBlob<T> blob, T value)
        where T : class => work.KeepFirstAsync(Job.Id, blob, value);

    /// <summary>Stores a plan for users to fetch, and returns its place as <c>container/blob</c>.</summary>
    public Task<string> KeepPlanAsync(int rounds, BinaryData json) => work.KeepPlanAsync(Job.Id, rounds, json);

    /// <summary>
    /// Hands in one lane's part. Whichever lane is last gets all parts in order, and joins them; the others get null. That
    /// spares each fan-out a further trip through the queues.
    /// </summary>
    public async Task<T[]?> GatherAsync<T>(string folder, Lane lane, T part)
        where T : class
    {
        if (lane.Count == 1)
        {
            return [part];
        }

        var kept = await KeepFirstAsync(PartOf(lane.Index), part);
        var parts = Enumerable.Range(0, lane.Count).Select(at => at == lane.Index ? Task.FromResult(kept) : ReadAsync(PartOf(at)));
        return await work.CountAsync(Job.Id, folder) < lane.Count ? null : await Task.WhenAll(parts);

        WorkBlob<T> PartOf(int index) => new($"{folder}/{index}");
    }

    public void Dispose() => stop.Dispose();

    private void Heed(JobRecord latest)
    {
        Job = latest;
        if (latest.HasEnded || latest.CancelRequested || Standing.IsGoodEnough(Options))
        {
            Stop();
        }
    }
}
