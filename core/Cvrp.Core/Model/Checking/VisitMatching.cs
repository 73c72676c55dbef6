namespace Cvrp;

/// <summary>A plan names a split stop once a visit, and does not say which of its pieces each visit brings. This finds out.</summary>
internal sealed class VisitMatching
{
    private const int MostSteps = 1_000_000;

    private readonly Instance instance;
    private readonly int[][] routes;

    // By split stop, the nodes of the pieces that no visit has yet.
    private readonly Dictionary<int, List<int>> pieces;

    private VisitMatching(Instance instance, int[][] routes)
    {
        (this.instance, this.routes) = (instance, routes);
        pieces = Enumerable.Range(instance.FirstExtraLoad, instance.Stops.Count + 1 - instance.FirstExtraLoad)
            .GroupBy(node => instance.NodeOf(instance[node].Id))
            .ToDictionary(group => group.Key, group => group.Reverse().Prepend(group.Key).OrderBy(node => instance[node].Demand).ToList());
    }

    /// <summary>Changes the nodes of split stops to those of their pieces, so that the routes keep the capacity if they can.</summary>
    public static void Apply(Instance instance, int[][] routes)
    {
        var matching = new VisitMatching(instance, routes);
        matching.MatchRest(matching.MatchFullLoads());
    }

    // A full load needs a vehicle that carries nothing else. Gives the other visits.
    private List<(int Route, int Position)> MatchFullLoads()
    {
        List<(int, int)> rest = [];
        foreach (var (index, route) in routes.Index())
        {
            var isAlone = route.Count(node => node > 0 && instance[node].Demand > 0) == 1;
            foreach (var (position, node) in route.Index())
            {
                if (isAlone && pieces.TryGetValue(node, out var left) && left is [.., var last]
                    && instance[last].Demand == instance.Capacity)
                {
                    route[position] = last;
                    left.RemoveAt(left.Count - 1);
                }
                else if (pieces.ContainsKey(node))
                {
                    rest.Add((index, position));
                }
            }
        }

        return rest;
    }

    // Backtracks over the largest piece that fits. If nothing does, the pieces go out in order, and the checker says what is wrong.
    private void MatchRest(List<(int Route, int Position)> visits)
    {
        var room = visits.GroupBy(visit => visit.Route).ToDictionary(route => route.Key, route => instance.Capacity
            - routes[route.Key].Where((node, at) => node > 0 && !route.Contains((route.Key, at))).Sum(node => instance[node].Demand));
        visits = [.. visits.OrderBy(visit => room[visit.Route])];
        var (chosen, taken) = (new Stack<int>(), new HashSet<int>());
        var (below, steps) = (decimal.MaxValue, 0);
        while (chosen.Count < visits.Count && steps++ < MostSteps)
        {
            var (route, position) = visits[chosen.Count];
            var piece = pieces[routes[route][position]]
                .FindLast(node => !taken.Contains(node) && instance[node].Demand < below && instance[node].Demand <= room[route]);
            if (piece > 0)
            {
                (room[route], below) = (room[route] - instance[piece].Demand, decimal.MaxValue);
                chosen.Push(piece);
                taken.Add(piece);
            }
            else if (chosen.TryPop(out piece) && taken.Remove(piece))
            {
                room[visits[chosen.Count].Route] += below = instance[piece].Demand;
            }
            else
            {
                break;
            }
        }

        var isMatched = chosen.Count == visits.Count;
        foreach (var (route, position) in Enumerable.Reverse(visits))
        {
            ref var node = ref routes[route][position];
            if (isMatched)
            {
                node = chosen.Pop();
            }
            else if (pieces[node] is [.., var last] left)
            {
                node = last;
                left.RemoveAt(left.Count - 1);
            }
        }
    }
}
