using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>The best faultless state of the working routes so far. It copies only the routes that changed since.</summary>
internal sealed class BestRoutes<TLanes>(Problem problem, WorkingRoutes<TLanes> routes)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Duty[] best = new Duty[routes.Count];
    private readonly bool[] isStale = [.. Enumerable.Repeat(true, routes.Count)];
    private readonly List<int> stale = [.. Enumerable.Range(0, routes.Count)];
    private Score score = new(1, 0, 0, 0, 0);

    /// <summary>Null if no state was faultless.</summary>
    public Duty[]? Routes => score.Faults == 0 ? Array.FindAll(best, route => route.Nodes.Length > 0) : null;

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

    [MethodImpl(Hot)]
    public void KeepIfBetter(in Score now)
    {
        if (now.Faults == 0 && now.Beats(score) && AreFeasible())
        {
            score = now;
            foreach (var route in stale)
            {
                (best[route], isStale[route]) = (new(routes[route].Kind, routes.Clients(route).ToArray()), false);
            }

            stale.Clear();
        }
    }

    // Plain routes are measured in single precision, which may hide a small excess, and may take closed roads at a price.
    private bool AreFeasible() => problem.Rules is not null || (!routes.HasLengthLimit && !problem.HasClosedRoads)
        || stale.TrueForAll(route => routes[route].Count == 0 || problem.IsFeasible(routes.Clients(route)));
}
