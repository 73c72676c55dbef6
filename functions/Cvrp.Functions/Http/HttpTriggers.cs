using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions.Http;

/// <summary>The routes of openapi.yaml.</summary>
internal sealed class HttpTriggers(JobIntake intake, JobStore jobs)
{
    [Function(nameof(SubmitJob))]
    public async Task<IResult> SubmitJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "jobs")] HttpRequest request,
        [DurableClient] DurableTaskClient durable)
    {
        // Not cancelled when the caller hangs up: a job that is half started would wait for the sweeper.
        var (job, outcome) = await intake.SubmitAsync(await SubmitRequest.ReadAsync(request), new DurableScheduler(durable));
        return outcome == SubmissionOutcome.KeyConflict ? Problems.KeyReused(job) : Accepted(request, job);
    }

    [Function(nameof(GetJob))]
    public async Task<IResult> GetJob(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "jobs/{id}")] HttpRequest request, string id) =>
        await jobs.FindAsync(id) is { } job ? Status(request, job, StatusCodes.Status200OK) : Problems.UnknownJob(id);

    [Function(nameof(GetPlan))]
    public Task<IResult> GetPlan(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "jobs/{id}/plan")] HttpRequest request, string id) =>
        ResultAsync(request, id, jobs.ReadPlanAsync, "application/json");

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "jobs/{id}/report")] HttpRequest request, string id) =>
        ResultAsync(request, id, jobs.ReadReportAsync, "text/html; charset=utf-8");

    [Function(nameof(CancelJob))]
    public async Task<IResult> CancelJob(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "jobs/{id}/cancel")] HttpRequest request, string id) =>
        await jobs.CancelAsync(id) is { } job ? Accepted(request, job) : Problems.UnknownJob(id);

    private static IResult Accepted(HttpRequest request, JobRecord job)
    {
        request.HttpContext.Response.Headers.Location = JobStatus.UrlOf(job, request);
        return Status(request, job, StatusCodes.Status202Accepted);
    }

    private static IResult Status(HttpRequest request, JobRecord job, int code)
    {
        if (!job.HasEnded)
        {
            request.HttpContext.Response.Headers.RetryAfter = "2";
        }

        return Results.Json(JobStatus.Of(job, request), StoredJson.Readable, statusCode: code);
    }

    private async Task<IResult> ResultAsync(
        HttpRequest request, string id, Func<JobRecord, CancellationToken, Task<BinaryData?>> read, string contentType)
    {
        if (await jobs.FindAsync(id) is not { } job)
        {
            return Problems.UnknownJob(id);
        }

        request.HttpContext.Response.Headers["Cvrp-Final"] = job.HasEnded ? "true" : "false";
        return await read(job, request.HttpContext.RequestAborted) is { } content
            ? Results.Bytes(content.ToMemory(), contentType)
            : Problems.NoResult(job);
    }
}
