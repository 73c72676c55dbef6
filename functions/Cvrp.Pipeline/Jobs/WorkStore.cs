using System.Security.Cryptography;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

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

    public async Task<BinaryData> ReadInputAsync(string jobId, StoredInput input) =>
        (await BlobOf(jobId, input).DownloadContentAsync()).Value.Content;

    public async Task<T?> FindAsync<T>(string jobId, string name)
        where T : class => (await BlobOf(jobId, name).TryReadAsync())?.Content.ToObjectFromJson<T>(StoredJson.Compact);

    public async Task<T> ReadAsync<T>(string jobId, string name)
        where T : class => await FindAsync<T>(jobId, name) ?? throw new IOException($"The work blob {jobId}/{name} is missing.");

    /// <summary>Stores the value unless another run was first, and returns the one that counts.</summary>
    public async Task<T> KeepFirstAsync<T>(string jobId, string name, T value)
        where T : class => await BlobOf(jobId, name).TryWriteAsync(BinaryData.FromObjectAsJson(value, StoredJson.Compact))
            ? value
            : await ReadAsync<T>(jobId, name);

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
