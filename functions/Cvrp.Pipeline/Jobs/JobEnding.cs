using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Jobs;

/// <summary>
/// Ends a job. The first outcome to be stored is the job's for good, and every later call only repeats its delivery. So a
/// job has exactly one result, however often and in whatever order this is called.
/// </summary>
internal sealed class JobEnding(
    JobStore jobs, WorkStore work, UploadResults uploads, IEnumerable<IJobEvents> listeners, ILogger<JobEnding> logger)
{
    private static readonly WorkBlob<JobOutcome> Outcome = new("outcome");

    public Task<JobRecord> FailAsync(JobRecord job, JobError error) => EndAsync(job, JobOutcome.Of(job, error));

    public async Task<JobRecord> EndAsync(JobRecord job, JobOutcome outcome)
    {
        if (job.HasEnded)
        {
            await CloseIfOpenAsync(job);
            return job;
        }

        var now = DateTimeOffset.UtcNow;
        job = await PublishAsync(job, await work.KeepFirstAsync(job.Id, Outcome, outcome), now);

        // Of two that end a job at once, only one tells the world.
        if (job.Ended == now)
        {
            logger.Ended(job);
            await CloseAsync(job);
        }

        return job;
    }

    /// <summary>Sends the event of a job that has ended, if it is still owed.</summary>
    public async Task CloseIfOpenAsync(JobRecord job)
    {
        if (await jobs.IsOpenAsync(job.Id))
        {
            await CloseAsync(job);
        }
    }

    /// <summary>Until the event is sent, the job stays on the sweeper's list.</summary>
    public async Task CloseAsync(JobRecord job)
    {
        await Task.WhenAll(listeners.Select(listener => listener.SendAsync(job, CancellationToken.None)));
        await jobs.CloseAsync(job.Id);
    }

    private async Task<JobRecord> PublishAsync(JobRecord job, JobOutcome outcome, DateTimeOffset now)
    {
        var (result, report) = (new BinaryData(outcome.Result), outcome.Report is null ? null : new BinaryData(outcome.Report));
        await Task.WhenAll(
            jobs.WriteOnceAsync(JobStore.ResultOf(job.Id), result),
            report is null ? Task.CompletedTask : jobs.WriteOnceAsync(JobStore.ReportOf(job.Id), report));
        if (job.Upload is { } upload)
        {
            await uploads.PublishAsync(job with { Error = outcome.Error }, upload, result, report);
        }

        return await jobs.UpdateAsync(job, latest => outcome.AppliedTo(latest, now));
    }
}
