using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Intake;

/// <summary>
/// The one way in for every trigger: copy the inputs, claim the job id, start the orchestration. Only the caller that wins
/// the claim starts it; if that caller dies first, the <see cref="JobSweeper"/> does.
/// </summary>
internal sealed class JobIntake(
    BlobServiceClient account,
    JobStore jobs,
    WorkStore work,
    InputFetcher fetcher,
    JobEnding ending,
    PipelineSettings settings,
    ILogger<JobIntake> logger)
{
    /// <exception cref="InputException">The request is refused, and there is no job. A bad file shows later, as a failed job.</exception>
    public async Task<Submission> SubmitAsync(JobRequest request, IJobScheduler scheduler, CancellationToken cancellation = default)
    {
        await jobs.CreateContainersAsync(cancellation);
        var (id, fingerprint) = (request.NewJobId(), request.Fingerprint());
        if (request.IdempotencyKey is not null && await jobs.FindAsync(id, cancellation) is { } earlier)
        {
            return Submission.OfRepeat(earlier, fingerprint);
        }

        var job = await DescribeAsync(id, request, cancellation);
        return await ClaimAsync(job with { Fingerprint = fingerprint }, scheduler, cancellation);
    }

    /// <summary>Starts a job from another's instance and best plan.</summary>
    /// <exception cref="InputException">The change is refused, and there is no job.</exception>
    public async Task<Submission> ChangeAsync(ChangeRequest change, IJobScheduler scheduler, CancellationToken cancellation = default)
    {
        if (await jobs.FindAsync(change.NewJobId(), cancellation) is { } first)
        {
            return Submission.OfRepeat(first, change.Fingerprint());
        }

        var earlier = await jobs.FindAsync(change.Amends, cancellation) ?? throw change.UnknownJob();
        var plan = await jobs.ReadPlanAsync(earlier, cancellation) ?? throw change.NoPlan();
        var request = change.ToJob(earlier, await work.ReadFilesAsync(earlier, settings), plan, settings);
        return await SubmitAsync(request, scheduler, cancellation);
    }

    /// <summary>
    /// Takes the present version of a blob in the instances container, with its metadata as options. Each version is one job,
    /// and whatever is wrong with it ends in an error document. Null if the blob is gone, is a folder, or has no URL.
    /// </summary>
    public Task<Submission?> SubmitUploadAsync(
        string blobName, IJobScheduler scheduler, CancellationToken cancellation = default) =>
        TakeUploadAsync(blobName, null, scheduler, cancellation);

    /// <summary>
    /// The last try for an upload that a trigger has given up on. A fault that waiting will not mend becomes its error document.
    /// One of storage is thrown, so that the upload is tried again later.
    /// </summary>
    public async Task<Submission?> SettleUploadAsync(string blobName, IJobScheduler scheduler, CancellationToken cancellation = default)
    {
        try
        {
            return await SubmitUploadAsync(blobName, scheduler, cancellation);
        }
        catch (Exception error) when (!StorageFaults.IsPassing(error))
        {
            logger.UploadGivenUp(UserText.Quote(blobName), error);
            var refusal = new JobError(
                JobErrorKind.Internal, "The service failed at every try to start a job for this upload. Upload it again.");
            return await TakeUploadAsync(blobName, refusal, scheduler, cancellation);
        }
    }

    /// <summary>Starts a claimed job, or ends it at once if it was refused.</summary>
    public Task LaunchAsync(JobRecord job, IJobScheduler scheduler, CancellationToken cancellation) =>
        job.Error is { } refusal ? ending.FailAsync(job, refusal) : scheduler.StartAsync(job.Holder, cancellation);

    private static JobRecord Refused(string id, string name, JobError error) => new() { Id = id, Name = name, Error = error };

    private async Task<Submission?> TakeUploadAsync(
        string name, JobError? refusal, IJobScheduler scheduler, CancellationToken cancellation)
    {
        if (BlobExtensions.HasDotSegment(name))
        {
            logger.PassedOver(UserText.Quote(name));
            return null;
        }

        await jobs.CreateContainersAsync(cancellation);
        var blob = account.GetBlobContainerClient(Containers.Instances).GetBlobClient(name);
        while (await blob.TryGetPropertiesAsync(cancellation) is { } version && !version.Metadata.ContainsKey("hdi_isfolder"))
        {
            var id = JobId.OfUpload(name, version.ETag);
            if (await jobs.FindAsync(id, cancellation) is { } earlier)
            {
                return Submission.OfRepeat(earlier, null);
            }

            // Storage keeps whole seconds. Within one second, the version that was seen later is the newer.
            var upload = new JobUpload(name, $"{version.LastModified.UtcDateTime:s}/{DateTime.UtcNow:O}");
            var job = refusal is null ? await DescribeUploadAsync(id, blob, version, cancellation) : Refused(id, name, refusal);
            if (job is not null)
            {
                return await ClaimAsync(job with { Upload = upload }, scheduler, cancellation);
            }
        }

        return null;
    }

    private async Task<JobRecord?> DescribeUploadAsync(
        string id, BlobClient blob, BlobProperties version, CancellationToken cancellation)
    {
        var options = new Dictionary<string, string>(version.Metadata, StringComparer.OrdinalIgnoreCase);
        options.Remove("correlation_id", out var correlationId);

        // rclone puts the file's date on every blob that it copies.
        options.Remove("mtime");
        try
        {
            if (await fetcher.TryReadAsync(blob, version, cancellation) is not { } content)
            {
                return null;
            }

            var request = new JobRequest(JobInput.FromContent(blob.Name, content)) { Options = options };
            return await DescribeAsync(id, request with { CorrelationId = correlationId }, cancellation);
        }
        catch (InputException error)
        {
            return Refused(id, blob.Name, JobError.Of(error)!) with { CorrelationId = correlationId };
        }
    }

    private async Task<JobRecord> DescribeAsync(string id, JobRequest request, CancellationToken cancellation)
    {
        request = request.Checked(settings);
        var instance = await fetcher.CopyAsync(id, request.Instance, cancellation);
        Dictionary<string, StoredInput> sides = [];
        foreach (var (role, input) in request.Sides)
        {
            sides[role] = await fetcher.CopyAsync(id, input, cancellation);
        }

        return new()
        {
            Id = id,
            Name = instance.Name,
            Options = request.Options,
            Inputs = JobInputs.Of(instance, sides),
            CorrelationId = request.CorrelationId,
            Amends = request.Change?.Amends,
        };
    }

    private async Task<Submission> ClaimAsync(JobRecord job, IJobScheduler scheduler, CancellationToken cancellation)
    {
        job = job with { Submitted = DateTimeOffset.UtcNow };
        if (!await jobs.TryClaimAsync(job))
        {
            return Submission.OfRepeat((await jobs.FindAsync(job.Id, cancellation))!, job.Fingerprint);
        }

        var name = UserText.Quote(job.Name);
        logger.Accepted(job.Id, name);
        await LaunchAsync(job, scheduler, cancellation);
        return new(job, SubmissionOutcome.Created);
    }
}
