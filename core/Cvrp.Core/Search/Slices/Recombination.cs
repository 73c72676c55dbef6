using System.Globalization;
using Google.OrTools.LinearSolver;
using MipSolver = Google.OrTools.LinearSolver.Solver;

namespace Cvrp.Search;

/// <summary>Set partitioning with CP-SAT: the cheapest plan made of routes that the search has seen, in whichever plans.</summary>
internal static class Recombination
{
    public const int LargestPool = 30_000;

    // Long routes from different plans almost never fit together.
    private const int LongestMeanRoute = 12;

    private const int ColumnsPerClient = 3;
    private const double ShareOfSearch = 0.05;
    private const double FewestSeconds = 0.3;
    private const double MostSeconds = 10;

    /// <summary>Whether it is worth collecting routes.</summary>
    public static bool Suits(Problem problem, int[][] routes, Round round) =>
        problem.Clients <= LongestMeanRoute * routes.Length && SecondsFor(round) >= FewestSeconds;

    /// <summary>A plan no dearer than the incumbent, or null. By iterations, its work is counted and not timed.</summary>
    public static Solution? Solve(Problem problem, Solution incumbent, int[][] seen, Round round, Deadline deadline)
    {
        var pool = new RoutePool();
        foreach (var route in incumbent.Routes.Concat(seen))
        {
            pool.Add(route, problem.RouteCost(route));
        }

        var end = round.Iterations is null ? deadline.Share(0.5).Within(SecondsFor(round)) : deadline;
        var promising = new ColumnRanking(problem, incumbent, pool.Routes).MostPromising(ColumnsPerClient * problem.Clients, end);
        int[][] columns = [.. incumbent.Routes, .. promising];
        return end.HasPassed || !OrTools.IsAvailable ? null : Partition(problem, columns, incumbent.Routes.Length, SecondsFor(round), end);
    }

    private static double SecondsFor(Round round) => Math.Min(MostSeconds, ShareOfSearch * round.Seconds / (round.To - round.From));

    // The first columns are the incumbent's routes, which the solver gets as a hint.
    private static Solution? Partition(Problem problem, int[][] columns, int hinted, double work, Deadline end)
    {
        using var solver = MipSolver.CreateSolver("SAT");
        var clients = Enumerable.Range(0, problem.Clients).Select(_ => solver.MakeConstraint(1, 1)).ToArray();
        var fewestRoutes = (problem.Demand.Sum() + problem.Capacity - 1) / problem.Capacity;
        var fleet = solver.MakeConstraint(fewestRoutes, problem.Vehicles ?? problem.Clients);
        var objective = solver.Objective();
        var chosen = Array.ConvertAll(columns, route =>
        {
            var variable = solver.MakeBoolVar("");
            objective.SetCoefficient(variable, problem.RouteCost(route));
            fleet.SetCoefficient(variable, 1);
            Array.ForEach(route, client => clients[client - 1].SetCoefficient(variable, 1));
            return variable;
        });
        solver.SetHint([.. chosen], [.. chosen.Select((_, index) => index < hinted ? 1.0 : 0)]);
        solver.SetSolverSpecificParametersAsString(string.Create(
            CultureInfo.InvariantCulture,
            $"""
            num_workers:1 catch_sigint_signal:false max_deterministic_time:{work} max_time_in_seconds:{Math.Min(end.SecondsLeft, 1e6)}
            linearization_level:2 add_lp_constraints_lazily:false cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1
            """));
        using var interruption = end.Cancellation.Register(() => solver.InterruptSolve());
        return solver.Solve() is MipSolver.ResultStatus.OPTIMAL or MipSolver.ResultStatus.FEASIBLE
            ? problem.Evaluate(columns.Where((_, index) => chosen[index].SolutionValue() > 0.5))
            : null;
    }
}
