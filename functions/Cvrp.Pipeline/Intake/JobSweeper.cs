using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Intake;

/// <summary>
/// Finishes what a crash left half done, sees to jobs that stand still, and deletes old work blobs. Each host runs it on a timer.
/// </summary>
internal sealed class JobSweeper(JobServices services, JobIntake intake, JobRunner runner, ILogger<JobSweeper> logger)
{
    private static readonly TimeSpan LongestClaim = TimeSpan.FromHours(1);

    private readonly JobStore jobs = services.Jobs;
    private readonly PipelineSettings settings = services.Settings;

    public async Task RecoverAsync(IJobScheduler scheduler, CancellationToken cancellation = default)
    {
        await jobs.CreateContainersAsync(cancellation);
        var settled = DateTimeOffset.UtcNow.AddSeconds(-settings.StartGraceSeconds);
        await foreach (var open in jobs.ListOpenAsync(cancellation).Where(open => open.Touched < settled))
        {
            try
            {
                if (await jobs.FindAsync(open.Id, cancellation) is not { } job)
                {
                    await ForgetIfOldAsync(open);
                }
                else if (job.Written < settled)
                {
                    await RecoverAsync(open, job, scheduler, cancellation);
                }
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
        await services.Work.ExpireAsync(DateTimeOffset.UtcNow.AddDays(-settings.WorkRetentionDays), open, cancellation);
    }

    // The intake died before its claim, so its caller got no answer and asks again.
    private Task ForgetIfOldAsync(OpenJob open) =>
        DateTimeOffset.UtcNow - open.Touched > LongestClaim ? jobs.CloseAsync(open.Id) : Task.CompletedTask;

    private async Task RecoverAsync(OpenJob open, JobRecord job, IJobScheduler scheduler, CancellationToken cancellation)
    {
        var presence = job.HasEnded ? OrchestrationPresence.Finished : await scheduler.FindAsync(job.Holder, cancellation);
        if (presence == OrchestrationPresence.Active)
        {
            await (job.NeedsAlarm(settings) ? RaiseAlarmAsync(job, scheduler, cancellation) : Task.CompletedTask);
            return;
        }

        // An orchestration also finishes when it has just ended its job, or has lost it to another.
        if ((await jobs.FindAsync(job.Id, cancellation))?.Version != job.Version || !await jobs.TryTouchAsync(open))
        {
            return;
        }

        if (job.HasEnded)
        {
            await services.Ending.CloseAsync(job);
        }
        else if (presence == OrchestrationPresence.Finished)
        {
            await runner.EndEarlyAsync(job, "The job's orchestration failed or was terminated. The workers' logs have the cause.");
        }
        else
        {
            logger.StartingLate(job.Id);
            await intake.LaunchAsync(job, scheduler, cancellation);
        }
    }

    private async Task RaiseAlarmAsync(JobRecord job, IJobScheduler scheduler, CancellationToken cancellation)
    {
        if (job.HasAlarmsUnanswered() && !await services.Pulse.HasBeatenSinceAsync(job.Written, cancellation))
        {
            await runner.EndEarlyAsync(job, "The job stood still, and no worker took it up again.");
        }
        else if (await jobs.TryReplaceAsync(job.Alarmed()) is { Stalls.Alarms: var number })
        {
            logger.StandsStill(job.Id, job.Stage, job.Written);
            await scheduler.StartAsync(new(job.Id, number), cancellation);
        }
    }
}
