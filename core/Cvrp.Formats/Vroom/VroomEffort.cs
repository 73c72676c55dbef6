namespace Cvrp.Formats;

/// <summary>
/// How long to search. VROOM stops by itself, and its limit is only a cap: callers set minutes, and still expect a small problem's
/// answer at once.
/// </summary>
internal sealed record VroomEffort
{
    public const int MostExploration = 5;

    private const int MovesPerTask = 2000;
    private const int FewTasks = 20;
    private const double SquaredTasksPerSecond = 500;
    private const double BoundShare = 0.1;

    // Enough for the quickest bound, with its code still to be compiled.
    private const double LeastBoundSeconds = 0.1;

    /// <summary>VROOM's <c>-l</c>.</summary>
    public double? Limit { get; init; }

    /// <summary>The host's own limit. Unlike <see cref="Limit"/>, it is no wish for a longer search.</summary>
    public double MostSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>VROOM's <c>-t</c>.</summary>
    public int Threads { get; init; } = 4;

    /// <summary>VROOM's <c>-x</c>.</summary>
    public int Exploration { get; init; } = MostExploration;

    private double Cap => Math.Min(Limit ?? double.PositiveInfinity, MostSeconds);

    /// <summary>
    /// Without a limit, or for a few tasks, a number of moves: then the same problem gets the same routes, however busy the machine is.
    /// Otherwise the limit, up to the time beyond which a problem of this size gains little.
    /// </summary>
    public SolveOptions Search(int tasks, double secondsSpent)
    {
        var depth = (Math.Min(Exploration, MostExploration) + 1.0) / (MostExploration + 1);
        var left = (Cap - secondsSpent) * (1 - BoundShare);
        var isCounted = Limit is null || tasks <= FewTasks;
        var seconds = isCounted ? left : Math.Min(left, Math.Max(1, depth * tasks * tasks / SquaredTasksPerSecond));
        return new()
        {
            Iterations = isCounted ? (long)(depth * MovesPerTask * tasks) : null,
            TimeLimit = seconds < int.MaxValue ? TimeSpan.FromSeconds(Math.Max(seconds, 0.001)) : null,
            Threads = tasks <= FewTasks ? 1 : Math.Clamp(Threads, 1, Environment.ProcessorCount),
            Bound = false,
        };
    }

    /// <summary>What the lower bound gets after a search that took so long.</summary>
    public double BoundSeconds(double searchSeconds, double secondsSpent) =>
        Math.Min(Cap - secondsSpent, Math.Max(LeastBoundSeconds, searchSeconds * BoundShare / (1 - BoundShare)));
}
