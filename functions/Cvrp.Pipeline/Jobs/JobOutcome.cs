using System.Text.Json;
using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <param name="State">How the job ended.</param>
/// <param name="Result">The JSON plan or the error document.</param>
internal sealed record JobOutcome(JobState State, byte[] Result)
{
    public const string CappedWarning = $"The job was stopped at this service's longest time ({PipelineSettings.Section}__MaxSeconds).";

    // A queue of the Standard tier takes 256 KB.
    private const int MostBytesOfChanges = 200_000;

    public byte[]? Report { get; init; }

    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    public string? BoundMethod { get; init; }

    public JobError? Error { get; init; }

    /// <inheritdoc cref="JobRecord.Changes"/>
    public IReadOnlyList<VehicleChange>? Changes { get; init; }

    /// <summary>The rounds of search behind the plan, where the record does not have the last yet.</summary>
    public int Rounds { get; init; }

    public static JobOutcome Of(JobRecord job, Plan plan, Instance instance, IEnumerable<string> warnings)
    {
        string[] cancellation = job.CancelRequested ? ["The job was cancelled, so this is the best plan up to then."] : [];
        plan = plan with { Warnings = [.. plan.Warnings, .. warnings, .. cancellation] };
        return new(job.CancelRequested ? JobState.Cancelled : JobState.Completed, Write(plan, instance, PlanFormat.Json))
        {
            Report = Write(plan, instance, PlanFormat.Html),
            Cost = plan.Cost,
            LowerBound = plan.LowerBound,
            BoundMethod = plan.BoundMethod,
            Changes = job.Amends is not null && FitInEvent(plan.Changes) ? plan.Changes : null,
        };
    }

    public static JobOutcome Of(JobRecord job, JobError error)
    {
        error = job.CancelRequested && error.Kind == JobErrorKind.NotFound ? JobError.Cancelled : error;
        var document = new ErrorDocument(JobRecord.CurrentFormat, job.Id, UserText.Printable(job.Name), error);
        var state = error.Kind == JobErrorKind.Cancelled ? JobState.Cancelled : JobState.Failed;
        return new(state, BinaryData.FromObjectAsJson(document, StoredJson.Plain).ToArray()) { Error = error };
    }

    public static byte[] Write(Plan plan, Instance instance, PlanFormat format)
    {
        using var stream = new MemoryStream();
        PlanWriter.Write(stream, plan, instance, format);
        return stream.ToArray();
    }

    public JobRecord AppliedTo(JobRecord job, DateTimeOffset ended) => job with
    {
        State = State,
        Stage = Stage.Ended,
        Progress = 1,
        Rounds = Math.Max(job.Rounds, Rounds),
        Cost = Cost,
        LowerBound = LowerBound,
        BoundMethod = BoundMethod,
        SolverCost = null,
        SolverBound = null,
        Plan = Error is null ? JobStore.ResultOf(job.Id) : null,
        Report = Report is null ? null : JobStore.ReportOf(job.Id),
        Error = Error,
        Changes = Changes,
        Ended = ended,
    };

    private static bool FitInEvent(IReadOnlyList<VehicleChange>? changes) =>
        JsonSerializer.SerializeToUtf8Bytes(changes, StoredJson.Compact).Length <= MostBytesOfChanges;
}
