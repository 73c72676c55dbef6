using Cvrp.Bounds;
using Cvrp.Bounds.Routes;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;
using Cvrp.Stages;

namespace Cvrp.Pipeline.Activities;

internal sealed record BoundInput(string JobId, Budget Budget) : StepInput<SearchPosition>(JobId)
{
    /// <summary>How many activities have worked on the bound before.</summary>
    public int Part { get; init; }

    /// <summary>Whether another may follow.</summary>
    public bool HasMoreTime { get; init; }

    public override string Describe() => "the lower bound";
}

/// <summary>What one activity of the bound hands to the next.</summary>
internal sealed record BoundPause(RouteProgress Progress, Solution? Found);

/// <summary>
/// The lower bound, beside the search. The two hear of each other through the job record, and neither waits for the other. A plan that
/// the bound finds reaches the search when the bound ends.
/// </summary>
internal sealed class BoundActivity(JobRunner runner) : JobActivity<BoundInput, SearchPosition>(runner, "bound")
{
    public static WorkBlob<Solution> FoundPlan { get; } = new("found");

    public static WorkBlob<BoundPause> PauseAfter(int part) => new($"bound-pause-{part}", IsPerAttempt: true);

    protected override async Task<SearchPosition?> RunAsync(JobRun run, BoundInput input)
    {
        run.Loaded.ForgetPaper();
        var deadline = run.DeadlineOf(input.Budget);
        var earlier = input.Part > 0 ? await run.Blobs.FindAsync(PauseAfter(input.Part - 1)) : null;
        var (best, found, progress, incumbent) = ((LowerBound?)null, earlier?.Found, (RouteProgress?)null, await ReadIncumbentAsync());
        var hooks = new BoundHooks
        {
            Improved = bound => Volatile.Write(ref best, bound),
            Incumbent = () => Volatile.Read(ref incumbent) is { } plan && !(found?.Cost < plan.Cost) ? plan : found,
            Found = FoundPlans.AreWelcome(run.Options) ? plan => Volatile.Write(ref found, plan) : null,
            YieldWhenStalled = run.Options.TargetGap is null,
            Resume = earlier?.Progress,
            Paused = input.HasMoreTime ? reached => progress = reached : null,
        };
        var final = await run.ComputeAsync(() => LowerBounds.Compute(run.Loaded.Problem, deadline, hooks), ExchangeAsync);
        if (progress is not null && !deadline.Cancellation.IsCancellationRequested)
        {
            await run.Blobs.KeepFirstAsync(PauseAfter(input.Part), new(progress, found));
            await ShareAsync(final);
            return new(run.Standing, IsBoundRunning: true);
        }

        if (found is not null)
        {
            await run.Blobs.KeepFirstAsync(FoundPlan, found);
        }

        await ShareAsync(await run.Blobs.KeepFirstAsync(WorkBlobs.Bound, final));
        return new(run.Standing, IsBoundRunning: false);

        async Task ExchangeAsync()
        {
            await ShareAsync(Volatile.Read(ref best));
            var withFound = run.Standing with { Cost = Volatile.Read(ref found)?.Cost };
            if (run.Job.Stage is Stage.Finishing or Stage.Ended || withFound.IsGoodEnough(run.Options))
            {
                run.Stop();
            }
            else if (run.Standing.Cost is { } cost && incumbent?.Cost != cost)
            {
                Volatile.Write(ref incumbent, await ReadIncumbentAsync());
            }
        }

        async Task<Solution?> ReadIncumbentAsync() => (await run.Blobs.ReadAsync(WorkBlobs.Checkpoint(run.Job.Rounds))).State.Best;

        async Task ShareAsync(LowerBound? bound)
        {
            if (bound is not null && bound.Beats(run.Standing.Bound))
            {
                await run.UpdateAsync(job => bound.Beats(JobRun.StandingOf(job).Bound) ? run.With(job, bound) : job);
            }
        }
    }
}
