using Cvrp.Pipeline.Activities;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>How the orchestrators call their activities and each other.</summary>
internal static class Calls
{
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

    public static Task<JobPosition> DelegateAsync(this TaskOrchestrationContext context, string orchestrator, JobPosition job) =>
        context.CallSubOrchestratorAsync<JobPosition>(
            orchestrator, job, new SubOrchestrationOptions { InstanceId = $"{job.JobId}-{orchestrator}", Version = context.Version });
}
