using System.Text.Json.Serialization;
using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <summary>Why a job has no plan. The message is for the user, and never holds a connection string or a stack trace.</summary>
internal sealed record JobError(JobErrorKind Kind, string Message)
{
    public static JobError Cancelled { get; } = new(JobErrorKind.Cancelled, "The job was cancelled before it had a plan.");

    /// <summary>For a bad file: the rows and columns that the message speaks of.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<FileFault>? Faults { get; init; }

    /// <summary>The answer that an exception stands for, or null if it is a fault that a retry may mend.</summary>
    public static JobError? Of(Exception error) => error switch
    {
        InputException input => new(JobErrorKind.Input, error.Message) { Faults = FileFault.Of(input) is [_, ..] faults ? faults : null },
        NoPlanException { IsProved: true } => new(JobErrorKind.Impossible, error.Message),
        NoPlanException => new(JobErrorKind.NotFound, error.Message),
        RoadServerException => new(JobErrorKind.Internal, error.Message),
        _ => null,
    };
}

internal enum JobErrorKind
{
    /// <summary>A bad file or option, or a job above the operator's limits.</summary>
    Input,

    /// <summary>It is proved that no plan keeps the rules.</summary>
    Impossible,

    /// <summary>No plan that keeps the rules was found in time.</summary>
    NotFound,
    Cancelled,
    Internal,
}

/// <summary>What stands in the place of a plan that a job could not give.</summary>
internal sealed record ErrorDocument(int FormatVersion, string JobId, string Name, JobError Error);
