using System.Text.Json;
using Cvrp.Formats;
using Cvrp.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Cvrp.Http;

/// <summary>
/// Answers as vroom-express does: the caller waits, and the host that took the request solves it. Every error has VROOM's form. A host
/// needs just one of these, which keeps count of the requests.
/// </summary>
internal sealed partial class VroomApi(PipelineSettings settings, BodyLimit limit, ILogger<VroomApi> logger) : IDisposable
{
    public const string Route = "vroom";
    public const string HealthRoute = "vroom/health";

    /// <summary>Azure's front end drops a request after 230 seconds.</summary>
    private const double LongestRequest = 200;

    // A request that has waited this long is sent away, so that one that is taken has most of its time.
    private const double LongestWait = 60;
    private const int MostWaiting = 32;

    // At least two, so that a small problem need not wait for a large one.
    private static readonly int Slots = Math.Max(2, Environment.ProcessorCount / 2);

    private readonly SemaphoreSlim turns = new(Slots);
    private int inside;

    /// <summary>Those being solved and those that wait.</summary>
    public static int MostRequests => Slots + MostWaiting;

    public static IResult Health() => Results.Ok();

    public async Task<IResult> SolveAsync(HttpRequest request)
    {
        var (arrival, aborted) = (Deadline.Now, request.HttpContext.RequestAborted);
        try
        {
            if (Interlocked.Increment(ref inside) > MostRequests || !await turns.WaitAsync(TimeSpan.FromSeconds(LongestWait), aborted))
            {
                request.HttpContext.Response.Headers.RetryAfter = "5";
                return Error(Status503ServiceUnavailable, VroomCode.Internal, "Too many problems are being solved; try again.");
            }

            try
            {
                return await AnswerAsync(request, arrival);
            }
            finally
            {
                turns.Release();
            }
        }
        catch (Exception error) when (!aborted.IsCancellationRequested)
        {
            return ErrorFor(error, request.HttpContext.TraceIdentifier);
        }
        finally
        {
            Interlocked.Decrement(ref inside);
        }
    }

    public void Dispose() => turns.Dispose();

    private static IResult Json(int status, Action<Stream> write)
    {
        using MemoryStream body = new();
        write(body);
        return Results.Text(body.GetBuffer().AsSpan(0, (int)body.Length), "application/json; charset=utf-8", status);
    }

    private static IResult Error(int status, VroomCode code, string message) =>
        Json(status, body => VroomAnswer.WriteError(body, code, message));

    private static void RequireAtMost(string what, int count, int most, string setting)
    {
        if (count > most)
        {
            throw new BadHttpRequestException(
                $"Too many {what} ({count}) in query, maximum is set to {most} ({PipelineSettings.Section}__{setting}).",
                Status413PayloadTooLarge);
        }
    }

    [LoggerMessage(202, LogLevel.Error, "The VROOM request {Reference} failed")]
    private static partial void Failed(ILogger logger, string reference, Exception error);

    private async Task<IResult> AnswerAsync(HttpRequest request, double arrival)
    {
        await limit.AdmitAsync(request);
        using MemoryStream body = new();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        var start = Deadline.Now;
        var problem = VroomParser.Parse(new("The request", body.GetBuffer().AsMemory(0, (int)body.Length)));
        RequireAtMost("locations", problem.Tasks.Length, settings.MaxVroomTasks, nameof(settings.MaxVroomTasks));
        RequireAtMost("vehicles", problem.Vehicles.Length, settings.MaxVroomVehicles, nameof(settings.MaxVroomVehicles));
        var run = RunOf(problem.Options, Math.Min(settings.MaxSeconds, LongestRequest - (start - arrival)));
        return Json(Status200OK, (await run.SolveAsync(problem, start, request.HttpContext.RequestAborted)).Write);
    }

    /// <summary>The five options of vroom-express, which passes over any other, and any that is of the wrong type.</summary>
    private VroomRun RunOf(VroomValue? options, double mostSeconds)
    {
        options = options?.Json.ValueKind == JsonValueKind.Object ? options : null;
        VroomEffort effort = new()
        {
            Limit = Number("l"),
            MostSeconds = mostSeconds,
            Threads = Math.Min((int?)Number("t") ?? settings.DefaultThreads, settings.MaxThreads),
            Exploration = (int?)Number("x") ?? VroomEffort.MostExploration,
        };
        return IsOn("c") ? throw new InputException(VroomRun.NoPlanMode) : new(effort) { Geometry = IsOn("g"), ServerOf = ServerOf };

        double? Number(string name) => options?[name] is not { Json.ValueKind: JsonValueKind.Number } value ? null
            : value.Number >= 0 ? value.Number
            : throw value.Wrong("a number from 0 on");

        // As JavaScript sees it.
        bool IsOn(string name) => options?[name]?.Json.GetRawText() is not (null or "null" or "false" or "0" or "\"\"");
    }

    // The operator's one server knows one kind of vehicle. A bicycle must not get a car's roads unnoticed.
    private RoadServer? ServerOf(string profile) =>
        profile == VroomVehicle.UsualProfile || profile == (string.IsNullOrEmpty(settings.RoadProfile) ? "auto" : settings.RoadProfile)
            ? settings.RoadServer()
            : null;

    private IResult ErrorFor(Exception error, string reference)
    {
        var code = error is BadHttpRequestException bad
            ? bad.StatusCode == Status413PayloadTooLarge ? VroomCode.TooLarge : VroomCode.Input
            : VroomRun.CodeOf(error);
        if (code == VroomCode.Internal)
        {
            Failed(logger, reference, error);
        }

        return code switch
        {
            VroomCode.Input => Error(Status400BadRequest, code, error.Message),
            VroomCode.TooLarge => Error(Status413PayloadTooLarge, code, error.Message),
            VroomCode.Routing => Error(Status500InternalServerError, code, error.Message),
            _ => Error(Status500InternalServerError, code, $"Internal error. The service's log has the cause under {reference}."),
        };
    }
}
