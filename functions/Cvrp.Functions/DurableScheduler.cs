using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

/// <summary>Reaches the orchestrations through the client that the host binds to an invocation.</summary>
internal sealed class DurableScheduler(DurableTaskClient client) : IJobScheduler
{
    public Task StartAsync(JobAttempt attempt, CancellationToken cancellation) => client.ScheduleNewOrchestrationInstanceAsync(
        PipelineTasks.Job,
        attempt.JobId,
        new StartOrchestrationOptions(attempt.InstanceId) { Version = PipelineTasks.Version },
        cancellation);

    public async Task<OrchestrationPresence> FindAsync(JobAttempt attempt, CancellationToken cancellation) =>
        await client.GetInstanceAsync(attempt.InstanceId, cancellation) switch
        {
            null => OrchestrationPresence.Missing,
            { IsCompleted: true } => OrchestrationPresence.Finished,
            _ => OrchestrationPresence.Active,
        };
}
