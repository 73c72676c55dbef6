using Cvrp.Bounds;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Search;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Activities;

internal sealed record SliceInput(string JobId, Budget Budget, Round Round, Lane Lane) : StepInput<SearchPosition>(JobId)
{
    public override string Describe() => $"slice {Lane} in round {Round.Index + 1}";
}

/// <summary>One slice of a round. The last to finish merges the round and stores the best plan so far.</summary>
internal sealed class SliceActivity(JobRunner runner) : JobActivity<SliceInput, SearchPosition>(runner, "search")
{
    protected override async Task<SearchPosition?> RunAsync(JobRun run, SliceInput input)
    {
        run.Loaded.ForgetPaper();
        var (search, round, budget) = (run.Loaded.Search, input.Round, input.Budget);
        var before = await run.CheckpointAsync(round.Index);

        // Counted from the same moment, the slices of a round end together, whenever each began.
        var end = run.DeadlineOf(
            round.Iterations is null ? budget with { Seconds = Math.Min(budget.Seconds, round.Seconds) } : budget);
        var jobEnd = run.DeadlineOf(budget);
        var seen = default(LowerBound);
        await StopIfProvedAsync();
        var slice = await run.ComputeAsync(() => search.RunSlice(before.State, round, input.Lane.Index, end), StopIfProvedAsync);
        if (await run.Blobs.GatherAsync($"round-{round.Index}", input.Lane, slice) is not { } slices)
        {
            return null;
        }

        var state = await run.ComputeAsync(() => search.Merge(before.State, round, slices, jobEnd));
        state = state.With(await FoundPlanAsync(run), search, round);
        var isCapped = double.IsInfinity(run.Options.Seconds) && jobEnd.HasPassed;
        return await run.StoreRoundAsync(round, before.With(state, run.Elapsed), isCapped);

        // The bound may have ended with the optimum, which the record shows only after this round.
        async Task StopIfProvedAsync()
        {
            if (run.Standing.Bound is { Method: BoundMethods.List or BoundMethods.Exhaustive } bound && bound != seen)
            {
                seen = bound;
                if (await FoundPlanAsync(run) is { } found
                    && new Standing(search.Better(null, found)?.Cost, bound).IsGoodEnough(run.Options))
                {
                    run.Stop();
                }
            }
        }
    }

    private static async Task<Solution?> FoundPlanAsync(JobRun run) =>
        run.Options.Bound && FoundPlans.AreWelcome(run.Options) ? await run.Blobs.FindAsync(BoundActivity.FoundPlan) : null;
}
