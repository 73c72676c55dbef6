using Azure.Storage.Blobs;

namespace Cvrp.Pipeline.Jobs;

/// <summary>Whether activities run anywhere at all. That tells a long queue from one that nobody serves.</summary>
internal sealed class ServicePulse(BlobServiceClient account, PipelineSettings settings)
{
    private readonly BlobClient blob = account.GetBlobContainerClient(Containers.Work).GetBlobClient("pulse");
    private double nextBeat;

    /// <summary>Seldom costs a write.</summary>
    public async Task BeatAsync()
    {
        if (Deadline.Now >= nextBeat)
        {
            nextBeat = Deadline.Now + settings.HeartbeatSeconds();
            await blob.UploadAsync(BinaryData.Empty, overwrite: true);
        }
    }

    public async Task<bool> HasBeatenSinceAsync(DateTimeOffset time, CancellationToken cancellation) =>
        (await blob.TryGetPropertiesAsync(cancellation))?.LastModified > time;
}
