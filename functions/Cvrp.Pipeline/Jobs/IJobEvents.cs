namespace Cvrp.Pipeline.Jobs;

/// <summary>Tells the world that a job has ended.</summary>
internal interface IJobEvents
{
    /// <summary>Called at least once for each job, after its result is in place, and again for as long as it throws.</summary>
    Task SendAsync(JobRecord job, CancellationToken cancellation);
}
