using Cvrp.Pipeline.Jobs;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Activities;

/// <param name="JobId">The job.</param>
/// <param name="Rounds">The rounds of search that are done.</param>
/// <param name="HasBoundFailed">Whether the lower bound failed at every attempt.</param>
/// <param name="IsCapped">Whether the operator's limit ended a job that has no time limit of its own.</param>
internal sealed record PublishInput(string JobId, int Rounds, bool HasBoundFailed, bool IsCapped) : StepInput<object>(JobId)
{
    public override string Describe() => "the publication";
}

/// <summary>Checks the plan, writes it with its report, and sends the event.</summary>
internal sealed class PublishActivity(JobRunner runner) : JobActivity<PublishInput, object>(runner, "publish")
{
    protected override async Task<object?> RunAsync(JobRun run, PublishInput input)
    {
        string?[] warnings =
        [
            input.HasBoundFailed ? "The lower bound failed before its end. The workers' logs have the cause." : null,
            input.IsCapped ? JobOutcome.CappedWarning : null,
        ];
        await run.PublishStoredAsync(input.Rounds, warnings.OfType<string>());
        return null;
    }
}

internal sealed record FailInput(string JobId, string Task);

/// <summary>Ends a job whose retries are used up. It loads nothing, because loading may be what fails.</summary>
internal sealed class FailActivity(JobStore jobs, JobEnding ending) : TaskActivity<FailInput, object?>
{
    public override async Task<object?> RunAsync(TaskActivityContext context, FailInput input)
    {
        if (await jobs.FindAsync(input.JobId) is { } job && job.Holder == JobAttempt.Of(job.Id, context.InstanceId))
        {
            await ending.FailAsync(
                job, new(JobErrorKind.Internal, $"{input.Task} failed at every attempt. The workers' logs have the cause."));
        }

        return null;
    }
}
