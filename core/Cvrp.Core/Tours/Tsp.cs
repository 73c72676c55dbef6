namespace Cvrp.Tours;

/// <summary>A closed tour from the depot through every client.</summary>
/// <param name="Clients">The order of visits, without the depot.</param>
/// <param name="Cost">Its cost as one route.</param>
/// <param name="Alpha">On metric costs it is at most this many times the best tour. Null if nothing is proved.</param>
/// <param name="Method">How it was built, for display.</param>
internal sealed record TspTour(int[] Clients, double Cost, double? Alpha, string Method);

/// <summary>Builds the one TSP tour that every δ-ITP splits.</summary>
internal static class Tsp
{
    public static TspTour Solve(Problem problem, Deadline deadline)
    {
        _ = deadline;
        var clients = QuickTour.Build(problem);
        return new(clients, problem.RouteCost(clients), null, "a quick tour");
    }
}
