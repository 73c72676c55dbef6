using System.Collections.Concurrent;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>The self-hosted blob trigger: lists the instances container and hands each new version to the intake.</summary>
internal sealed class UploadWatcher(
    StorageAccount account, JobStore jobs, JobIntake intake, IJobScheduler scheduler, ILogger<UploadWatcher> logger)
    : Chore(TimeSpan.FromSeconds(1), account, logger)
{
    private const int AtOnce = 4;

    private readonly BlobContainerClient instances = account.Blobs.GetBlobContainerClient(Containers.Instances);
    private ConcurrentDictionary<string, ETag?> taken = new();

    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        await jobs.CreateContainersAsync(stopping);
        List<BlobItem> listed = [];
        await foreach (var blob in instances.GetBlobsAsync(BlobTraits.None, BlobStates.None, null, stopping))
        {
            listed.Add(blob);
        }

        var known = listed.ToLookup(blob => taken.GetValueOrDefault(blob.Name) == blob.Properties.ETag);
        taken = new(known[true].ToDictionary(blob => blob.Name, blob => blob.Properties.ETag));

        // Every worker sees the same list. In different orders, they seldom copy the same blob at once.
        var fresh = known[false].Shuffle();
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = stopping };
        await Parallel.ForEachAsync(
            fresh, parallel, async (blob, _) => await AttemptAsync(() => TakeAsync(blob, stopping), stopping));
    }

    private async Task TakeAsync(BlobItem blob, CancellationToken stopping)
    {
        await intake.SubmitUploadAsync(blob.Name, scheduler, stopping);
        taken[blob.Name] = blob.Properties.ETag;
    }
}
