using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Http;

/// <summary>Where the API's jobs run: on the pipeline's workers, or in the server's own process.</summary>
internal interface IJobService
{
    /// <exception cref="InputException">The request is refused, and there is no job.</exception>
    /// <exception cref="ServiceBusyException">There is no room for the job now.</exception>
    Task<Submission> SubmitAsync(JobRequest request);

    /// <summary>Starts a job from another's instance and best plan.</summary>
    /// <inheritdoc cref="SubmitAsync"/>
    Task<Submission> ChangeAsync(ChangeRequest change);

    /// <summary>Null if there is no such job.</summary>
    Task<JobRecord?> FindAsync(string id, CancellationToken cancellation);

    /// <summary>Asks the job to end with its best plan so far. Null if there is no such job.</summary>
    Task<JobRecord?> CancelAsync(string id);

    /// <summary>The JSON plan, final or the best so far. Null if there is none.</summary>
    Task<BinaryData?> ReadPlanAsync(JobRecord job, CancellationToken cancellation);

    /// <summary>The files of a request, with the content of any blob that it names.</summary>
    /// <exception cref="InputException">A blob is missing, too large or not ours to read.</exception>
    Task<JobFiles> OpenAsync(JobRequest request, CancellationToken cancellation);

    /// <summary>What a job that has a plan was solved on.</summary>
    /// <exception cref="InputException">It is no longer kept.</exception>
    Task<Instance> ReadInstanceAsync(JobRecord job);

    /// <summary>Null unless the job has ended with a plan.</summary>
    Task<BinaryData?> ReadReportAsync(JobRecord job, CancellationToken cancellation);
}

/// <summary>The same request may be taken later.</summary>
internal sealed class ServiceBusyException(string message) : Exception(message);
