using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.Intake;

/// <summary>Gives a job its own copy of each input.</summary>
internal sealed class InputFetcher(BlobServiceClient account, WorkStore work, PipelineSettings settings)
{
    private const int LongestBlobName = 1024;

    /// <exception cref="InputException">The input is too large, or names a blob that is missing or not ours to read.</exception>
    public async Task<StoredInput> CopyAsync(string jobId, JobInput input, CancellationToken cancellation)
    {
        var fetched = await FetchAsync(input, cancellation);
        return await work.KeepInputAsync(jobId, fetched.Name, fetched.Content!);
    }

    /// <summary>The input with its content.</summary>
    /// <inheritdoc cref="CopyAsync"/>
    public async Task<JobInput> FetchAsync(JobInput input, CancellationToken cancellation)
    {
        if (input.Content is { } content)
        {
            settings.CheckSize(input.Name, content.Length);
            return input;
        }

        var blob = Locate(input.Name);
        while (true)
        {
            var properties = await blob.TryGetPropertiesAsync(cancellation)
                ?? throw new InputException($"The blob {UserText.Quote(input.Name)} does not exist.");
            if (await TryReadAsync(blob, properties, cancellation) is { } read)
            {
                return JobInput.FromContent(blob.Name, read);
            }
        }
    }

    /// <summary>
    /// The version of the blob that the properties describe, or null if it has been overwritten or deleted since.
    /// </summary>
    /// <exception cref="InputException">It is too large.</exception>
    public async Task<BinaryData?> TryReadAsync(BlobClient blob, BlobProperties version, CancellationToken cancellation)
    {
        settings.CheckSize(blob.Name, version.ContentLength);
        try
        {
            var options = new BlobDownloadOptions { Conditions = new() { IfMatch = version.ETag } };
            return (await blob.DownloadContentAsync(options, cancellation)).Value.Content;
        }
        catch (RequestFailedException error) when (error.Status is 404 or 412)
        {
            return null;
        }
    }

    private BlobClient Locate(string path) =>
        path.Split('/', 2) is [var container, { Length: > 0 and <= LongestBlobName } name]
        && Containers.Readable.Contains(container)
        && !name.Any(c => c == '\\' || char.IsControl(c))
        && !name.Split('/').Contains("")
        && !BlobExtensions.HasDotSegment(name)
            ? account.GetBlobContainerClient(container).GetBlobClient(name)
            : throw new InputException(
                $"{UserText.Quote(path)} is not a blob of this service. Write container/name, where the container is one of "
                + $"{string.Join(", ", Containers.Readable)}.");
}
