namespace Cvrp.Pipeline.Intake;

/// <summary>A host's way to its orchestrations.</summary>
internal interface IJobScheduler
{
    /// <summary>
    /// Starts <see cref="PipelineTasks.Job"/> at <see cref="PipelineTasks.Version"/>, with the job id as instance id and
    /// input.
    /// </summary>
    Task StartAsync(string jobId, CancellationToken cancellation);

    Task<OrchestrationPresence> FindAsync(string jobId, CancellationToken cancellation);
}

internal enum OrchestrationPresence
{
    Missing,

    /// <summary>Pending, running or suspended.</summary>
    Active,

    /// <summary>Completed, failed or terminated.</summary>
    Finished,
}
