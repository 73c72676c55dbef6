using Azure.Storage.Blobs;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

internal sealed class BlobTriggers(JobIntake intake, BlobServiceClient account)
{
    /// <summary>Where the host puts the name of a blob for which <see cref="SolveUpload"/> threw on every try.</summary>
    public const string PoisonQueue = "webjobs-blobtrigger-poison";

    // Well beyond the day for which Event Grid retries.
    private static readonly TimeSpan LookBack = TimeSpan.FromDays(3);

    // Bound as a client, so that the host does not load the content before the size limit is checked.
    [Function(nameof(SolveUpload))]
    public Task SolveUpload(
        [BlobTrigger(Containers.Instances + "/{name}", Source = BlobTriggerSource.EventGrid, Connection = Connections.Storage)]
        BlobClient blob,
        [DurableClient] DurableTaskClient durable,
        CancellationToken cancellation) => StorageFaults.OutlastAsync(
            () => intake.SubmitUploadAsync(blob.Name, new DurableScheduler(durable), cancellation), cancellation);

    /// <summary>For uploads whose event never came. The intake passes over those that have a job.</summary>
    [Function(nameof(SolveMissedUploads))]
    public Task SolveMissedUploads(
        [TimerTrigger("0 30 * * * *")] TimerInfo timer, [DurableClient] DurableTaskClient durable, CancellationToken cancellation)
    {
        var since = DateTimeOffset.UtcNow - LookBack;
        var recent = account.GetBlobContainerClient(Containers.Instances).GetBlobsAsync(cancellationToken: cancellation)
            .Where(blob => blob.Properties.LastModified > since);
        return Parallel.ForEachAsync(
            recent,
            cancellation,
            async (blob, token) => await intake.SubmitUploadAsync(blob.Name, new DurableScheduler(durable), token));
    }

    [Function(nameof(FailPoisonUpload))]
    public Task FailPoisonUpload(
        [QueueTrigger(PoisonQueue, Connection = Connections.Storage)] PoisonBlob poison,
        [DurableClient] DurableTaskClient durable,
        CancellationToken cancellation) => poison.ContainerName == Containers.Instances
            ? intake.SettleUploadAsync(poison.BlobName, new DurableScheduler(durable), cancellation)
            : Task.CompletedTask;
}

internal sealed record PoisonBlob(string ContainerName, string BlobName);
