using Cvrp.Bounds;

namespace Cvrp.Stages;

/// <summary>The lower bound on a thread of its own, which the search feeds with its best plan.</summary>
internal sealed class BackgroundBound : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly CancellationTokenSource settled;
    private readonly Deadline deadline;
    private readonly Task run;
    private volatile LowerBound? best;
    private volatile Solution? incumbent;
    private volatile Solution? found;

    /// <summary>Starts when the earlier task ends, unless the options leave the bound out or the start is already proved optimal.</summary>
    public BackgroundBound(Problem problem, SolveOptions options, SearchStart start, Task earlier, Deadline deadline)
    {
        (best, incumbent, run) = (start.Bound, start.State.Best, earlier);
        stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation);
        (this.deadline, settled) = (deadline, CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation));
        if (options.Bound && best is null)
        {
            var end = Deadline.After(Schedule.BoundSeconds(options, deadline.SecondsLeft), stop.Token);
            var hooks = new BoundHooks
            {
                Improved = bound => Take(bound, options),
                Incumbent = () => incumbent,
                Found = FoundPlans.AreWelcome(options) ? plan => found = plan : null,
                YieldWhenStalled = options.TargetGap is null,
            };
            run = earlier.ContinueWith(
                _ => Run(problem, options, end, hooks),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning,
                TaskScheduler.Default);
        }
    }

    public LowerBound? Best => best;

    /// <summary>The best plan that the bound has found for the search.</summary>
    public Solution? Found => found;

    /// <summary>For the next round, which need not run to its end once the optimum or the target gap is proved.</summary>
    public Deadline RoundDeadline => settled.IsCancellationRequested ? deadline : Deadline.After(deadline.SecondsLeft, settled.Token);

    public bool IsRunning => !run.IsCompleted;

    public void Offer(Solution? plan) => incumbent = plan;

    /// <summary>Waits for the bound to end, for at most so long. True if it has.</summary>
    public bool Wait(double seconds) => Task.WaitAny([run], TimeSpan.FromSeconds(seconds)) == 0;

    /// <summary>Ends the work, and gives the final bound.</summary>
    public LowerBound? Stop()
    {
        stop.Cancel();
        run.GetAwaiter().GetResult();
        return best;
    }

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
        run.ContinueWith(_ => settled.Dispose(), TaskScheduler.Default);
    }

    private void Run(Problem problem, SolveOptions options, Deadline end, BoundHooks hooks)
    {
        try
        {
            Take(LowerBounds.Compute(problem, end, hooks), options);
        }
        catch (OutOfMemoryException)
        {
            // The bound can take ten times the search's memory. What it has proved so far holds, and the plan must not be lost.
        }
    }

    private void Take(LowerBound bound, SolveOptions options)
    {
        best = bound;
        if ((FoundPlans.AreWelcome(options) || options.TargetGap is not null)
            && new[] { found, incumbent }.Any(plan => new Standing(plan?.Cost, bound).IsGoodEnough(options)))
        {
            settled.Cancel();
        }
    }
}
