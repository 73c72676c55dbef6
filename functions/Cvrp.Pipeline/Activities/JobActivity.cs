using Cvrp.Pipeline.Jobs;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Activities;

/// <summary>A step of a job. It may run twice, even at once, and after the job has ended.</summary>
/// <param name="runner">What all steps share.</param>
/// <param name="kind">The step's name in the job record's list of workers.</param>
internal abstract class JobActivity<TInput, TResult>(JobRunner runner, string kind) : TaskActivity<TInput, Step<TResult>>
    where TInput : StepInput<TResult>
    where TResult : class
{
    public sealed override Task<Step<TResult>> RunAsync(TaskActivityContext context, TInput input) =>
        runner.RunAsync(kind, JobAttempt.Of(input.JobId, context.InstanceId), input, run => RunAsync(run, input));

    protected abstract Task<TResult?> RunAsync(JobRun run, TInput input);
}
