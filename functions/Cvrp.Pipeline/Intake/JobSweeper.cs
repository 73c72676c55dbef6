using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Intake;

/// <summary>Finishes what a crash left half done, and deletes old work blobs. Each host runs it on a timer.</summary>
internal sealed class JobSweeper(
    JobStore jobs, WorkStore work, JobIntake intake, JobEnding ending, PipelineSettings settings, ILogger<JobSweeper> logger)
{
    private static readonly TimeSpan LongestClaim = TimeSpan.FromHours(1);

    private static readonly JobError Abandoned = new(
        JobErrorKind.Internal, "The job's orchestration failed or was terminated. The workers' logs have the cause.");

    /// <summary>Starts the jobs that were claimed and never started, and ends those whose orchestration died.</summary>
    public async Task RecoverAsync(IJobScheduler scheduler, CancellationToken cancellation = default)
    {
        await jobs.CreateContainersAsync(cancellation);
        var settled = DateTimeOffset.UtcNow.AddSeconds(-settings.StartGraceSeconds);
        await foreach (var open in jobs.ListOpenAsync(cancellation).Where(open => open.Touched < settled))
        {
            try
            {
                await RecoverAsync(open, scheduler, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                logger.RecoveryFailed(open.Id, error);
            }
        }
    }

    /// <summary>Deletes the work blobs that are past their retention, unless their job is still open.</summary>
    public async Task ExpireAsync(CancellationToken cancellation = default)
    {
        await jobs.CreateContainersAsync(cancellation);
        var open = await jobs.ListOpenAsync(cancellation).Select(job => job.Id).ToHashSetAsync(cancellationToken: cancellation);
        await work.ExpireAsync(DateTimeOffset.UtcNow.AddDays(-settings.WorkRetentionDays), open, cancellation);
    }

    private async Task RecoverAsync(OpenJob open, IJobScheduler scheduler, CancellationToken cancellation)
    {
        var presence = await scheduler.FindAsync(open.Id, cancellation);
        if (presence == OrchestrationPresence.Active)
        {
            return;
        }

        if (await jobs.FindAsync(open.Id, cancellation) is not { } job)
        {
            // The intake died before its claim, so its caller got no answer and asks again.
            if (DateTimeOffset.UtcNow - open.Touched > LongestClaim)
            {
                await jobs.CloseAsync(open.Id);
            }
        }
        else if (await jobs.TryTouchAsync(open))
        {
            await ResumeAsync(job, presence, scheduler, cancellation);
        }
    }

    private Task ResumeAsync(JobRecord job, OrchestrationPresence presence, IJobScheduler scheduler, CancellationToken cancellation)
    {
        if (job.HasEnded || presence == OrchestrationPresence.Finished)
        {
            return ending.FailAsync(job, Abandoned);
        }

        logger.StartingLate(job.Id);
        return intake.LaunchAsync(job, scheduler, cancellation);
    }
}
