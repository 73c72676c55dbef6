using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Cvrp.Functions.Http;

/// <summary>Every error of the HTTP API, as problem+json with a <c>code</c> for programs to test.</summary>
internal static class Problems
{
    public static IResult BadRequest(string detail) => Of(Status400BadRequest, "bad-request", detail);

    public static IResult UnknownJob(string id) => Of(Status404NotFound, "unknown-job", $"There is no job {UserText.Quote(id)}.");

    public static IResult NoResult(JobRecord job) => job.HasEnded
        ? Of(Status422UnprocessableEntity, "no-result", job.Error?.Message ?? $"Job {job.Id} has no such result.")
        : Of(Status409Conflict, "not-ready", $"Job {job.Id} does not have this result yet. Its stage is '{job.Stage}'.");

    public static IResult TooLarge(string detail) => Of(Status413PayloadTooLarge, "too-large", detail);

    public static IResult KeyReused(JobRecord earlier) =>
        Of(Status422UnprocessableEntity, "key-reused", $"Job {earlier.Id} came from another request with this Idempotency-Key.");

    public static IResult Fault(string invocationId) => Of(
        Status500InternalServerError, "fault", $"The service failed; try again. Its log has the cause under {invocationId}.");

    private static IResult Of(int status, string code, string detail) =>
        Results.Problem(detail, statusCode: status, extensions: [new KeyValuePair<string, object?>("code", code)]);
}
