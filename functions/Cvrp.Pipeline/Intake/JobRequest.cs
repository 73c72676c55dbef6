using System.Security.Cryptography;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Intake;

/// <summary>A job as a caller asks for it.</summary>
internal sealed record JobRequest(JobInput Instance)
{
    public JobInput? Matrix { get; init; }

    public JobInput? StartFrom { get; init; }

    /// <summary>
    /// The options of <c>cvrp solve</c> by name, such as <c>time-limit</c>. <c>matrix</c> and <c>start-from</c> name
    /// blobs.
    /// </summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Requests with the same key are one job. Each way in puts its own prefix before the caller's key.</summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>The caller's own reference, which the record and the event repeat.</summary>
    public string? CorrelationId { get; init; }

    public string Fingerprint() => JobId.Of(
    [
        Instance.Fingerprint(),
        Matrix?.Fingerprint(),
        StartFrom?.Fingerprint(),
        .. Options.OrderBy(option => option.Key, StringComparer.Ordinal).SelectMany(option => new[] { option.Key, option.Value }),
    ]);
}

/// <summary>A file for a job: its bytes, or a blob in the service's own account.</summary>
internal sealed record JobInput
{
    private JobInput(string name, BinaryData? content) => (Name, Content) = (name, content);

    /// <summary>The file name, or <c>container/blob</c>.</summary>
    public string Name { get; }

    /// <summary>Null for a blob.</summary>
    public BinaryData? Content { get; }

    public static JobInput FromContent(string fileName, BinaryData content) => new(fileName, content);

    /// <param name="path"><c>container/blob</c>, in one of <see cref="Containers.Readable"/>.</param>
    public static JobInput FromBlob(string path) => new(path, null);

    public string Fingerprint() => JobId.Of(Name, Content is null ? null : Convert.ToHexString(SHA256.HashData(Content)));
}

/// <param name="Job">The job as it stands.</param>
/// <param name="Outcome">Whether this request created it.</param>
internal sealed record Submission(JobRecord Job, SubmissionOutcome Outcome);

internal enum SubmissionOutcome
{
    Created,

    /// <summary>The same request came before.</summary>
    Repeated,

    /// <summary>Another request came before with this idempotency key, and the job is that one's.</summary>
    KeyConflict,
}
