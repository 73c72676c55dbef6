using Cvrp.Approximation;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Tours;

namespace Cvrp.Pipeline.Activities;

internal sealed record PrepareInput(string JobId) : StepInput<JobPosition>(JobId)
{
    public override string Describe() => "the preparation";

    public override JobRecord Begin(JobRecord job) => job with
    {
        State = JobState.Running,
        Stage = job.State == JobState.Queued ? Stage.Tour : job.Stage,
        Started = job.Started ?? DateTimeOffset.UtcNow,
    };

    public override JobError? Refusal(JobRecord job) => job is { CancelRequested: true, Cost: null } ? JobError.Cancelled : null;
}

/// <summary>Reads the instance, finds the tour and sizes the enumeration. One that is not worth a fan-out it runs itself.</summary>
internal sealed class PrepareActivity(JobRunner runner, PipelineSettings settings)
    : JobActivity<PrepareInput, JobPosition>(runner, "prepare")
{
    // About what the trips of a fan-out through the queues take.
    private const double FanOutSeconds = 0.5;

    protected override async Task<JobPosition?> RunAsync(JobRun run, PrepareInput input)
    {
        var limit = double.IsFinite(run.Options.Seconds) ? Math.Min(run.Options.Seconds, settings.MaxSeconds) : (double?)null;
        var job = new JobPosition(
            run.Job.Id, run.Options with { StartFrom = null }, new(run.Started, limit, settings.MaxSeconds, 0), new([]));
        var deadline = run.DeadlineOf(job.PaperClock().Grant(run.Started));
        var tour = await run.KeepFirstAsync(WorkBlobs.Tour, await run.ComputeAsync(() => Tsp.Solve(run.Loaded.Problem, deadline)));
        var stage = await run.Loaded.PaperAsync(() => Task.FromResult(tour));
        var outline = await run.ComputeAsync(() => stage.Outline(deadline));
        settings.Check(outline);
        if (ShouldFanOut(outline, run.Options))
        {
            await run.UpdateAsync(latest => run.At(latest, Stage.Guesses, 0));
        }
        else
        {
            var end = run.DeadlineOf(job.BaselineBudget(DateTime.UtcNow));
            job = job with { Search = await run.BeginSearchAsync(await run.ComputeAsync(() => PaperRunner.Run(stage, 1, end))) };
        }

        return job with { Outline = outline, Clock = job.Clock.After((DateTime.UtcNow - run.Started).TotalSeconds) };
    }

    // Against the clock, a fan-out must save more than it costs. Without one, the job gets the threads that it asked for.
    private static bool ShouldFanOut(PaperOutline outline, SolveOptions options) =>
        Wave.EstimatedSeconds(outline) > FanOutSeconds
        || (double.IsInfinity(options.Seconds) && options.ThreadCount > 1 && outline.Grids.Any(grid => grid.Guesses > 1));
}
