using Cvrp.Pipeline.Activities;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>How the orchestrators call their activities and each other.</summary>
internal static class Calls
{
    // A sub-orchestration costs two more trips through the queues, but keeps the job's history short. A default job needs none.
    private const int MostLanesInJobHistory = 16;

    /// <summary>A bad input is an activity's answer and not an exception, so only faults are retried: for two minutes.</summary>
    public static TaskOptions Retried { get; } = TaskOptions.FromRetryPolicy(
        new(maxNumberOfAttempts: 8, firstRetryInterval: TimeSpan.FromSeconds(1), backoffCoefficient: 2));

    public static Task<Step<T>> CallAsync<T>(this TaskOrchestrationContext context, string activity, StepInput<T> input)
        where T : class => context.CallActivityAsync<Step<T>>(activity, input, Retried);

    public static Task<Step<T>[]> FanOutAsync<T>(
        this TaskOrchestrationContext context, string activity, int count, Func<Lane, StepInput<T>> input)
        where T : class =>
            Task.WhenAll(Enumerable.Range(0, count).Select(index => context.CallAsync(activity, input(new(index, count)))));

    /// <summary>The last activity of a fan-out to finish joins the results. Null if the job ended meanwhile.</summary>
    public static T? Joined<T>(this Step<T>[] steps)
        where T : class => steps.Select(step => step.Result).FirstOrDefault(result => result is not null);

    public static bool IsFirstVersion(this TaskOrchestrationContext context) => context.Version == PipelineTasks.FirstVersion;

    /// <summary>Takes the first steps of a stage here, and leaves any others to the stage's own orchestrator.</summary>
    public static async Task<JobPosition> RepeatAsync(
        this TaskOrchestrationContext context,
        JobPosition job,
        Func<JobPosition, DateTime, bool> hasStep,
        Func<TaskOrchestrationContext, JobPosition, Task<JobPosition>> step,
        string orchestrator)
    {
        for (var lanes = job.Options.ThreadCount; hasStep(job, context.CurrentUtcDateTime); lanes += job.Options.ThreadCount)
        {
            if (lanes > MostLanesInJobHistory || context.IsFirstVersion())
            {
                return await context.DelegateAsync(orchestrator, job);
            }

            job = await step(context, job);
        }

        return job;
    }

    public static Task<JobPosition> DelegateAsync(this TaskOrchestrationContext context, string orchestrator, JobPosition job) =>
        context.CallSubOrchestratorAsync<JobPosition>(
            orchestrator,
            job,
            new SubOrchestrationOptions { InstanceId = $"{context.InstanceId}-{orchestrator}", Version = context.Version });
}
