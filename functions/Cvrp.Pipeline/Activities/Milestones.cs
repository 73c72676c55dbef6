using Cvrp.Approximation;
using Cvrp.Bounds;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Search;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Activities;

/// <summary>The points at which a job has a plan to store: after the paper's stage, after each round, and at the end.</summary>
internal static class Milestones
{
    /// <summary>Null if there is nothing to search or to prove, in which case the job has been published.</summary>
    public static async Task<SearchPosition?> BeginSearchAsync(this JobRun run, PaperResult paper)
    {
        run.Loaded.ForgetPaper();
        var options = run.Options;
        var start = await run.ComputeAsync(
            () => Preparation.StartOfSearch(run.Loaded.Problem, run.Loaded.Search, paper.Best, options));
        var checkpoint = new Checkpoint(start.State, start.Bound, []) { Paper = paper }.With(start.State, run.Elapsed);
        var position = new SearchPosition(new(start.State.Best?.Cost, start.Bound), options.Bound && start.Bound is null);
        if (!position.IsBoundRunning && Schedule.NextRound(options, null, position.Standing, false, options.Seconds, 1) is null)
        {
            await run.PublishAsync(checkpoint, null, []);
            return null;
        }

        await run.StoreAsync(0, checkpoint, options.Improve ? Stage.Search : Stage.Bound, 0);
        return position;
    }

    /// <summary>Null if the round was the last and nothing else runs, in which case the job has been published.</summary>
    /// <param name="run">The slice that merged the round.</param>
    /// <param name="round">The round.</param>
    /// <param name="checkpoint">The search after it.</param>
    /// <param name="isCapped">Whether the operator's limit may have cut it short, which only the orchestrator can tell.</param>
    public static async Task<SearchPosition?> StoreRoundAsync(this JobRun run, Round round, Checkpoint checkpoint, bool isCapped)
    {
        var finalBound = run.Options.Bound ? await run.Blobs.FindAsync(WorkBlobs.Bound) : null;
        var isBoundRunning = run.Options.Bound && finalBound is null;
        checkpoint = checkpoint with { Round = round };
        if (round.To >= 1 && !isBoundRunning && !isCapped)
        {
            await run.PublishAsync(checkpoint, finalBound, []);
            return null;
        }

        await run.StoreAsync(round.Index + 1, checkpoint, round.To < 1 ? Stage.Search : Stage.Finishing, round.To);
        return new(run.Standing, isBoundRunning);
    }

    /// <exception cref="NoPlanException">The checkpoint after so many rounds has no plan that keeps every rule.</exception>
    public static async Task PublishStoredAsync(this JobRun run, int rounds, IEnumerable<string> warnings) =>
        await run.PublishAsync(await run.CheckpointAsync(rounds), null, warnings);

    /// <summary>The search after so many rounds, with the paper's result whichever version stored it.</summary>
    public static async Task<Checkpoint> CheckpointAsync(this JobRun run, int rounds) =>
        await run.WithPaperAsync(await run.Blobs.ReadAsync(WorkBlobs.Checkpoint(rounds)));

    private static async Task<Checkpoint> WithPaperAsync(this JobRun run, Checkpoint checkpoint) =>
        checkpoint with { Paper = checkpoint.Paper ?? await run.Blobs.ReadAsync(WorkBlobs.Paper) };

    private static async Task PublishAsync(this JobRun run, Checkpoint checkpoint, LowerBound? finalBound, IEnumerable<string> warnings)
    {
        var (plan, instance) = (run.Assemble(checkpoint, finalBound), run.Loaded.Problem.Given);
        plan = run.Loaded.Roads is { } roads ? await roads.WithLinesAsync(plan, instance, CancellationToken.None) : plan;
        await run.EndAsync(JobOutcome.Of(run.Job, plan, instance, warnings) with { Rounds = checkpoint.Round?.Index + 1 ?? 0 });
    }

    private static async Task StoreAsync(this JobRun run, int rounds, Checkpoint checkpoint, string stage, double done)
    {
        checkpoint = await run.WithPaperAsync(await run.Blobs.KeepFirstAsync(WorkBlobs.Checkpoint(rounds), checkpoint));
        var cost = checkpoint.State.Best?.Cost;
        var plan = cost is null || cost == run.Standing.Cost
            ? null
            : await run.Blobs.KeepPlanAsync(
                rounds, new(JobOutcome.Write(run.Assemble(checkpoint, null), run.Loaded.Problem.Given, PlanFormat.Json)));

        // A late second run of an earlier round must not set the record back.
        await run.UpdateAsync(job =>
            job.Rounds > rounds ? job : run.With(run.At(job, stage, done), cost) with { Rounds = rounds, Plan = plan ?? job.Plan });
    }

    // The record as last seen may not have the final bound yet.
    private static Plan Assemble(this JobRun run, Checkpoint checkpoint, LowerBound? finalBound)
    {
        var bound = checkpoint.Proof ?? (finalBound?.Beats(run.Standing.Bound) is true ? finalBound : run.Standing.Bound);
        return PlanAssembly.Build(run.Loaded.Problem, run.Options, checkpoint.Paper!, checkpoint.State, bound, checkpoint.History);
    }
}
