using System.Security.Cryptography;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Formats;

namespace Cvrp.Pipeline.Jobs;

/// <summary>
/// A job's inputs and intermediate results. No blob here ever changes: an activity that runs twice under a time limit may
/// compute two results, and the first to be written is the one that everybody uses.
/// </summary>
internal sealed class WorkStore(BlobServiceClient account)
{
    private readonly BlobContainerClient work = account.GetBlobContainerClient(Containers.Work);

    public async Task<StoredInput> KeepInputAsync(string jobId, string name, BinaryData content)
    {
        var input = new StoredInput(name, content.Length, Convert.ToHexStringLower(SHA256.HashData(content)));
        await BlobOf(jobId, input).TryWriteAsync(content);
        return input;
    }

    /// <exception cref="InputException">A file is too large, or is no longer kept.</exception>
    public async Task<JobFiles> ReadFilesAsync(JobRecord job, PipelineSettings settings)
    {
        Dictionary<string, InputFile> sides = [];
        foreach (var (role, input) in job.Inputs!.Sides())
        {
            sides[role] = await OpenAsync(input);
        }

        return new(await OpenAsync(job.Inputs.Instance), sides);

        async Task<InputFile> OpenAsync(StoredInput input)
        {
            settings.CheckSize(input.Name, input.Bytes);
            var blob = await BlobOf(job.Id, input).TryReadAsync() ?? throw (job.HasEnded
                ? new InputException($"The files of job {job.Id} are no longer kept ({PipelineSettings.Section}__WorkRetentionDays).")
                : new FileNotFoundException($"An input of job {job.Id} is missing."));
            return new(input.Name, blob.Content);
        }
    }

    public async Task<T?> FindAsync<T>(string jobId, WorkBlob<T> blob)
        where T : class => (await BlobOf(jobId, blob.Name).TryReadAsync())?.Content.ToObjectFromJson<T>(StoredJson.Compact);

    /// <summary>Stores the value unless another run was first, and returns the one that counts.</summary>
    public async Task<T> KeepFirstAsync<T>(string jobId, WorkBlob<T> blob, T value)
        where T : class => await BlobOf(jobId, blob.Name).TryWriteAsync(BinaryData.FromObjectAsJson(value, StoredJson.Compact))
            ? value
            : await FindAsync(jobId, blob) ?? throw new IOException($"The work blob {jobId}/{blob.Name} has vanished.");

    /// <summary>Stores a JSON plan, and returns its place as <c>container/blob</c>.</summary>
    public async Task<string> KeepPlanAsync(string jobId, string name, BinaryData json)
    {
        var blob = BlobOf(jobId, name);
        await blob.TryWriteAsync(json);
        return $"{Containers.Work}/{blob.Name}";
    }

    /// <summary>Notes that a step begins. False if it has begun the given number of times already.</summary>
    public async Task<bool> TryCountStartAsync(string jobId, string step, int most)
    {
        for (var start = 1; start <= most; start++)
        {
            if (await work.GetBlobClient($"{jobId}/starts/{JobId.Of(step)}-{start}").TryWriteAsync(BinaryData.Empty))
            {
                return true;
            }
        }

        return false;
    }

    public async Task<int> CountAsync(string jobId, string folder) =>
        await work.GetBlobsAsync(BlobTraits.None, BlobStates.None, $"{jobId}/{folder}/", CancellationToken.None).CountAsync();

    /// <summary>Deletes the blobs written before the given time, except those of the given jobs.</summary>
    public async Task ExpireAsync(DateTimeOffset before, IReadOnlySet<string> openJobs, CancellationToken cancellation)
    {
        var expired = work.GetBlobsAsync(BlobTraits.None, BlobStates.None, null, cancellation)
            .Where(blob => blob.Properties.LastModified < before && !openJobs.Contains(blob.Name.Split('/')[0]));
        await Parallel.ForEachAsync(
            expired, cancellation, async (blob, token) => await work.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: token));
    }

    private BlobClient BlobOf(string jobId, StoredInput input) => work.GetBlobClient($"{jobId}/inputs/{input.Sha256}");

    private BlobClient BlobOf(string jobId, string name) => work.GetBlobClient($"{jobId}/{name}.json");
}

/// <summary>The name of one of a job's work blobs, and the type that it holds.</summary>
/// <param name="Name">Within the job's folder.</param>
/// <param name="IsPerAttempt">Whether it depends on how an attempt divides the work, so that each attempt needs its own.</param>
internal sealed record WorkBlob<T>(string Name, bool IsPerAttempt = false);
