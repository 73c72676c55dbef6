using Cvrp.Pipeline;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Http;

/// <summary>The jobs of a storage account, which its workers run.</summary>
internal sealed class PipelineJobs(
    JobIntake intake, JobStore jobs, WorkStore work, InputFetcher fetcher, PipelineSettings settings, IJobScheduler scheduler) : IJobService
{
    // Not cancelled when the caller hangs up: a job that is half started would wait for the sweeper.
    public Task<Submission> SubmitAsync(JobRequest request) => intake.SubmitAsync(request, scheduler);

    public Task<Submission> ChangeAsync(ChangeRequest change) => intake.ChangeAsync(change, scheduler);

    public Task<JobRecord?> FindAsync(string id, CancellationToken cancellation) => jobs.FindAsync(id, cancellation);

    public Task<JobRecord?> CancelAsync(string id) => jobs.CancelAsync(id);

    public Task<BinaryData?> ReadPlanAsync(JobRecord job, CancellationToken cancellation) => jobs.ReadPlanAsync(job, cancellation);

    public Task<JobFiles> OpenAsync(JobRequest request, CancellationToken cancellation) =>
        request.OpenAsync(input => fetcher.FetchAsync(input, cancellation));

    public async Task<Instance> ReadInstanceAsync(JobRecord job)
    {
        var files = await work.ReadFilesAsync(job, settings);
        return files.Load(job.Options, settings, await StoredRoads.FindAsync(work, settings, job.Id)).Instance;
    }

    public Task<BinaryData?> ReadReportAsync(JobRecord job, CancellationToken cancellation) => jobs.ReadReportAsync(job, cancellation);
}
