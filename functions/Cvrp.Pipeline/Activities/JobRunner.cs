using System.Diagnostics;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Activities;

/// <summary>
/// The frame of every activity: it signs the job record, loads the job, logs, and turns a bad input into the job's answer.
/// </summary>
internal sealed class JobRunner(JobStore jobs, WorkStore work, JobEnding ending, JobCache cache, ILogger<JobRunner> logger)
{
    /// <summary>
    /// More than the retries. An activity that kills its worker is never reported as failed, and would be delivered for ever.
    /// </summary>
    public const int MostStarts = 12;

    private static readonly ActivitySource Traces = new(PipelineTasks.TraceSource);

    public async Task<Step<T>> RunAsync<T>(string kind, StepInput<T> input, Func<JobRun, Task<T?>> step)
        where T : class
    {
        var (started, what) = (DateTime.UtcNow, input.Describe());
        using var span = Traces.StartActivity(kind)?.SetTag("cvrp.job", input.JobId).SetTag("cvrp.step", what);
        try
        {
            var begun = await jobs.UpdateAsync(input.JobId, job => Signed(input.Begin(job), kind));
            var (job, result) = await AnswerAsync(begun, input, started, step);
            if (job.HasEnded)
            {
                cache.Forget(job.Id);
            }

            var seconds = Math.Round((DateTime.UtcNow - started).TotalSeconds, 3);
            logger.StepDone(job.Id, WorkerName.Current, what, seconds);
            return new(Math.Max(0, seconds), job.HasEnded || job.CancelRequested, job.HasEnded ? null : result);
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

    private static JobRecord Signed(JobRecord job, string kind)
    {
        var kinds = job.Workers.GetValueOrDefault(WorkerName.Current, []);
        return kinds.Contains(kind)
            ? job
            : job with { Workers = new Dictionary<string, string[]>(job.Workers) { [WorkerName.Current] = [.. kinds, kind] } };
    }

    private async Task<(JobRecord Job, T? Result)> AnswerAsync<T>(
        JobRecord job, StepInput<T> input, DateTime started, Func<JobRun, Task<T?>> step)
        where T : class
    {
        if (job.HasEnded)
        {
            // This may be the retry of a step that ended the job and could not send its event.
            await ending.CloseIfOpenAsync(job);
            return (job, null);
        }

        if (input.Refusal(job) is { } refusal)
        {
            return (await ending.FailAsync(job, refusal), null);
        }

        if (!await work.TryCountStartAsync(job.Id, input.Describe(), MostStarts))
        {
            throw new InvalidOperationException(
                $"The step was begun {MostStarts} times and is given up. If workers died at it, they may need more memory.");
        }

        try
        {
            using var run = new JobRun(job, await cache.GetAsync(job), started, jobs, work, ending);
            var result = await step(run);
            return (run.Job, result);
        }
        catch (Exception error) when (JobError.Of(error) is { } answer)
        {
            var wasInterrupted = job.CancelRequested && answer.Kind == JobErrorKind.NotFound;
            return (await ending.FailAsync(job, wasInterrupted ? JobError.Cancelled : answer), null);
        }
    }
}
