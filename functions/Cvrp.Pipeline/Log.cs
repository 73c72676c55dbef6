using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline;

/// <summary>The pipeline's log lines. Each that is about a job carries its id as the field <c>JobId</c>.</summary>
internal static partial class Log
{
    public static void Ended(this ILogger logger, JobRecord job)
    {
        if (job.Error is { } error)
        {
            logger.EndedWithoutPlan(job.Id, error.Message);
        }
        else
        {
            logger.EndedWithPlan(job.Id, job.State, job.Cost);
        }
    }

    [LoggerMessage(1, LogLevel.Information, "Job {JobId} accepted: {Name}")]
    public static partial void Accepted(this ILogger logger, string jobId, string name);

    [LoggerMessage(2, LogLevel.Information, "Job {JobId} ended: {State}, cost {Cost}")]
    public static partial void EndedWithPlan(this ILogger logger, string jobId, JobState state, double? cost);

    [LoggerMessage(3, LogLevel.Warning, "Job {JobId} ended without a plan: {Reason}")]
    public static partial void EndedWithoutPlan(this ILogger logger, string jobId, string reason);

    [LoggerMessage(4, LogLevel.Warning, "Job {JobId} was claimed but never started; starting it now")]
    public static partial void StartingLate(this ILogger logger, string jobId);

    [LoggerMessage(5, LogLevel.Warning, "Job {JobId} could not be recovered; the next sweep tries again")]
    public static partial void RecoveryFailed(this ILogger logger, string jobId, Exception error);

    [LoggerMessage(6, LogLevel.Information, "Job {JobId}: {Worker} did {Step} in {Seconds} s")]
    public static partial void StepDone(this ILogger logger, string jobId, string worker, string step, double seconds);

    [LoggerMessage(7, LogLevel.Warning, "Job {JobId}: {Worker} failed at {Step}")]
    public static partial void StepFailed(this ILogger logger, string jobId, string worker, string step, Exception error);

    [LoggerMessage(8, LogLevel.Warning, "The upload {Name} gets no job: no URL reaches a name with a folder '.' or '..'")]
    public static partial void PassedOver(this ILogger logger, string name);

    [LoggerMessage(9, LogLevel.Warning, "Job {JobId} has not moved since {Since:O}, at the stage {Stage}; sending another attempt")]
    public static partial void StandsStill(this ILogger logger, string jobId, string stage, DateTimeOffset since);

    [LoggerMessage(10, LogLevel.Warning, "Job {JobId} is resumed at the stage {Stage}")]
    public static partial void Resumed(this ILogger logger, string jobId, string stage);

    [LoggerMessage(12, LogLevel.Warning, "Job {JobId} was begun by an earlier version whose work does not carry over; it begins anew")]
    public static partial void BegunAnew(this ILogger logger, string jobId);

    [LoggerMessage(11, LogLevel.Error, "The upload {Name} is given up")]
    public static partial void UploadGivenUp(this ILogger logger, string name, Exception error);
}
