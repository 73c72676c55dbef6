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

    public Task<JobRecord> FailAsync(JobRecord job, JobError error)
    {
        var document = new ErrorDocument(JobRecord.CurrentFormat, job.Id, UserText.Printable(job.Name), error);
        var state = error.Kind == JobErrorKind.Cancelled ? JobState.Cancelled : JobState.Failed;
        return EndAsync(job, new(state, BinaryData.FromObjectAsJson(document, StoredJson.Plain).ToArray()) { Error = error });
    }

    public async Task<JobRecord> EndAsync(JobRecord job, JobOutcome outcome)
    {
        if (!job.HasEnded)
        {
            job = await PublishAsync(job, await work.KeepFirstAsync(job.Id, Outcome, outcome));
        }

        await CloseAsync(job);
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

    // Until the event is sent, the job stays on the sweeper's list.
    private async Task CloseAsync(JobRecord job)
    {
        await Task.WhenAll(listeners.Select(listener => listener.SendAsync(job, CancellationToken.None)));
        await jobs.CloseAsync(job.Id);
    }

    private async Task<JobRecord> PublishAsync(JobRecord job, JobOutcome outcome)
    {
        var (result, report) = (new BinaryData(outcome.Result), outcome.Report is null ? null : new BinaryData(outcome.Report));
        await Task.WhenAll(
            jobs.WriteOnceAsync(JobStore.ResultOf(job.Id), result),
            report is null ? Task.CompletedTask : jobs.WriteOnceAsync(JobStore.ReportOf(job.Id), report));
        if (job.Upload is { } upload)
        {
            await uploads.PublishAsync(job with { Error = outcome.Error }, upload, result, report);
        }

        job = await jobs.UpdateAsync(job.Id, latest => Ended(latest, outcome));
        if (job.Error is { } error)
        {
            logger.EndedWithoutPlan(job.Id, error.Message);
        }
        else
        {
            logger.EndedWithPlan(job.Id, job.State, job.Cost);
        }

        return job;
    }

    private static JobRecord Ended(JobRecord job, JobOutcome outcome) => job with
    {
        State = outcome.State,
        Stage = Stage.Ended,
        Progress = 1,
        Cost = outcome.Cost,
        LowerBound = outcome.LowerBound,
        BoundMethod = outcome.BoundMethod,
        Plan = outcome.Error is null ? JobStore.ResultOf(job.Id) : null,
        Report = outcome.Report is null ? null : JobStore.ReportOf(job.Id),
        Error = outcome.Error,
        Ended = DateTimeOffset.UtcNow,
    };
}

/// <param name="State">How the job ended.</param>
/// <param name="Result">The JSON plan or the error document.</param>
internal sealed record JobOutcome(JobState State, byte[] Result)
{
    public byte[]? Report { get; init; }

    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    public string? BoundMethod { get; init; }

    public JobError? Error { get; init; }
}
