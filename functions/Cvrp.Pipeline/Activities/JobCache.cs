using Cvrp.Approximation;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;
using Cvrp.Search;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp.Pipeline.Activities;

/// <summary>The jobs that this worker last worked on, so that an activity seldom reads and sets up an instance again.</summary>
internal sealed class JobCache(WorkStore work, PipelineSettings settings)
{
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

            if (oldestFirst.Count == Capacity)
            {
                oldestFirst.RemoveAt(0);
            }

            return oldestFirst[job.Id] = loading;
        }
    }

    public void Forget(string jobId)
    {
        lock (gate)
        {
            oldestFirst.Remove(jobId);
        }
    }

    private async Task<LoadedJob> LoadAsync(JobRecord job)
    {
        var inputs = job.Inputs!;
        var options = JobOptions.Parse(job.Options, settings) with
        {
            Matrix = inputs.Matrix is null ? null : JobOptions.Matrix,
            StartFrom = inputs.StartFrom is null ? null : JobOptions.StartFrom,
        };
        var (file, matrix, earlier) =
            (await OpenAsync(inputs.Instance), await OpenAsync(inputs.Matrix), await OpenAsync(inputs.StartFrom));
        var (instance, solving) = options.Load(file!, role => role == JobOptions.Matrix ? matrix! : earlier!);
        settings.Check(instance);
        return new(Preparation.ProblemOf(instance, solving), solving);

        async Task<InputFile?> OpenAsync(StoredInput? input)
        {
            if (input is null)
            {
                return null;
            }

            settings.CheckSize(input.Name, input.Bytes);
            return new(input.Name, await work.ReadInputAsync(job.Id, input));
        }
    }
}

/// <summary>A job's instance, with the solver's stages for it. The worker's activities share it.</summary>
internal sealed class LoadedJob(Problem problem, SolveOptions options)
{
    private PaperStage? paper;

    public Problem Problem => problem;

    public SolveOptions Options => options;

    public SearchStage Search { get; } = new(problem, options.Seed);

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

    /// <summary>Frees its candidate tours, which are most of a job's memory.</summary>
    public void ForgetPaper() => paper = null;
}
