using System.Text.Json.Serialization;
using Azure;

namespace Cvrp.Pipeline.Jobs;

/// <summary>A job's request and where it stands. Stored as <c>jobs/ID/job.json</c>; later versions must still read it.</summary>
internal sealed record JobRecord
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    public required string Id { get; init; }

    /// <summary>The instance's file name.</summary>
    public required string Name { get; init; }

    public JobState State { get; init; }

    public string Stage { get; init; } = Jobs.Stage.Queued;

    /// <summary>The share of the job that is behind it, from 0 to 1.</summary>
    public double Progress { get; init; }

    /// <summary>The rounds of search that are done.</summary>
    public int Rounds { get; init; }

    /// <summary>The cost of the best plan so far.</summary>
    public double? Cost { get; init; }

    public double? LowerBound { get; init; }

    public string? BoundMethod { get; init; }

    /// <summary>While the job runs, and only where the solver leaves a part of the cost out: the two as it counts them.</summary>
    public double? SolverCost { get; init; }

    public double? SolverBound { get; init; }

    public double? Gap => Cost is not { } cost || LowerBound is not { } bound || BoundMethod == "none" ? null
        : new Bounds.LowerBound(bound, BoundMethod ?? "").GapOf(cost);

    /// <summary>The best plan so far as <c>container/blob</c>. It is final once the job has ended.</summary>
    public string? Plan { get; init; }

    /// <summary>The HTML report as <c>container/blob</c>, once the job has ended with a plan.</summary>
    public string? Report { get; init; }

    /// <summary>Why the job has no plan.</summary>
    public JobError? Error { get; init; }

    public bool CancelRequested { get; init; }

    public string? CorrelationId { get; init; }

    public DateTimeOffset Submitted { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Ended { get; init; }

    /// <summary>The kinds of activity that each worker ran.</summary>
    public IReadOnlyDictionary<string, string[]> Workers { get; init; } = new Dictionary<string, string[]>();

    /// <summary>How many guesses of Average Greedy each worker ran. Null unless they were fanned out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, long>? Guesses { get; init; }

    /// <summary>The id of the job that this one changes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Amends { get; init; }

    /// <summary>For the event of such a job: what its plan says has changed. Null if the list is too long for a message.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<VehicleChange>? Changes { get; init; }

    /// <summary>The options of <c>cvrp solve</c>, by name.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Null for an upload that was refused unread.</summary>
    public JobInputs? Inputs { get; init; }

    /// <summary>Set if an upload to the instances container started the job.</summary>
    public JobUpload? Upload { get; init; }

    /// <summary>A hash of the request, which tells a repeat from another request under the same idempotency key.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>The <see cref="PipelineTasks.Version"/> that began the work. Null before that, and for version 1.0.</summary>
    public string? BegunBy { get; init; }

    /// <summary>Null unless the job has stood still, or was begun anew.</summary>
    public JobStalls? Stalls { get; init; }

    /// <summary>The attempt that may work on the job.</summary>
    [JsonIgnore]
    public JobAttempt Holder => new(Id, Stalls?.Holder ?? 0);

    /// <summary>Of the blob that this was read from.</summary>
    [JsonIgnore]
    public ETag? Version { get; init; }

    /// <summary>When that blob was written, by storage's clock.</summary>
    [JsonIgnore]
    public DateTimeOffset Written { get; init; }

    [JsonIgnore]
    public bool HasEnded => State is not (JobState.Queued or JobState.Running);
}

internal enum JobState
{
    Queued,
    Running,
    Completed,
    Failed,

    /// <summary>Ended on request, with the best plan so far if there was one.</summary>
    Cancelled,
}

internal sealed record JobInputs(StoredInput Instance, StoredInput? Matrix, StoredInput? StartFrom)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredInput? Fleet { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredInput? Durations { get; init; }

    public static JobInputs Of(StoredInput instance, IReadOnlyDictionary<string, StoredInput> sides) =>
        new(instance, sides.GetValueOrDefault(JobFiles.Matrix), sides.GetValueOrDefault(JobFiles.StartFrom))
        {
            Fleet = sides.GetValueOrDefault(JobFiles.Fleet),
            Durations = sides.GetValueOrDefault(JobFiles.Durations),
        };

    /// <summary>The files beside the instance, each with the name of its option.</summary>
    public IEnumerable<(string Role, StoredInput File)> Sides() =>
        JobFiles.Roles.Zip([Matrix, StartFrom, Fleet, Durations]).Where(side => side.Second is not null)!;
}

/// <summary>The job's own copy of a file, so that the original may change or vanish.</summary>
internal sealed record StoredInput(string Name, long Bytes, string Sha256);

/// <param name="Blob">Its name in the instances container.</param>
/// <param name="Order">Sorts the uploads of one name from old to new.</param>
internal sealed record JobUpload(string Blob, string Order);
