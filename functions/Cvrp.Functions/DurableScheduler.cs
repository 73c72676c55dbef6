using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

/// <summary>Reaches the orchestrations through the client that the host binds to an invocation.</summary>
internal sealed class DurableScheduler(DurableTaskClient client) : IJobScheduler
{
    public Task StartAsync(string jobId, CancellationToken cancellation) => client.ScheduleNewOrchestrationInstanceAsync(
        PipelineTasks.Job, jobId, new StartOrchestrationOptions(jobId) { Version = PipelineTasks.Version }, cancellation);

    public async Task<OrchestrationPresence> FindAsync(string jobId, CancellationToken cancellation) =>
        await client.GetInstanceAsync(jobId, cancellation) switch
        {
            null => OrchestrationPresence.Missing,
            { IsCompleted: true } => OrchestrationPresence.Finished,
            _ => OrchestrationPresence.Active,
        };
}
