using Cvrp.Search;
using Cvrp.Tours;

namespace Cvrp.Bounds.Fleets;

/// <summary>A short search for a bound that runs alone. Its plan gives the first duals, and tells which routes cannot matter.</summary>
internal static class Scout
{
    private const int MovesPerPair = 20;

    public static Solution? Search(Problem problem, Deadline deadline)
    {
        var (stage, moves) = (new SearchStage(problem, 1), MovesPerPair * problem.Clients * (long)Math.Min(problem.Clients, 150));
        var start = problem.Rules is null ? problem.Evaluate(TourSplit.Split(problem, QuickTour.Build(problem))) : new([], 0);
        var isByClock = deadline.SecondsLeft < 10 * moves / Round.MovesPerSecond;
        var state = stage.Start(start, problem.Earlier);
        for (var round = Next(null); round is not null; round = Next(round))
        {
            state = stage.Merge(state, round, [stage.RunSlice(state, round, 0, deadline)], deadline);
        }

        return state.Best;

        Round? Next(Round? previous) => Round.After(previous, isByClock ? null : moves, 1, deadline.SecondsLeft, 0.02);
    }
}
