using Cvrp.Search;

namespace Cvrp.Stages;

/// <summary>How a run spends its time, and when it ends. Nothing here needs the instance, so an orchestrator can call it.</summary>
internal static class Schedule
{
    private const double PaperShare = 0.15;
    private const double LoneBoundShare = 0.2;

    // Even on a small instance the paper's stage may need this long, while its code is being compiled.
    private const double ColdPaperSeconds = 0.4;
    private const double RushedSeconds = 1;

    /// <summary>
    /// The seconds for the tour and the paper's algorithms together. They leave most of the time to a search by the clock,
    /// and are not cut short for a search by iterations, whose routes must not depend on the machine.
    /// </summary>
    public static double PaperSeconds(SolveOptions options, double secondsLeft) =>
        options is { Improve: true, Iterations: null }
            ? Math.Max(secondsLeft * PaperShare, Math.Min(secondsLeft / 3, ColdPaperSeconds))
            : secondsLeft;

    /// <summary>Whether time is so short that the search should start at once, with the paper's stage on a thread beside it.</summary>
    public static bool IsRushed(SolveOptions options, double secondsLeft) =>
        options is { Improve: true, Iterations: null, ThreadCount: > 1 } && secondsLeft < RushedSeconds;

    /// <summary>
    /// The most seconds for the lower bound, always finite. With one thread it takes them from the search, and in a rush it only
    /// has time for its quickest method.
    /// </summary>
    public static double BoundSeconds(SolveOptions options, double secondsLeft) =>
        OrDefault(secondsLeft) * (!options.Improve || options.ThreadCount > 1 ? 1 : secondsLeft < RushedSeconds / 2 ? 0 : LoneBoundShare);

    /// <summary>The next round of the search, or null when it is over.</summary>
    /// <param name="options">The run's options.</param>
    /// <param name="previous">Null before the first round.</param>
    /// <param name="standing">The best cost after the last merge, and the best bound so far.</param>
    /// <param name="isBoundRunning">Whether the lower bound still occupies a thread.</param>
    /// <param name="secondsLeft">Until the time limit; +∞ if there is none.</param>
    /// <param name="shortestSeconds">The shortest round that is worth the driver's overhead.</param>
    public static Round? NextRound(
        SolveOptions options, Round? previous, Standing standing, bool isBoundRunning, double secondsLeft, double shortestSeconds)
    {
        // Without improvement the search still runs until the plan keeps the fleet's rules.
        if (standing.IsGoodEnough(options) || (!options.Improve && standing.Cost is not null))
        {
            return null;
        }

        if (options.Iterations is not null)
        {
            return Round.After(previous, options.Iterations, options.ThreadCount, secondsLeft, shortestSeconds);
        }

        var slices = Math.Max(1, options.ThreadCount - (isBoundRunning ? 1 : 0));
        var seconds = double.IsFinite(secondsLeft) ? secondsLeft : SolveOptions.DefaultSeconds * (1 - (previous?.To ?? 0));
        return Round.After(previous, null, slices, seconds, shortestSeconds);
    }

    private static double OrDefault(double seconds) => double.IsFinite(seconds) ? seconds : SolveOptions.DefaultSeconds;
}
