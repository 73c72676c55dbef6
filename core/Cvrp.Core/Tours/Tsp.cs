namespace Cvrp.Tours;

/// <summary>A closed tour from the depot through every client.</summary>
/// <param name="Clients">The order of visits, without the depot.</param>
/// <param name="Cost">Its cost as one route.</param>
/// <param name="Alpha">On metric costs it is at most this many times the best tour. Null if nothing is proved.</param>
/// <param name="Method">How it was built, for display.</param>
internal sealed record TspTour(int[] Clients, double Cost, double? Alpha, string Method);

/// <summary>Builds the one TSP tour that every δ-ITP splits. The method follows from the size, never from the clock.</summary>
internal static class Tsp
{
    private const int MostClientsForExactMatching = 3000;
    private const int MostClientsForCycleCovers = 1500;
    private const double ChristofidesAlpha = 1.5;

    public static TspTour Solve(Problem problem, Deadline deadline)
    {
        var quick = QuickTour.Build(problem);
        var tour = problem switch
        {
            { Clients: <= 1 } => Finish(problem, quick, 1, "the only tour", deadline),
            { IsSymmetric: false, Clients: <= MostClientsForCycleCovers } => FromCycleCovers(problem, deadline),
            _ => FromTree(problem, quick, problem.IsSymmetric && problem.Clients <= MostClientsForExactMatching, deadline),
        };
        return tour ?? Finish(problem, quick, null, "a quick tour", deadline);
    }

    /// <summary>Christofides' tour, or without <paramref name="matchExactly"/> its sparse variant. Null if time ran out.</summary>
    public static TspTour? FromTree(Problem problem, int[] quick, bool matchExactly, Deadline deadline)
    {
        if (SpanningTree.Find(problem, quick, deadline) is not { } tree)
        {
            return null;
        }

        var (clients, isExact) = Christofides.Build(problem, tree, quick, matchExactly, deadline);
        if (isExact)
        {
            return Finish(problem, clients, ChristofidesAlpha, "Christofides", deadline);
        }

        // Greedy matching promises nothing, but no tour is shorter than the tree, so the ratio to it is an α.
        var tour = Finish(problem, clients, null, "a spanning tree with greedy matching", deadline);
        var alpha = tour.Cost == 0 ? 1 : Math.Ceiling(100 * tour.Cost / SpanningTree.FloorOnPlans(problem, tree)) / 100;
        return double.IsFinite(alpha) ? tour with { Alpha = Math.Max(ChristofidesAlpha, alpha) } : tour;
    }

    private static TspTour? FromCycleCovers(Problem problem, Deadline deadline) =>
        CycleCovers.Build(problem, deadline) is { } clients
            ? Finish(problem, clients, int.Log2(problem.Clients) + 1, "repeated cycle covers", deadline)
            : null;

    private static TspTour Finish(Problem problem, int[] clients, double? alpha, string method, Deadline deadline)
    {
        var polished = TourPolish.Improve(problem, clients, deadline);
        return new(polished, problem.RouteCost(polished), alpha, method);
    }
}
