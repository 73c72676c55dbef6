using Cvrp.Formats;
using Cvrp.Http;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>Jobs in this process's memory: a bounded queue, a few slots, and the latest results.</summary>
internal sealed class LocalJobs(PipelineSettings settings, LocalLimits limits, ILogger<LocalJobs> logger) : IJobService
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, LocalJob> byId = [];
    private readonly List<LocalJob> waiting = [];
    private readonly Queue<LocalJob> ended = [];
    private readonly MemoryTiles tiles = new();
    private long endedBytes;
    private int running;

    public Task<Submission> SubmitAsync(JobRequest request)
    {
        var (id, fingerprint) = (request.NewJobId(), request.Fingerprint());
        lock (gate)
        {
            return Task.FromResult(byId.TryGetValue(id, out var earlier)
                ? Submission.OfRepeat(earlier.Record, fingerprint)
                : new(Accept(id, fingerprint, request.Checked(settings)), SubmissionOutcome.Created));
        }
    }

    public Task<Submission> ChangeAsync(ChangeRequest change)
    {
        if (Find(change.NewJobId()) is { } first)
        {
            return Task.FromResult(Submission.OfRepeat(first.Record, change.Fingerprint()));
        }

        var earlier = Find(change.Amends) ?? throw change.UnknownJob();
        return SubmitAsync(change.ToJob(earlier.Record, earlier.Files, earlier.Plan() ?? throw change.NoPlan(), settings));
    }

    public Task<JobRecord?> FindAsync(string id, CancellationToken cancellation) => Task.FromResult(Find(id)?.Record);

    public Task<JobRecord?> CancelAsync(string id)
    {
        lock (gate)
        {
            var job = Find(id);
            job?.Cancel();
            if (job is not null && waiting.Remove(job))
            {
                End(job, JobOutcome.Of(job.Record, JobError.Cancelled));
            }

            return Task.FromResult(job?.Record);
        }
    }

    public Task<BinaryData?> ReadPlanAsync(JobRecord job, CancellationToken cancellation) => Task.FromResult(Find(job.Id)?.Plan());

    public Task<BinaryData?> ReadReportAsync(JobRecord job, CancellationToken cancellation) =>
        Task.FromResult(job.HasEnded && Find(job.Id)?.Outcome?.Report is { } report ? new BinaryData(report) : null);

    public Task<JobFiles> OpenAsync(JobRequest request, CancellationToken cancellation) => Task.FromResult(Open(request));

    public Task<Instance> ReadInstanceAsync(JobRecord job) => Task.FromResult(Kept(job).Instance!);

    private LocalJob Kept(JobRecord job) => Find(job.Id) ?? throw new InputException($"Job {job.Id} is no longer kept.");

    private LocalJob? Find(string id)
    {
        lock (gate)
        {
            return byId.GetValueOrDefault(id);
        }
    }

    private JobRecord Accept(string id, string fingerprint, JobRequest request)
    {
        var record = new JobRecord
        {
            Id = id,
            Name = request.Instance.Name,
            Options = request.Options,
            CorrelationId = request.CorrelationId,
            Amends = request.Change?.Amends,
            Fingerprint = fingerprint,
            Submitted = DateTimeOffset.UtcNow,
        };
        var job = new LocalJob(record, Open(request));
        if (running < limits.Slots)
        {
            running++;
            new Thread(() => Work(job)) { IsBackground = true }.Start();
        }
        else if (waiting.Count < limits.WaitingJobs && waiting.Append(job).Sum(other => other.Files.Bytes) <= limits.WaitingBytes)
        {
            waiting.Add(job);
        }
        else
        {
            throw new ServiceBusyException($"The queue is full, with {waiting.Count} waiting and {running} running. Try again later.");
        }

        var name = UserText.Quote(record.Name);
        logger.Accepted(id, name);
        byId[id] = job;
        return record;
    }

    private JobFiles Open(JobRequest request) =>
        new(Fetched(request.Instance).Open(), request.Sides.ToDictionary(side => side.Key, side => Fetched(side.Value).Open()));

    // Of the blobs that a request may name, only a job's plan has a meaning here.
    private JobInput Fetched(JobInput file) => file switch
    {
        { Content: not null } => file,
        _ when file.Name.Split('/') is [Containers.Jobs, var id, "result.json"] =>
            Find(id)?.Outcome is { Error: null } outcome
                ? JobInput.FromContent(file.Name, new(outcome.Result))
                : throw new InputException($"The blob {UserText.Quote(file.Name)} does not exist."),
        _ => throw new InputException(
            $"{UserText.Quote(file.Name)} is not a blob of this service, which runs without storage. Send the file itself."),
    };

    // One slot: it solves its first job, and then whatever waits.
    private void Work(LocalJob? job)
    {
        while (job is not null)
        {
            var outcome = OutcomeOf(job);
            lock (gate)
            {
                End(job, outcome);
                job = waiting.FirstOrDefault();
                running -= job is not null && waiting.Remove(job) ? 0 : 1;
            }
        }
    }

    private JobOutcome OutcomeOf(LocalJob job)
    {
        try
        {
            return job.Solve(settings, tiles);
        }
        catch (Exception error)
        {
            logger.StepFailed(job.Record.Id, WorkerName.Current, job.Record.Stage, error);
            return JobOutcome.Of(job.Record, new(JobErrorKind.Internal, "The solver failed. The server's log has the cause."));
        }
    }

    // The newest result stays, however large it is.
    private void End(LocalJob job, JobOutcome outcome)
    {
        job.End(outcome);
        logger.Ended(job.Record);
        ended.Enqueue(job);
        endedBytes += job.ResultBytes;
        while (ended.Count > limits.KeptJobs || (endedBytes > limits.KeptBytes && ended.Count > 1))
        {
            var oldest = ended.Dequeue();
            endedBytes -= oldest.ResultBytes;
            byId.Remove(oldest.Record.Id);
        }
    }
}
