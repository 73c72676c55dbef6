using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>The paper's δ-ITP. Its optimal split is at least as cheap as the random one for every δ, so it needs no δ.</summary>
internal static class DeltaItp
{
    // On larger instances the alternatives gain little, and each copy would take milliseconds.
    private const int MostClientsForAlternatives = 400;
    private const int MostStarts = 8;

    /// <summary>From the size alone, with constants of the order that a current core needs.</summary>
    public static double EstimatedSeconds(int clients) => 1e-6 + (clients * (clients <= MostClientsForAlternatives ? 1e-6 : 6e-8));

    /// <summary>Keeps the given tours, and serves the other clients W for at most the TSP tour's cost plus σ(W).</summary>
    public static Solution Complete(Problem problem, TspTour tour, int[][] kept)
    {
        var isServed = new bool[problem.Clients + 1];
        foreach (var route in kept)
        {
            foreach (var client in route)
            {
                isServed[client] = true;
            }
        }

        List<int[]> routes = [.. kept];
        var (shortcut, length) = (new int[problem.Clients], 0);
        foreach (var client in tour.Clients)
        {
            if (isServed[client])
            {
                continue;
            }

            if (2 * problem.Demand[client] > problem.Capacity)
            {
                routes.Add([client]);
            }
            else
            {
                shortcut[length++] = client;
            }
        }

        routes.AddRange(problem.Clients <= MostClientsForAlternatives
            ? CheapestOfSeveralSplits(problem, shortcut[..length])
            : TourSplit.Split(problem, shortcut.AsSpan(0, length)));
        return problem.Evaluate(routes);
    }

    // The bound needs only the split of the shortcut tour. Shortcuts leave detours, and the depot need not lie where the
    // tour passes it, so this also tries the polished tour, and both begun up to one route's length later.
    private static List<int[]> CheapestOfSeveralSplits(Problem problem, int[] shortcut)
    {
        var best = TourSplit.Split(problem, shortcut);
        var (least, reach) = (problem.Evaluate(best).Cost, shortcut.Length / Math.Max(1, best.Count));
        var starts = Math.Min(reach, MostStarts);
        foreach (var order in (int[][])[shortcut, TourPolish.Improve(problem, shortcut, Deadline.Never)])
        {
            for (var step = order == shortcut ? 1 : 0; step < starts; step++)
            {
                var start = step * reach / starts;
                var routes = TourSplit.Split(problem, (int[])[.. order.AsSpan(start), .. order.AsSpan(0, start)]);
                var cost = problem.Evaluate(routes).Cost;
                (best, least) = cost < least ? (routes, cost) : (best, least);
            }
        }

        return best;
    }
}
