using System.Diagnostics;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Cli;

/// <summary>Waits for a job to end, and tells the user when something keeps it from ending.</summary>
internal sealed class JobFollower(ServiceClient service, JobRecord job)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan UsualPickUp = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan UsualSilence = TimeSpan.FromSeconds(60);

    private readonly Stopwatch sinceNews = Stopwatch.StartNew();
    private bool hasAskedForWorkers;

    /// <param name="interrupt">Cancels the job. The wait goes on until it has stored its best plan.</param>
    public async Task<JobRecord> WaitAsync(CancellationToken interrupt)
    {
        // The display would draw over a warning that the job waits for a worker.
        await FollowAsync(() => job.State != JobState.Queued || job.CancelRequested, null, interrupt);
        if (job.State == JobState.Queued)
        {
            return job with { Error = JobError.Cancelled };
        }

        return ProgressDisplay.IsWanted ? await ProgressDisplay.WhileAsync(ToEnd) : ToEnd(null);

        JobRecord ToEnd(IProgress<SolveProgress>? progress) =>
            FollowAsync(() => job.HasEnded, progress, interrupt).GetAwaiter().GetResult();
    }

    private async Task<JobRecord> FollowAsync(Func<bool> isDone, IProgress<SolveProgress>? progress, CancellationToken interrupt)
    {
        while (!isDone())
        {
            progress?.Report(new(job.Stage, job.Progress, job.Cost, job.LowerBound));
            await Task.Delay(Pause, CancellationToken.None);
            try
            {
                await RefreshAsync(cancel: interrupt.IsCancellationRequested);
                await WarnIfStuckAsync();
            }
            catch (Exception error) when (!interrupt.IsCancellationRequested && service.Account.Explain(error) is { } reason)
            {
                Warn($"{reason} The job is kept, and the wait goes on.");
            }
        }

        return job;
    }

    private async Task RefreshAsync(bool cancel)
    {
        var latest = await (cancel && !job.CancelRequested ? service.Jobs.CancelAsync(job.Id) : service.Jobs.FindAsync(job.Id))
            ?? throw new IOException($"Job {job.Id} is no longer at {service.Account.Address}.");
        if ((latest.Stage, latest.Progress) != (job.Stage, job.Progress))
        {
            sinceNews.Restart();
        }

        job = latest;
    }

    private async Task WarnIfStuckAsync()
    {
        if (job.State == JobState.Queued && sinceNews.Elapsed > UsualPickUp && !hasAskedForWorkers)
        {
            Warn(await service.Hub.IsPickedUpAsync(job.Id)
                ? "The workers are busy, and the job waits for its turn."
                : "No worker has picked up the job. It waits until 'cvrp worker' runs on this storage account.");
            hasAskedForWorkers = true;
        }
        else if (job.State == JobState.Running && sinceNews.Elapsed > UsualSilence)
        {
            Warn("The job has not moved for a minute. The workers are busy, or none is running.");
        }
    }

    private static void Warn(string warning) => CommandRunner.Warn([warning]);
}
