using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Cvrp.Http;

/// <summary>Every error of the HTTP API, as problem+json with a <c>code</c> for programs to test.</summary>
internal static partial class Problems
{
    /// <summary>The answer to what a route has thrown. A fault's cause goes to the log alone.</summary>
    /// <param name="error">What was thrown.</param>
    /// <param name="response">Gets any header that belongs to the answer.</param>
    /// <param name="reference">What the host's log calls this request.</param>
    /// <param name="logger">That log.</param>
    public static IResult For(Exception error, HttpResponse response, string reference, ILogger logger)
    {
        switch (error)
        {
            case BadHttpRequestException { StatusCode: Status413PayloadTooLarge }:
                return Of(Status413PayloadTooLarge, "too-large", error.Message);
            case InputException or BadHttpRequestException:
                return Of(Status400BadRequest, "bad-request", error.Message);
            case ServiceBusyException:
                response.Headers.RetryAfter = "5";
                return Of(Status503ServiceUnavailable, "busy", error.Message);
            default:
                Failed(logger, reference, error);
                return Of(
                    Status500InternalServerError, "fault", $"The service failed; try again. Its log has the cause under {reference}.");
        }
    }

    public static IResult Unauthorized() =>
        Of(Status401Unauthorized, "unauthorized", "Send this server's key in the header x-functions-key.");

    public static IResult Foreign(string detail) => Of(Status403Forbidden, "foreign-request", detail);

    public static IResult UnknownJob(string id) => Of(Status404NotFound, "unknown-job", $"There is no job {UserText.Quote(id)}.");

    public static IResult NoResult(JobRecord job) => job.HasEnded
        ? Of(Status422UnprocessableEntity, "no-result", job.Error?.Message ?? $"Job {job.Id} has no such result.")
        : Of(Status409Conflict, "not-ready", $"Job {job.Id} does not have this result yet. Its stage is '{job.Stage}'.");

    public static IResult KeyReused(JobRecord earlier) =>
        Of(Status422UnprocessableEntity, "key-reused", $"Job {earlier.Id} came from another request with this Idempotency-Key.");

    private static IResult Of(int status, string code, string detail) =>
        Results.Problem(detail, statusCode: status, extensions: [new KeyValuePair<string, object?>("code", code)]);

    [LoggerMessage(201, LogLevel.Error, "The request {Reference} failed")]
    private static partial void Failed(ILogger logger, string reference, Exception error);
}
