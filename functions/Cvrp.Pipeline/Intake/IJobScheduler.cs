using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Intake;

/// <summary>A host's way to its orchestrations.</summary>
internal interface IJobScheduler
{
    /// <summary>Starts <see cref="PipelineTasks.Job"/> at <see cref="PipelineTasks.Version"/>.</summary>
    Task StartAsync(JobAttempt attempt, CancellationToken cancellation);

    Task<OrchestrationPresence> FindAsync(JobAttempt attempt, CancellationToken cancellation);
}

internal enum OrchestrationPresence
{
    Missing,

    /// <summary>Pending, running or suspended.</summary>
    Active,

    /// <summary>Completed, failed or terminated.</summary>
    Finished,
}
