using System.Collections.Concurrent;
using Cvrp.Approximation;
using Cvrp.Pipeline.Jobs;
using Cvrp.Search;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp.Pipeline.Activities;

/// <summary>The jobs that this worker last worked on, so that an activity seldom reads and sets up an instance again.</summary>
internal sealed class JobCache(WorkStore work, PipelineSettings settings)
{
    // Small jobs come by the hundred, and take next to no memory.
    private const int SmallJobs = 128;
    private const int SmallClients = 200;

    // Every core may work on a job of its own, so the machine has to hold about this many anyway.
    private static readonly int Capacity = Environment.ProcessorCount + 1;

    private readonly OrderedDictionary<string, Task<LoadedJob>> oldestFirst = [];
    private readonly Lock gate = new();

    /// <exception cref="InputException">An input is wrong, or above a limit.</exception>
    /// <exception cref="NoPlanException">It is plain that no plan exists.</exception>
    public Task<LoadedJob> GetAsync(JobRecord job)
    {
        lock (gate)
        {
            if (!oldestFirst.Remove(job.Id, out var loading) || loading.IsFaulted || loading.IsCanceled)
            {
                loading = Task.Run(() => LoadAsync(job));
            }

            oldestFirst[job.Id] = loading;
            Trim();
            return loading;
        }
    }

    public void Forget(string jobId)
    {
        lock (gate)
        {
            oldestFirst.Remove(jobId);
        }
    }

    // Beyond the newest, only small jobs stay, and those without their candidate tours.
    private void Trim()
    {
        if (oldestFirst.Count > Capacity)
        {
            var (id, older) = oldestFirst.GetAt(oldestFirst.Count - Capacity - 1);
            if (older is { IsCompletedSuccessfully: true, Result: { Problem.Clients: <= SmallClients } small })
            {
                small.ForgetPaper();
            }
            else
            {
                oldestFirst.Remove(id);
            }
        }

        if (oldestFirst.Count > Capacity + SmallJobs)
        {
            oldestFirst.RemoveAt(0);
        }
    }

    private async Task<LoadedJob> LoadAsync(JobRecord job)
    {
        var roads = await StoredRoads.FindAsync(work, settings, job.Id);
        var (instance, options) = (await work.ReadFilesAsync(job, settings)).Load(job.Options, settings, roads);
        return new(Preparation.ProblemOf(instance, options), options) { Roads = roads };
    }
}

/// <summary>A job's instance, with the solver's stages for it. The worker's activities share it.</summary>
internal sealed class LoadedJob(Problem problem, SolveOptions options)
{
    private PaperStage? paper;

    public Problem Problem => problem;

    public SolveOptions Options => options;

    /// <summary>Null unless the job has a routing server's table.</summary>
    public StoredRoads? Roads { get; init; }

    public SearchStage Search { get; } = new(problem, options.Seed);

    /// <summary>For <see cref="RunBlobs"/>.</summary>
    public ConcurrentDictionary<Type, (string Name, object Value)> RecentBlobs { get; } = new();

    /// <summary>The paper's stage on the job's stored tour.</summary>
    public async Task<PaperStage> PaperAsync(Func<Task<TspTour>> readTour)
    {
        if (paper is { } known)
        {
            return known;
        }

        var made = new PaperStage(problem, await readTour(), options);
        return Interlocked.CompareExchange(ref paper, made, null) ?? made;
    }

    public void KeepPaper(PaperStage stage) => paper = stage;

    /// <summary>Frees its candidate tours, which are most of a job's memory.</summary>
    public void ForgetPaper() => paper = null;
}
