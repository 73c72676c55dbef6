using System.CommandLine;
using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Cvrp.Benchmarks;

/// <summary>The peer that needs no set-up: OR-Tools routing from its cheapest-arc plan, with guided local search.</summary>
internal static class OrToolsRouting
{
    public const string Name = "or-tools";

    // It takes whole numbers only.
    private const double RealScale = 10_000;

    public static Command Create()
    {
        var start = Deadline.Now;
        Argument<string> file = new("instance");
        Argument<double> seconds = new("seconds");
        Argument<string> plan = new("plan");
        Command command = new(Name, "Solves one instance with OR-Tools routing, for the plans benchmark.") { file, seconds, plan };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var deadline = Deadline.After(parsed.GetValue(seconds) - (Deadline.Now - start));
            if (Solve(new(KnownInstance.Load(parsed.GetRequiredValue(file)).Instance), deadline) is { } routes)
            {
                var lines = routes.Select((route, index) => $"Route #{index + 1}: {string.Join(' ', route)}");
                File.WriteAllLines(parsed.GetRequiredValue(plan), lines);
            }
        });
        return command;
    }

    private static List<List<int>>? Solve(Problem problem, Deadline deadline)
    {
        var needed = (int)(problem.Demand.Sum() / problem.Capacity) + 1;
        var vehicles = problem.Vehicles ?? (problem.LengthLimit is null ? needed + (needed / 4) + 3 : (2 * needed) + 3);
        var scale = problem.HasIntegerCosts ? 2 : RealScale;
        using var manager = new RoutingIndexManager(problem.Clients + 1, vehicles, 0);
        using var model = new RoutingModel(manager);
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(Matrix(0)));
        model.AddDimension(model.RegisterUnaryTransitVector(problem.Demand), 0, problem.Capacity, true, "load");
        if (problem.LengthLimit + problem.VehicleCost is { } limit)
        {
            model.AddDimension(model.RegisterTransitMatrix(Matrix(problem.ServiceTime)), 0, (long)(limit * scale), true, "length");
        }

        var parameters = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        parameters.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.PathCheapestArc;
        parameters.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        parameters.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(deadline.SecondsLeft));
        return model.SolveWithParameters(parameters) is { } found
            ? [.. Enumerable.Range(0, vehicles).Select(vehicle => RouteOf(found, vehicle)).Where(route => route.Count > 0)]
            : null;

        long[][] Matrix(double service) => [.. Nodes().Select(from => Nodes()
            .Select(to => (long)Math.Ceiling((problem.Cost(from, to) + (to > 0 ? service : 0)) * scale)).ToArray())];

        IEnumerable<int> Nodes() => Enumerable.Range(0, problem.Clients + 1);

        List<int> RouteOf(Assignment found, int vehicle)
        {
            List<int> route = [];
            for (var at = found.Value(model.NextVar(model.Start(vehicle))); !model.IsEnd(at); at = found.Value(model.NextVar(at)))
            {
                route.Add(manager.IndexToNode(at));
            }

            return route;
        }
    }
}
