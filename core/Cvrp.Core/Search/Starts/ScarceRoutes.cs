namespace Cvrp.Search;

/// <summary>
/// A last resort where most roads are closed and the fleet is full. Moves then find no way from one plan to another, but so few
/// routes are possible that they can be listed, from short to long, until some of them serve each client once.
/// </summary>
internal sealed class ScarceRoutes(Problem problem, Deadline deadline)
{
    private const int MostClients = 127;
    private const int MostPaths = 400_000;
    private const long WorkPerLength = 50_000_000;

    private readonly Dictionary<UInt128, Stretch> routes = [];
    private readonly Stack<Stretch> chosen = [];
    private long work;

    /// <summary>Any plan that keeps every rule, or null.</summary>
    public static Solution? Cover(Problem problem, Deadline deadline) =>
        problem.HasClosedRoads && problem.Clients <= MostClients ? new ScarceRoutes(problem, deadline).Cover() : null;

    private Solution? Cover()
    {
        var vehicles = Math.Min(problem.Vehicles ?? int.MaxValue, problem.Clients);
        var spareRoom = (vehicles * problem.Capacity) - problem.Demand.Sum();
        var everyone = ((UInt128.One << problem.Clients) - 1) << 1;
        for (var paths = Longer([new(0, 0, 0, 0, null)]); paths.Count is > 0 and <= MostPaths; paths = Longer(paths))
        {
            foreach (var path in paths.Where(path => path.Load >= problem.Capacity - spareRoom && problem.IsFeasible(path.Clients())))
            {
                routes.TryAdd(path.Set, path);
            }

            work = WorkPerLength;
            if (Choose([.. routes.Values], everyone, vehicles, spareRoom))
            {
                return problem.Evaluate(chosen.Select(path => path.Clients()));
            }
        }

        return null;
    }

    // Of the paths through one set to one client, only the shortest goes on.
    private List<Stretch> Longer(List<Stretch> paths)
    {
        Dictionary<(UInt128, int), Stretch> longer = [];
        foreach (var path in paths.TakeWhile(_ => longer.Count <= MostPaths && !deadline.HasPassed))
        {
            for (var next = 1; next <= problem.Clients; next++)
            {
                var (set, load, driven) =
                    (path.Set | (UInt128.One << next), path.Load + problem.Demand[next], path.Driven + problem.Leg(path.Last, next));
                if (set != path.Set && load <= problem.Capacity && problem.IsShortEnough(driven, (int)UInt128.PopCount(set))
                    && !(longer.GetValueOrDefault((set, next))?.Driven <= driven))
                {
                    longer[(set, next)] = new(set, next, load, driven, path);
                }
            }
        }

        return [.. longer.Values];
    }

    // Knuth's Algorithm X: branches on the client that the fewest routes can still serve.
    private bool Choose(Stretch[] open, UInt128 left, int vehicles, long spareRoom)
    {
        if (left == 0 || vehicles == 0)
        {
            return left == 0;
        }

        var ways = new int[problem.Clients + 1];
        foreach (var route in open)
        {
            for (var path = route; path.Before is not null; path = path.Before)
            {
                ways[path.Last]++;
            }
        }

        var scarcest = UInt128.One << Enumerable.Range(1, problem.Clients).Where(client => ((left >> client) & 1) != 0)
            .MinBy(client => ways[client]);
        foreach (var route in Array.FindAll(open, route => (route.Set & scarcest) != 0))
        {
            if ((work -= open.Length + problem.Clients) < 0 || deadline.HasPassed)
            {
                return false;
            }

            var room = spareRoom - (problem.Capacity - route.Load);
            var apart = Array.FindAll(open, other => (other.Set & route.Set) == 0 && problem.Capacity - other.Load <= room);
            if (Choose(apart, left & ~route.Set, vehicles - 1, room))
            {
                chosen.Push(route);
                return true;
            }
        }

        return false;
    }

    private sealed record Stretch(UInt128 Set, int Last, long Load, double Driven, Stretch? Before)
    {
        public int[] Clients() => Before is null ? [] : [.. Before.Clients(), Last];
    }
}
