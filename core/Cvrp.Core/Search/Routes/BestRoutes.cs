using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>The cheapest feasible state of the working routes so far. It copies only the routes that changed since.</summary>
internal sealed class BestRoutes<TLanes>(Problem problem, WorkingRoutes<TLanes> routes)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly int[][] best = new int[routes.Count][];
    private readonly bool[] isStale = [.. Enumerable.Repeat(true, routes.Count)];
    private readonly List<int> stale = [.. Enumerable.Range(0, routes.Count)];
    private double driven = double.PositiveInfinity;
    private int used;

    /// <summary>Null if no state was feasible.</summary>
    public int[][]? Routes => driven < double.PositiveInfinity ? Array.FindAll(best, route => route.Length > 0) : null;

    [MethodImpl(Hot)]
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
        if (routes.Driven - driven < (used - routes.Used) * routes.VehicleCost && routes.Overloaded + routes.TooLong == 0 && AreFeasible())
        {
            (driven, used) = (routes.Driven, routes.Used);
            foreach (var route in stale)
            {
                (best[route], isStale[route]) = (routes.Clients(route).ToArray(), false);
            }

            stale.Clear();
        }
    }

    // The working routes measure in single precision, which may hide a small excess, and put a price on closed roads.
    private bool AreFeasible() => (!routes.HasLengthLimit && !problem.HasClosedRoads)
        || stale.TrueForAll(route => routes[route].Count == 0 || problem.IsFeasible(routes.Clients(route)));
}
