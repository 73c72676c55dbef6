using Cvrp.Approximation;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Stages;
using Cvrp.Tours;
using Microsoft.DurableTask;

namespace Cvrp.Pipeline.Activities;

internal sealed record PrepareInput(string JobId) : StepInput<JobPosition>(JobId)
{
    /// <summary>Set for the second call, which follows the fetching of the job's roads.</summary>
    public bool HasRoads { get; init; }

    public override string Describe() => "the preparation";

    public override JobRecord Begin(JobRecord job) => job with
    {
        State = JobState.Running,
        Stage = IsNew(job) ? Stage.Tour : job.Stage,
        Progress = IsNew(job) ? 0 : job.Progress,
        BegunBy = IsNew(job) ? PipelineTasks.Version : job.BegunBy,
        Started = job.Started ?? DateTimeOffset.UtcNow,
    };

    public override JobError? Refusal(JobRecord job) => job is { CancelRequested: true, Cost: null } ? JobError.Cancelled : null;

    private static bool IsNew(JobRecord job) => job.State == JobState.Queued || job.Stage == Stage.Roads;
}

/// <summary>A <see cref="Step{T}"/>, as which earlier versions stored it; or the blocks of roads that must be fetched first.</summary>
internal sealed record PrepareOutput(double Seconds, bool MustStop, JobPosition? Result, int RoadBlocks = 0);

/// <summary>Reads the instance, finds the tour and sizes the enumeration. One that is not worth a fan-out it runs itself.</summary>
internal sealed class PrepareActivity(JobRunner runner, RoadSteps roads, PipelineSettings settings)
    : TaskActivity<PrepareInput, PrepareOutput>
{
    // About what the trips of a fan-out through the queues take.
    private const double FanOutSeconds = 0.5;

    public override async Task<PrepareOutput> RunAsync(TaskActivityContext context, PrepareInput input)
    {
        if (!input.HasRoads && await roads.OrderAsync(input.JobId) is > 0 and var blocks)
        {
            return new(0, MustStop: false, null, blocks);
        }

        var step = await runner.RunAsync("prepare", JobAttempt.Of(input.JobId, context.InstanceId), input, PrepareAsync);
        return new(step.Seconds, step.MustStop, step.Result);
    }

    private async Task<JobPosition?> PrepareAsync(JobRun run)
    {
        var limit = double.IsFinite(run.Options.Seconds) ? Math.Min(run.Options.Seconds, settings.MaxSeconds) : (double?)null;
        var job = new JobPosition(
            run.Job.Id, run.Options with { StartFrom = null }, new(run.Started, limit, settings.MaxSeconds, 0), new([]));
        if (run.Job.Stalls?.Takeovers > 0 && run.Job.Stage is Stage.Search or Stage.Bound or Stage.Finishing)
        {
            return await ResumeAsync(run, job);
        }

        if (!Preparation.SuitsPaper(run.Loaded.Problem))
        {
            var search = await run.BeginSearchAsync(PaperResult.None);
            return job with { Search = search, Clock = job.Clock.After((DateTime.UtcNow - run.Started).TotalSeconds) };
        }

        var deadline = run.DeadlineOf(job.PaperClock().Grant(run.Started));
        var tour = await run.ComputeAsync(() => Tsp.Solve(run.Loaded.Problem, deadline));
        var (stage, outline) = await OutlineAsync(tour);
        if (ShouldFanOut(outline, run.Options))
        {
            // All lanes must work on one tour, and that of an earlier run of this step counts.
            var first = await run.Blobs.KeepFirstAsync(WorkBlobs.Tour, tour);
            (stage, outline) = ReferenceEquals(first, tour) ? (stage, outline) : await OutlineAsync(first);
            run.Loaded.KeepPaper(stage);
            await run.UpdateAsync(latest => run.At(latest, Stage.Guesses, 0));
        }
        else
        {
            var end = run.DeadlineOf(job.BaselineBudget(DateTime.UtcNow));
            var paper = await run.ComputeAsync(() => PaperRunner.Run(stage, 1, end, outline: outline));
            job = job with { Search = await run.BeginSearchAsync(paper) };
        }

        return job with { Outline = outline, Portions = 1, Clock = job.Clock.After((DateTime.UtcNow - run.Started).TotalSeconds) };

        async Task<(PaperStage, PaperOutline)> OutlineAsync(TspTour given)
        {
            var made = new PaperStage(run.Loaded.Problem, given, run.Options);
            var size = await run.ComputeAsync(() => made.Outline(deadline, settings.MaxGuesses));
            settings.Check(size);
            return (made, size);
        }
    }

    // Goes on from the last round that was stored, with the time that was left then.
    private static async Task<JobPosition?> ResumeAsync(JobRun run, JobPosition job)
    {
        var checkpoint = await run.Blobs.ReadAsync(WorkBlobs.Checkpoint(run.Job.Rounds));
        if (run.Job.Rounds > 0 && checkpoint.Round is null)
        {
            await run.PublishStoredAsync(run.Job.Rounds, ["The job stood still. This is its best plan up to then."]);
            return null;
        }

        var spent = job.Clock.Limit * checkpoint.Round?.To ?? 0;
        var needsBound = run.Options.Bound && await run.Blobs.FindAsync(WorkBlobs.Bound) is null;
        return job with
        {
            Clock = job.Clock.After(spent) with { Started = run.Started.AddSeconds(-spent) },
            Search = new(run.Standing, needsBound),
            Round = checkpoint.Round,
            MustStop = run.Job.CancelRequested,
        };
    }

    // Against the clock, a fan-out must save more than it costs. Without one, the job gets the threads that it asked for.
    private static bool ShouldFanOut(PaperOutline outline, SolveOptions options) =>
        Wave.EstimatedSeconds(outline) > FanOutSeconds
        || (double.IsInfinity(options.Seconds) && options.ThreadCount > 1 && outline.Grids.Any(grid => grid.Guesses > 1));
}
