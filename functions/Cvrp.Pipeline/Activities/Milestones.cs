using Cvrp.Approximation;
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
    public static async Task<SearchPosition?> BeginSearchAsync(this JobRun run, PaperResult found)
    {
        run.Loaded.ForgetPaper();
        var (options, paper) = (run.Options, await run.KeepFirstAsync(WorkBlobs.Paper, found));
        var start = await run.ComputeAsync(
            () => Preparation.StartOfSearch(run.Loaded.Problem, run.Loaded.Search, paper.Best, options));
        var checkpoint = new Checkpoint(start.State, start.Bound, []).With(start.State, run.Elapsed);
        var position = new SearchPosition(new(start.State.Best?.Cost, start.Bound), options.Bound && start.Bound is null);
        if (!position.IsBoundRunning && Schedule.NextRound(options, null, position.Standing, false, options.Seconds, 1) is null)
        {
            await run.PublishAsync(paper, checkpoint, []);
            return null;
        }

        await run.StoreAsync(paper, 0, checkpoint, options.Improve ? Stage.Search : Stage.Bound, 0);
        return position;
    }

    public static async Task<SearchPosition> StoreRoundAsync(this JobRun run, Round round, Checkpoint checkpoint)
    {
        var (paper, finalBound) = (run.ReadAsync(WorkBlobs.Paper), run.Options.Bound ? run.FindAsync(WorkBlobs.Bound) : null);
        await run.StoreAsync(await paper, round.Index + 1, checkpoint, round.To < 1 ? Stage.Search : Stage.Finishing, round.To);
        return new(run.Standing, finalBound is not null && await finalBound is null);
    }

    /// <exception cref="NoPlanException">The checkpoint has no plan that keeps every rule.</exception>
    public static async Task PublishAsync(this JobRun run, PaperResult paper, Checkpoint checkpoint, IEnumerable<string> warnings)
    {
        var isCancelled = run.Job.CancelRequested;
        var plan = run.Assemble(paper, checkpoint);
        string[] cancellation = isCancelled ? ["The job was cancelled, so this is the best plan up to then."] : [];
        plan = plan with { Warnings = [.. plan.Warnings, .. warnings, .. cancellation] };
        await run.EndAsync(new(isCancelled ? JobState.Cancelled : JobState.Completed, run.Write(plan, PlanFormat.Json))
        {
            Report = run.Write(plan, PlanFormat.Html),
            Cost = plan.Cost,
            LowerBound = plan.LowerBound,
            BoundMethod = plan.BoundMethod,
        });
    }

    private static async Task StoreAsync(
        this JobRun run, PaperResult paper, int rounds, Checkpoint checkpoint, string stage, double done)
    {
        checkpoint = await run.KeepFirstAsync(WorkBlobs.Checkpoint(rounds), checkpoint);
        var cost = checkpoint.State.Best?.Cost;
        var plan = cost is null || cost >= run.Job.Cost
            ? null
            : await run.KeepPlanAsync(rounds, new(run.Write(run.Assemble(paper, checkpoint), PlanFormat.Json)));

        // A late second run of an earlier round must not set the record back.
        await run.UpdateAsync(job =>
            job.Rounds > rounds ? job : run.At(job, stage, done) with { Rounds = rounds, Cost = cost, Plan = plan ?? job.Plan });
    }

    private static Plan Assemble(this JobRun run, PaperResult paper, Checkpoint checkpoint) => PlanAssembly.Build(
        run.Loaded.Problem, run.Options, paper, checkpoint.State.Best, checkpoint.Proof ?? run.Standing.Bound, checkpoint.History);

    private static byte[] Write(this JobRun run, Plan plan, PlanFormat format)
    {
        using var stream = new MemoryStream();
        PlanWriter.Write(stream, plan, run.Loaded.Problem.Instance, format);
        return stream.ToArray();
    }
}
