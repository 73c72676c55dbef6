using Cvrp.Bounds;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Activities;

/// <summary>A job as one run of one activity sees it.</summary>
internal sealed class JobRun(JobRecord job, LoadedJob loaded, DateTime started, JobServices services) : IDisposable
{
    private static readonly TimeSpan WatchPause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly JobAttempt attempt = job.Holder;
    private double lastDeadline = Deadline.Now;

    /// <summary>The record as last seen.</summary>
    public JobRecord Job { get; private set; } = job;

    public LoadedJob Loaded => loaded;

    public RunBlobs Blobs { get; } = new(job.Holder, job.Stalls?.Origin ?? 0, loaded.RecentBlobs, services.Work);

    public SolveOptions Options => loaded.Options;

    public DateTime Started => started;

    /// <summary>The job's seconds so far.</summary>
    public double Elapsed => (DateTimeOffset.UtcNow - Job.Started)?.TotalSeconds ?? 0;

    /// <summary>The best cost and bound in the record, as the solver counts them.</summary>
    public Standing Standing => StandingOf(Job);

    private bool IsNeeded => !Job.HasEnded && Job.Holder == attempt;

    public static Standing StandingOf(JobRecord job) => new(
        job.SolverCost ?? job.Cost, (job.SolverBound ?? job.LowerBound) is { } bound ? new LowerBound(bound, job.BoundMethod ?? "") : null);

    /// <summary>Passes at the end of the budget, and as soon as the job is cancelled, has ended, or is good enough.</summary>
    public Deadline DeadlineOf(Budget budget)
    {
        var seconds = budget.SecondsLeft(DateTime.UtcNow);
        lastDeadline = Math.Max(lastDeadline, Deadline.Now + seconds);
        return Deadline.After(seconds, stop.Token);
    }

    public void Stop() => stop.Cancel();

    /// <summary>Computes on a thread of its own, and meanwhile follows the job's record.</summary>
    /// <param name="compute">Work that heeds a deadline from <see cref="DeadlineOf"/>.</param>
    /// <param name="meanwhile">Runs after each look at the record.</param>
    /// <exception cref="TimeoutException">The work heeds no deadline, and the job has gone on without it.</exception>
    public async Task<T> ComputeAsync<T>(Func<T> compute, Func<Task>? meanwhile = null)
    {
        Heed(Job);
        var computing = Task.Factory.StartNew(
            compute, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (await Task.WhenAny(computing, Task.Delay(WatchPause)) != computing)
        {
            if (!IsNeeded && Deadline.Now > lastDeadline + services.Settings.StallSeconds)
            {
                throw new TimeoutException("The computation does not stop, and is left behind. Restart this worker to end it.");
            }

            try
            {
                await WatchAsync();
                await (meanwhile?.Invoke() ?? Task.CompletedTask);
            }
            catch (Exception error) when (StorageFaults.IsPassing(error))
            {
                // Storage may be back by the time that there is a result to write.
            }
        }

        return await computing;
    }

    /// <summary>Changes nothing once another attempt has taken the job over.</summary>
    public async Task UpdateAsync(Func<JobRecord, JobRecord> change) => Heed(
        await services.Jobs.UpdateAsync(Job, latest => latest.Holder == attempt ? change(latest).Alive(services.Settings) : latest));

    /// <summary>The record at a stage. Without a time limit, the stage that takes longest stands for the whole job.</summary>
    public JobRecord At(JobRecord latest, string stage, double stageDone)
    {
        var isLongest = Options.Improve == (stage != Stage.Guesses);
        var done = Math.Max(Elapsed / Options.Seconds, isLongest ? stageDone : 0);
        return latest with { Stage = stage, Progress = Math.Round(Math.Clamp(done, latest.Progress, 1), 3) };
    }

    /// <summary>The record with the solver's cost, which users see with that of the direct loads.</summary>
    public JobRecord With(JobRecord latest, double? cost) =>
        latest with { Cost = cost + loaded.Problem.DirectCost, SolverCost = loaded.Problem.DirectCost == 0 ? null : cost };

    public JobRecord With(JobRecord latest, LowerBound bound) => latest with
    {
        LowerBound = bound.Plus(loaded.Problem.DirectCost).Value,
        SolverBound = loaded.Problem.DirectCost == 0 ? null : bound.Value,
        BoundMethod = bound.Method,
    };

    public async Task EndAsync(JobOutcome outcome) => Job = await services.Ending.EndAsync(Job, outcome);

    // A fault may leave a computation behind.
    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
    }

    // Work that is past its deadline is no sign of life.
    private async Task WatchAsync()
    {
        if (Deadline.Now < lastDeadline)
        {
            await UpdateAsync(latest => latest);
            await services.Pulse.BeatAsync();
        }
        else
        {
            Heed(await services.Jobs.FindAsync(Job.Id) ?? Job);
        }
    }

    private void Heed(JobRecord latest)
    {
        Job = latest;
        if (!IsNeeded || latest.CancelRequested || Standing.IsGoodEnough(Options))
        {
            Stop();
        }
    }
}
