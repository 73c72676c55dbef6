using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace Cvrp.Pipeline.Jobs;

/// <summary>Job records and results. Every change is a conditional write, so any number of processes may share them.</summary>
internal sealed class JobStore(BlobServiceClient account)
{
    private const string OpenFolder = "open/";

    private readonly BlobContainerClient jobs = account.GetBlobContainerClient(Containers.Jobs);
    private bool hasContainers;

    public static string ResultOf(string id) => $"{Containers.Jobs}/{id}/result.json";

    public static string ReportOf(string id) => $"{Containers.Jobs}/{id}/report.html";

    public async Task CreateContainersAsync(CancellationToken cancellation = default)
    {
        if (!hasContainers)
        {
            await Task.WhenAll(Containers.All.Select(name =>
                account.GetBlobContainerClient(name).CreateIfNotExistsAsync(cancellationToken: cancellation)));
            hasContainers = true;
        }
    }

    /// <summary>Null if there is no such job.</summary>
    public async Task<JobRecord?> FindAsync(string id, CancellationToken cancellation = default) =>
        JobId.IsValid(id) && await RecordOf(id).TryReadAsync(cancellation) is { } blob ? Parse(blob) : null;

    /// <summary>The JSON plan that the record names: the final one, or the best so far. Null if there is none.</summary>
    public Task<BinaryData?> ReadPlanAsync(JobRecord job, CancellationToken cancellation = default) =>
        ReadAsync(job.Plan, cancellation);

    /// <summary>The HTML report. Null unless the job has ended with a plan.</summary>
    public Task<BinaryData?> ReadReportAsync(JobRecord job, CancellationToken cancellation = default) =>
        ReadAsync(job.Report, cancellation);

    /// <summary>Asks the job to end with its best plan so far. An ended job stays as it is. Null if there is no such job.</summary>
    public async Task<JobRecord?> CancelAsync(string id, CancellationToken cancellation = default) =>
        await FindAsync(id, cancellation) is { } job ? await UpdateAsync(job, latest => latest with { CancelRequested = true }) : null;

    /// <summary>Creates the record, unless it exists. The job counts as open first, so that no crash can hide it.</summary>
    public async Task<bool> TryClaimAsync(JobRecord job)
    {
        await MarkOf(job.Id).UploadAsync(BinaryData.Empty, overwrite: true);
        return await RecordOf(job.Id).TryWriteAsync(Serialize(job));
    }

    /// <summary>Applies the change to the latest record, unless the job has ended. Returns the record as it then stands.</summary>
    public async Task<JobRecord> UpdateAsync(string id, Func<JobRecord, JobRecord> change)
    {
        for (var attempt = 1; ; attempt++)
        {
            var job = Parse(await RecordOf(id).DownloadContentAsync());
            var changed = job.HasEnded ? job : change(job);
            if ((changed == job ? job : await TryReplaceAsync(changed)) is { } latest)
            {
                return latest;
            }

            await Task.Delay(Random.Shared.Next(Math.Min(20 * attempt, 1000)));
        }
    }

    /// <summary>The same, and without reading the record if it is still as the caller knows it.</summary>
    public async Task<JobRecord> UpdateAsync(JobRecord known, Func<JobRecord, JobRecord> change) =>
        known is { HasEnded: false, Version: not null } && change(known) is var changed && changed != known
        && await TryReplaceAsync(changed) is { } written
            ? written
            : await UpdateAsync(known.Id, change);

    /// <summary>Null if the stored record is no longer the one that this was made from.</summary>
    public async Task<JobRecord?> TryReplaceAsync(JobRecord job) =>
        await RecordOf(job.Id).WriteUnlessChangedAsync(Serialize(job), job.Version) is { } blob
            ? job with { Version = blob.ETag, Written = blob.LastModified }
            : null;

    /// <summary>Writes a blob named as <c>container/blob</c>, unless it exists.</summary>
    public Task WriteOnceAsync(string path, BinaryData content) => BlobAt(path).TryWriteAsync(content);

    /// <summary>The jobs whose result or event is still owed.</summary>
    public IAsyncEnumerable<OpenJob> ListOpenAsync(CancellationToken cancellation = default) => jobs
        .GetBlobsAsync(BlobTraits.None, BlobStates.None, OpenFolder, cancellation)
        .Select(
            mark => new OpenJob(mark.Name[OpenFolder.Length..], mark.Properties.LastModified!.Value, mark.Properties.ETag!.Value));

    /// <summary>True for only one of the sweepers that listed the job at the same time.</summary>
    public Task<bool> TryTouchAsync(OpenJob job) => MarkOf(job.Id).TryWriteAsync(BinaryData.Empty, job.Version);

    public async Task<bool> IsOpenAsync(string id) => await MarkOf(id).ExistsAsync();

    public Task CloseAsync(string id) => MarkOf(id).DeleteIfExistsAsync();

    /// <exception cref="IOException">A later version of the program wrote the record.</exception>
    public static JobRecord Parse(BinaryData json)
    {
        var job = json.ToObjectFromJson<JobRecord>(StoredJson.Readable)!;
        return job.FormatVersion <= JobRecord.CurrentFormat
            ? job
            : throw new IOException($"Job {job.Id} has format version {job.FormatVersion}, which needs a later cvrp.");
    }

    private static JobRecord Parse(BlobDownloadResult blob) =>
        Parse(blob.Content) with { Version = blob.Details.ETag, Written = blob.Details.LastModified };

    private static BinaryData Serialize(JobRecord job) => BinaryData.FromObjectAsJson(job, StoredJson.Readable);

    private async Task<BinaryData?> ReadAsync(string? path, CancellationToken cancellation) =>
        path is null ? null : (await BlobAt(path).TryReadAsync(cancellation))?.Content;

    private BlobClient BlobAt(string path)
    {
        var parts = path.Split('/', 2);
        return account.GetBlobContainerClient(parts[0]).GetBlobClient(parts[1]);
    }

    private BlobClient RecordOf(string id) => jobs.GetBlobClient($"{id}/job.json");

    private BlobClient MarkOf(string id) => jobs.GetBlobClient(OpenFolder + id);
}

internal sealed record OpenJob(string Id, DateTimeOffset Touched, Azure.ETag Version);
