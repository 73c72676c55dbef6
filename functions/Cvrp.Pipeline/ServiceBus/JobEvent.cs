using Azure.Messaging.ServiceBus;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.ServiceBus;

/// <summary>The body of the message that tells of a job's end. A cancelled job counts as completed if it has a plan.</summary>
internal sealed record JobEvent(
    int FormatVersion,
    string Type,
    string JobId,
    string? CorrelationId,
    string Name,
    JobState State,
    double? Cost,
    double? LowerBound,
    double? Gap,
    string? Plan,
    string? Report,
    JobError? Error,
    string? Amends,
    IReadOnlyList<VehicleChange>? Changes)
{
    // An error may list many bad rows, and an event that is too large for the queue could never be sent.
    private const int LongestError = 16_000;

    public static ServiceBusMessage MessageOf(JobRecord job)
    {
        var type = job.Plan is null ? "failed" : "completed";
        var error = job.Error is { } full ? new JobError(full.Kind, full.Message[..Math.Min(full.Message.Length, LongestError)]) : null;
        var body = new JobEvent(
            1, type, job.Id, job.CorrelationId, job.Name, job.State, job.Cost, job.LowerBound, job.Gap, job.Plan, job.Report, error,
            job.Amends, job.Changes);
        return new(BinaryData.FromObjectAsJson(body, StoredJson.Compact))
        {
            // A job has one end, so the queue's duplicate detection drops a repeat.
            MessageId = job.Id,
            CorrelationId = job.CorrelationId,
            Subject = type,
            ContentType = "application/json",
        };
    }
}
