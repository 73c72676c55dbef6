using Cvrp.Bounds;
using Cvrp.Search;

namespace Cvrp.Approximation;

/// <summary>
/// Without the option epsilon, the grids get finer rung by rung while the run can pay for them. That follows from the options and
/// from sizes, never from the clock, so every machine and driver climbs equally far.
/// </summary>
internal static class GuessLadder
{
    public const int MostRungs = 7;

    // The search melts its first plan, so a finer grid may take only a little of its time.
    private const double ShareBesideSearch = 0.04;
    private const double ShareAlone = 0.5;
    private const double SecondsWithoutLimit = 1;

    // A run stands in for the smaller guesses, so on a fine grid about this share of them is really run.
    private const double ShareRun = 0.5;
    private const double IndexSecondsPerTour = 2e-7;

    public static Fraction Epsilon(SolveOptions options, int rung) =>
        options.Epsilon ?? new(1, options.EpsilonOrDefault.Denominator << rung);

    /// <summary>The estimated seconds, over all threads, that all rungs together may take. Zero if there is only the first.</summary>
    public static double Budget(Problem problem, SolveOptions options)
    {
        var hasNothingToGuess = Potentials.ThatCanShare(problem, Potentials.ClientsAbove(problem, Potentials.Third)).Length == 0;
        var isSolvedExactly = options.Improve && problem.Clients <= ExactOptimum.MostClients;
        return options switch
        {
            _ when options.Epsilon is not null || problem.Rules is not null || hasNothingToGuess || isSolvedExactly => 0,
            { Improve: true } => ShareBesideSearch * options.ThreadCount * (options.Iterations / Round.MovesPerSecond ?? options.Seconds),
            { TimeLimit: null } => SecondsWithoutLimit,
            _ => ShareAlone * options.ThreadCount * options.Seconds,
        };
    }

    /// <summary>The estimated seconds of a whole grid. Most copies are alike, so one a guess is completed.</summary>
    public static double Seconds(GridOutline grid) =>
        (grid.CandidateTours * IndexSecondsPerTour) + (grid.Guesses * (grid.SecondsPerGuess + grid.SecondsPerCopy) * ShareRun);
}
