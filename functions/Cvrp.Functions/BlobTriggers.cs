using Azure.Storage.Blobs;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

internal sealed class BlobTriggers(JobIntake intake)
{
    /// <summary>Where the host puts the name of a blob for which <see cref="SolveUpload"/> threw on every try.</summary>
    public const string PoisonQueue = "webjobs-blobtrigger-poison";

    private const string GivenUp = "The service could not start a job for this upload, though it tried several times. Upload it again.";

    // Bound as a client, so that the host does not load the content before the size limit is checked.
    [Function(nameof(SolveUpload))]
    public Task SolveUpload(
        [BlobTrigger(Containers.Instances + "/{name}", Source = BlobTriggerSource.EventGrid, Connection = Connections.Storage)] BlobClient blob,
        [DurableClient] DurableTaskClient durable,
        CancellationToken cancellation) => intake.SubmitUploadAsync(blob.Name, new DurableScheduler(durable), cancellation);

    [Function(nameof(FailPoisonUpload))]
    public Task FailPoisonUpload(
        [QueueTrigger(PoisonQueue, Connection = Connections.Storage)] PoisonBlob poison,
        [DurableClient] DurableTaskClient durable,
        CancellationToken cancellation) => poison.ContainerName == Containers.Instances
            ? intake.FailUploadAsync(poison.BlobName, GivenUp, new DurableScheduler(durable), cancellation)
            : Task.CompletedTask;
}

internal sealed record PoisonBlob(string ContainerName, string BlobName);
