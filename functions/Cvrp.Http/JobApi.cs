using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;

namespace Cvrp.Http;

/// <summary>The routes of openapi.yaml, for both hosts. What they throw is for <see cref="Problems"/>.</summary>
internal sealed class JobApi(IJobService jobs, BodyLimit limit, PipelineSettings settings)
{
    public const string ReadingsRoute = "readings";
    public const string JobsRoute = "jobs";
    public const string JobRoute = "jobs/{id}";
    public const string PlanRoute = "jobs/{id}/plan";
    public const string ReportRoute = "jobs/{id}/report";
    public const string ChangesRoute = "jobs/{id}/changes";
    public const string CancelRoute = "jobs/{id}/cancel";

    public async Task<IResult> ReadAsync(HttpRequest request)
    {
        await limit.AdmitAsync(request);
        var asked = (await SubmitRequest.ReadAsync(request)).Checked(settings);
        var files = await jobs.OpenAsync(asked, request.HttpContext.RequestAborted);
        return Results.Json(FileReading.Of(files, asked.Options, settings), StoredJson.Compact);
    }

    public async Task<IResult> SubmitAsync(HttpRequest request)
    {
        await limit.AdmitAsync(request);
        return Answer(request, await jobs.SubmitAsync(await SubmitRequest.ReadAsync(request)));
    }

    public async Task<IResult> ChangeAsync(HttpRequest request, string id)
    {
        await limit.AdmitAsync(request);
        return await jobs.FindAsync(id, request.HttpContext.RequestAborted) switch
        {
            null => Problems.UnknownJob(id),
            { Plan: null } job => Problems.NoResult(job),
            _ => Answer(request, await jobs.ChangeAsync(await SubmitRequest.ReadChangeAsync(request, id))),
        };
    }

    public async Task<IResult> StatusAsync(HttpRequest request, string id) =>
        await jobs.FindAsync(id, request.HttpContext.RequestAborted) is { } job
            ? Status(request, job, StatusCodes.Status200OK)
            : Problems.UnknownJob(id);

    public Task<IResult> PlanAsync(HttpRequest request, string id) => PlanDownload.Of(request.Query) is { } download
        ? ResultAsync(request, id, jobs.ReadPlanAsync, async (job, plan) => download.Of(job, plan, await jobs.ReadInstanceAsync(job)))
        : ResultAsync(request, id, jobs.ReadPlanAsync, AsItIs("application/json"));

    public Task<IResult> ReportAsync(HttpRequest request, string id) =>
        ResultAsync(request, id, jobs.ReadReportAsync, AsItIs("text/html; charset=utf-8"));

    public async Task<IResult> CancelAsync(HttpRequest request, string id) =>
        await jobs.CancelAsync(id) is { } job ? Accepted(request, job) : Problems.UnknownJob(id);

    private static IResult Answer(HttpRequest request, Submission submission) =>
        submission.Outcome == SubmissionOutcome.KeyConflict ? Problems.KeyReused(submission.Job) : Accepted(request, submission.Job);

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

    private static Func<JobRecord, BinaryData, Task<IResult>> AsItIs(string contentType) =>
        (_, content) => Task.FromResult(Results.Bytes(content.ToMemory(), contentType));

    private async Task<IResult> ResultAsync(
        HttpRequest request,
        string id,
        Func<JobRecord, CancellationToken, Task<BinaryData?>> read,
        Func<JobRecord, BinaryData, Task<IResult>> answer)
    {
        if (await jobs.FindAsync(id, request.HttpContext.RequestAborted) is not { } job)
        {
            return Problems.UnknownJob(id);
        }

        request.HttpContext.Response.Headers["Cvrp-Final"] = job.HasEnded ? "true" : "false";
        return await read(job, request.HttpContext.RequestAborted) is { } content
            ? await answer(job, content)
            : Problems.NoResult(job);
    }
}
