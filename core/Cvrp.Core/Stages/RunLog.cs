namespace Cvrp.Stages;

/// <summary>Tells the caller of an embedded run where it stands, and keeps the best cost over time.</summary>
internal sealed class RunLog(Problem problem, SolveOptions options, double start, IProgress<SolveProgress>? progress)
{
    private readonly List<CostAtTime> history = [];
    private double done;

    public IReadOnlyList<CostAtTime> History => history;

    /// <summary>Without a time limit, the progress of the stage that takes longest stands for the whole run's.</summary>
    public void Report(string stage, double stageDone, Standing? standing = null, Func<CostAtTime[], Plan>? assemble = null)
    {
        var seconds = Deadline.Now - start;
        if (standing?.Cost is { } cost && (history.Count == 0 || cost < history[^1].Cost))
        {
            history.Add(new(Math.Round(seconds, 3), cost));
        }

        var isLongest = stage == (options.Improve ? "search" : "guesses");
        done = Math.Clamp(Math.Max(seconds / options.Seconds, isLongest ? stageDone : 0), done, 1);
        var bound = options.Bound ? standing?.Bound?.Plus(problem.DirectCost) : null;
        CostAtTime[] soFar = [.. history];
        progress?.Report(new(stage, done, standing?.Cost + problem.DirectCost, bound?.Value)
        {
            BestPlan = assemble is null || standing?.Cost is null ? null : () => assemble(soFar),
        });
    }
}
