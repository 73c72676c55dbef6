using Azure;
using Azure.Storage.Blobs;

namespace Cvrp.Pipeline.Jobs;

/// <summary>
/// Copies an upload's result to where the uploader looks for it. A plan and an error document share one name, so that a
/// single conditional write keeps a slow older job from hiding a newer result.
/// </summary>
internal sealed class UploadResults(BlobServiceClient account)
{
    /// <summary>Azure's limit on a blob name, less the suffix.</summary>
    public const int LongestName = 1024 - 5;

    private const string OrderKey = "upload";

    private readonly BlobContainerClient plans = account.GetBlobContainerClient(Containers.Plans);

    public async Task PublishAsync(JobRecord job, JobUpload upload, BinaryData result, BinaryData? report)
    {
        var metadata = new Dictionary<string, string>
        {
            [OrderKey] = upload.Order,
            ["job"] = job.Id,
            ["result"] = job.Error is null ? "plan" : "error",
        };
        var name = upload.Blob.Length > LongestName ? job.Id : upload.Blob;
        var reportBlob = plans.GetBlobClient($"{name}.html");

        // The report goes first, so that it is there when the plan appears.
        if (report is not null)
        {
            await WriteUnlessOutdatedAsync(reportBlob, report, metadata);
        }

        var newest = await WriteUnlessOutdatedAsync(plans.GetBlobClient($"{name}.json"), result, metadata);
        if (report is null || newest != upload.Order)
        {
            await DeleteIfOlderAsync(reportBlob, newest);
        }
    }

    // Returns the order of the upload that the blob then belongs to.
    private static async Task<string> WriteUnlessOutdatedAsync(
        BlobClient blob, BinaryData content, Dictionary<string, string> metadata)
    {
        while (true)
        {
            var present = await blob.TryGetPropertiesAsync();
            var order = OrderOf(present?.Metadata);
            if (string.CompareOrdinal(order, metadata[OrderKey]) >= 0)
            {
                return order;
            }

            if (await blob.TryWriteAsync(content, present?.ETag, metadata))
            {
                return metadata[OrderKey];
            }
        }
    }

    private static async Task DeleteIfOlderAsync(BlobClient blob, string order)
    {
        if (await blob.TryGetPropertiesAsync() is not { } present || string.CompareOrdinal(OrderOf(present.Metadata), order) >= 0)
        {
            return;
        }

        try
        {
            await blob.DeleteIfExistsAsync(conditions: new() { IfMatch = present.ETag });
        }
        catch (RequestFailedException error) when (BlobExtensions.IsLostRace(error))
        {
            // Another job has just written the report, and sees to it itself.
        }
    }

    private static string OrderOf(IDictionary<string, string>? metadata) =>
        metadata is not null && metadata.TryGetValue(OrderKey, out var order) ? order : "";
}
