using System.Diagnostics;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Activities;

/// <summary>What the activities of all jobs share.</summary>
internal sealed record JobServices(JobStore Jobs, WorkStore Work, JobEnding Ending, ServicePulse Pulse, PipelineSettings Settings);

/// <summary>
/// The frame of every activity: it signs the job record, loads the job, logs, and turns a bad input into the job's answer.
/// </summary>
internal sealed class JobRunner(JobServices services, JobCache cache, ILogger<JobRunner> logger)
{
    /// <summary>
    /// More than the retries. An activity that kills its worker is never reported as failed, and would be delivered for ever.
    /// </summary>
    public const int MostStarts = 12;

    private static readonly ActivitySource Traces = new(PipelineTasks.TraceSource);

    public async Task<Step<T>> RunAsync<T>(string kind, JobAttempt attempt, StepInput<T> input, Func<JobRun, Task<T?>> step)
        where T : class
    {
        var (started, what) = (DateTime.UtcNow, input.Describe());
        using var span = Traces.StartActivity(kind)?.SetTag("cvrp.job", input.JobId).SetTag("cvrp.step", what);
        try
        {
            var (begun, isFirstOfKind) = await BeginAsync(kind, attempt, input);
            if (begun.Holder != attempt)
            {
                return new(0, MustStop: true, null);
            }

            var (job, result) = await AnswerAsync(begun, input, isFirstOfKind, started, step);
            if (job.HasEnded)
            {
                cache.Forget(job.Id);
            }

            var seconds = Math.Round((DateTime.UtcNow - started).TotalSeconds, 3);
            var isOver = job.HasEnded || job.Holder != attempt;
            logger.StepDone(job.Id, WorkerName.Current, what, seconds);
            return new(Math.Max(0, seconds), isOver || job.CancelRequested, isOver ? null : result);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error);

            // The storage client gathers its attempts, whose traces are alike.
            var cause = error is AggregateException { InnerExceptions: [.., var last] } ? last : error;
            logger.StepFailed(input.JobId, WorkerName.Current, what, cause);
            throw;
        }
    }

    /// <summary>Ends a job that cannot go on, with its best plan if it has one.</summary>
    /// <param name="job">Its latest record.</param>
    /// <param name="reason">A sentence for the plan's warnings, or for the error.</param>
    public async Task<JobRecord> EndEarlyAsync(JobRecord job, string reason)
    {
        try
        {
            if (job.Cost is not null)
            {
                using var run = new JobRun(job, await cache.GetAsync(job), DateTime.UtcNow, services);
                await run.PublishStoredAsync(job.Rounds, [$"{reason} This is its best plan up to then."]);
                return run.Job;
            }
        }
        catch (Exception error) when (!StorageFaults.IsPassing(error))
        {
            logger.StepFailed(job.Id, WorkerName.Current, "the publication of the best plan", error);
        }

        return await services.Ending.FailAsync(job, job.CancelRequested ? JobError.Cancelled : new(JobErrorKind.Internal, reason));
    }

    private static JobRecord Signed(JobRecord job, string kind)
    {
        var kinds = job.Workers.GetValueOrDefault(WorkerName.Current, []);
        return kinds.Contains(kind)
            ? job
            : job with { Workers = new Dictionary<string, string[]>(job.Workers) { [WorkerName.Current] = [.. kinds, kind] } };
    }

    private async Task<(JobRecord Job, bool IsFirstOfKind)> BeginAsync<T>(string kind, JobAttempt attempt, StepInput<T> input)
    {
        await services.Pulse.BeatAsync();
        var (isFirstOfKind, takesOver) = (false, false);
        var begun = await services.Jobs.UpdateAsync(input.JobId, latest =>
        {
            var job = latest.OfferedTo(attempt);
            (isFirstOfKind, takesOver) = (!job.Workers.Values.Any(kinds => kinds.Contains(kind)), job.Holder != latest.Holder);
            return job.Holder == attempt ? Signed(input.Begin(job), kind).Alive(services.Settings) : job;
        });
        if (takesOver)
        {
            logger.Resumed(begun.Id, begun.Stage);
        }

        return (begun, isFirstOfKind);
    }

    private async Task<(JobRecord Job, T? Result)> AnswerAsync<T>(
        JobRecord job, StepInput<T> input, bool isFirstOfKind, DateTime started, Func<JobRun, Task<T?>> step)
        where T : class
    {
        if (job.HasEnded)
        {
            // This may be the retry of a step that ended the job and could not send its event.
            await services.Ending.CloseIfOpenAsync(job);
            return (job, null);
        }

        if (input.Refusal(job) is { } refusal)
        {
            return (await services.Ending.FailAsync(job, refusal), null);
        }

        if (job.HasStalledTooOften())
        {
            return (await EndEarlyAsync(job, "The job stood still again each time that it was resumed."), null);
        }

        // The first step of its kind cannot be a repeat, so a short job counts next to nothing.
        if (!isFirstOfKind && !await services.Work.TryCountStartAsync(job.Id, input.Describe(), MostStarts))
        {
            throw new InvalidOperationException(
                $"The step was begun {MostStarts} times and is given up. If workers died at it, they may need more memory.");
        }

        try
        {
            using var run = new JobRun(job, await cache.GetAsync(job), started, services);
            if (OutdatedWork.IsIn(job, run.Loaded.Problem))
            {
                logger.BegunAnew(job.Id);
                await run.UpdateAsync(OutdatedWork.Discarded);
                return (run.Job, null);
            }

            var result = await step(run);
            return (run.Job, result);
        }
        catch (Exception error) when (JobError.Of(error) is { } answer)
        {
            return (await services.Ending.FailAsync(job, answer), null);
        }
    }
}
