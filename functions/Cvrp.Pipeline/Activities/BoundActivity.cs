using Cvrp.Bounds;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.Orchestrators;

namespace Cvrp.Pipeline.Activities;

internal sealed record BoundInput(string JobId, Budget Budget) : StepInput<SearchPosition>(JobId)
{
    public override string Describe() => "the lower bound";
}

/// <summary>
/// The lower bound, beside the search. The two hear of each other through the job record, and neither waits for the other.
/// </summary>
internal sealed class BoundActivity(JobRunner runner) : JobActivity<BoundInput, SearchPosition>(runner, "bound")
{
    protected override async Task<SearchPosition?> RunAsync(JobRun run, BoundInput input)
    {
        run.Loaded.ForgetPaper();
        var deadline = run.DeadlineOf(input.Budget);
        var (best, incumbent) = ((LowerBound?)null, await ReadIncumbentAsync());
        var hooks = new BoundHooks
        {
            Improved = bound => Volatile.Write(ref best, bound),
            Incumbent = () => Volatile.Read(ref incumbent),
            YieldWhenStalled = run.Options.TargetGap is null,
        };
        var final = await run.ComputeAsync(() => LowerBounds.Compute(run.Loaded.Problem, deadline, hooks), ExchangeAsync);
        await ShareAsync(await run.Blobs.KeepFirstAsync(WorkBlobs.Bound, final));
        return new(run.Standing, IsBoundRunning: false);

        async Task ExchangeAsync()
        {
            await ShareAsync(Volatile.Read(ref best));
            if (run.Job.Stage is Stage.Finishing or Stage.Ended)
            {
                run.Stop();
            }
            else if (run.Standing.Cost is { } cost && !(incumbent?.Cost <= cost))
            {
                Volatile.Write(ref incumbent, await ReadIncumbentAsync());
            }
        }

        async Task<Solution?> ReadIncumbentAsync() => (await run.Blobs.ReadAsync(WorkBlobs.Checkpoint(run.Job.Rounds))).State.Best;

        async Task ShareAsync(LowerBound? bound)
        {
            if (bound is not null && !(bound.Value <= run.Standing.Bound?.Value))
            {
                await run.UpdateAsync(job => bound.Value <= JobRun.StandingOf(job).Bound?.Value ? job : run.With(job, bound));
            }
        }
    }
}
