using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace Cvrp.Http;

/// <summary>What a caller sees of a job. The stored record may change its shape; this may only grow.</summary>
internal sealed record JobStatus(
    string Id,
    string Name,
    JobState State,
    string Stage,
    double Progress,
    double? Cost,
    double? LowerBound,
    double? Gap,
    JobError? Error,
    bool CancelRequested,
    string? CorrelationId,
    string? Amends,
    DateTimeOffset Submitted,
    DateTimeOffset? Ended,
    string StatusUrl,
    string? PlanUrl,
    string? ReportUrl)
{
    public static JobStatus Of(JobRecord job, HttpRequest request)
    {
        var url = UrlOf(job, request);
        return new(
            job.Id, job.Name, job.State, job.Stage, job.Progress, job.Cost, job.LowerBound, job.Gap, job.Error, job.CancelRequested,
            job.CorrelationId, job.Amends, job.Submitted, job.Ended, url,
            job.Plan is null ? null : $"{url}/plan",
            job.Report is null ? null : $"{url}/report");
    }

    /// <summary>Without the function key, which would end up in the caller's logs.</summary>
    public static string UrlOf(JobRecord job, HttpRequest request) =>
        UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, $"/api/jobs/{job.Id}");
}
