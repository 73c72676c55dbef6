using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>The paper's δ-ITP. Its optimal split is at least as cheap as the random one for every δ, so it needs no δ.</summary>
internal static class DeltaItp
{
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

        routes.AddRange(TourSplit.Split(problem, shortcut.AsSpan(0, length)));
        return problem.Evaluate(routes);
    }
}
