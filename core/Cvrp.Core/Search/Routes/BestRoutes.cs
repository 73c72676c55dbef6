using System.Runtime.CompilerServices;

namespace Cvrp.Search;

/// <summary>The cheapest feasible state of the working routes so far. It copies only the routes that changed since.</summary>
internal sealed class BestRoutes(Problem problem, WorkingRoutes routes)
{
    private readonly int[][] best = new int[routes.Count][];
    private readonly bool[] isStale = [.. Enumerable.Repeat(true, routes.Count)];
    private readonly List<int> stale = [.. Enumerable.Range(0, routes.Count)];
    private double cost = double.PositiveInfinity;

    /// <summary>Null if no state was feasible.</summary>
    public int[][]? Routes => cost < double.PositiveInfinity ? Array.FindAll(best, route => route.Length > 0) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkChanged(ReadOnlySpan<int> changed)
    {
        foreach (var route in changed)
        {
            if (!isStale[route])
            {
                isStale[route] = true;
                stale.Add(route);
            }
        }
    }

    public void KeepIfBetter()
    {
        if (routes.Cost < cost && routes.Overloaded == 0 && routes.TooLong == 0 && KeepsLengthLimitExactly())
        {
            cost = routes.Cost;
            foreach (var route in stale)
            {
                (best[route], isStale[route]) = (routes.Clients(route).ToArray(), false);
            }

            stale.Clear();
        }
    }

    // The working routes measure in single precision, which may hide a small excess.
    private bool KeepsLengthLimitExactly() => !routes.HasLengthLimit
        || stale.TrueForAll(route =>
            routes[route].Count == 0 || problem.IsShortEnough(problem.RouteCost(routes.Clients(route)), routes[route].Count));
}
