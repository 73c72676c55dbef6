using System.Security.Cryptography;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Intake;

/// <summary>A job as a caller asks for it.</summary>
internal sealed record JobRequest(JobInput Instance)
{
    private const int LongestLabel = 1024;

    /// <summary>The files beside the instance, each under one of <see cref="JobFiles.Roles"/>.</summary>
    public IReadOnlyDictionary<string, JobInput> Sides { get; init; } = new Dictionary<string, JobInput>();

    /// <summary>The options of <c>cvrp solve</c> by name, such as <c>time-limit</c>. Those for files name blobs.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Requests with the same key are one job. Each way in puts its own prefix before the caller's key.</summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>The caller's own reference, which the record and the event repeat.</summary>
    public string? CorrelationId { get; init; }

    /// <summary>The change of an earlier job that this was made from.</summary>
    public ChangeRequest? Change { get; init; }

    /// <summary>The same for the same key, and otherwise random.</summary>
    public string NewJobId() => IdempotencyKey is { } key ? JobId.OfKey(key) : JobId.New();

    /// <summary>With the options under their own names, and the blobs that they name as files.</summary>
    /// <exception cref="InputException">An option is wrong or above a limit, or a label is too long.</exception>
    public JobRequest Checked(PipelineSettings settings)
    {
        if (Instance.Name.Length > LongestLabel || CorrelationId?.Length > LongestLabel)
        {
            throw new InputException($"A file name or a correlation id may have at most {LongestLabel} characters.");
        }

        var (options, sides) = (OptionTable.Canonical(Options), Sides.ToDictionary());
        foreach (var role in JobFiles.Roles)
        {
            if (options.Remove(role, out var path) && !sides.TryAdd(role, JobInput.FromBlob(path)))
            {
                throw new InputException($"The request has {role} both as a file and as an option.");
            }
        }

        JobOptions.Parse(options, settings);
        return this with { Options = options, Sides = sides };
    }

    /// <summary>The content of its files.</summary>
    /// <param name="fetch">Gives a file that has its content.</param>
    public async Task<JobFiles> OpenAsync(Func<JobInput, Task<JobInput>> fetch)
    {
        Dictionary<string, InputFile> sides = [];
        foreach (var (role, input) in Sides)
        {
            sides[role] = (await fetch(input)).Open();
        }

        return new((await fetch(Instance)).Open(), sides);
    }

    // Stored records hold this, so it stays as it was for a request that has only a matrix and an earlier plan beside its instance.
    public string Fingerprint() => Change?.Fingerprint() ?? JobId.Of(
    [
        Instance.Fingerprint(),
        Sides.GetValueOrDefault(JobFiles.Matrix)?.Fingerprint(),
        Sides.GetValueOrDefault(JobFiles.StartFrom)?.Fingerprint(),
        .. Options.OrderBy(option => option.Key, StringComparer.Ordinal).SelectMany(option => new[] { option.Key, option.Value }),
        .. JobFiles.Roles.Skip(2).Where(Sides.ContainsKey).SelectMany(role => new[] { null, role, Sides[role].Fingerprint() }),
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

    public InputFile Open() => new(Name, Content!);

    public string Fingerprint() => JobId.Of(Name, Content is null ? null : Convert.ToHexString(SHA256.HashData(Content)));
}

/// <param name="Job">The job as it stands.</param>
/// <param name="Outcome">Whether this request created it.</param>
internal sealed record Submission(JobRecord Job, SubmissionOutcome Outcome)
{
    /// <summary>For a request whose job id is taken.</summary>
    public static Submission OfRepeat(JobRecord earlier, string? fingerprint) =>
        new(earlier, earlier.Fingerprint == fingerprint ? SubmissionOutcome.Repeated : SubmissionOutcome.KeyConflict);
}

internal enum SubmissionOutcome
{
    Created,

    /// <summary>The same request came before.</summary>
    Repeated,

    /// <summary>Another request came before with this idempotency key, and the job is that one's.</summary>
    KeyConflict,
}
