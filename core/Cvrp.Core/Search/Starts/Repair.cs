namespace Cvrp.Search;

/// <summary>Turns any routes into a start for the search: every client once, on no more routes than there are vehicles.</summary>
internal sealed class Repair
{
    private const int NeighboursTried = 8;

    private readonly Problem problem;
    private readonly List<OpenRoute> routes = [];
    private readonly OpenRoute?[] routeOf;

    private Repair(Problem problem) => (this.problem, routeOf) = (problem, new OpenRoute?[problem.Clients + 1]);

    /// <summary>Unknown nodes and repeats are dropped. A limit is broken only where the vehicles leave no other way.</summary>
    public static Solution Of(Problem problem, IEnumerable<int[]> routes)
    {
        var repair = new Repair(problem);
        foreach (var route in routes.Select(route => Array.FindAll(route, node => node > 0 && node <= problem.Clients))
            .OrderByDescending(route => problem.Load(route)).Take(problem.Vehicles ?? int.MaxValue))
        {
            repair.Keep(route);
        }

        var left = Enumerable.Range(1, problem.Clients).Where(client => repair.routeOf[client] is null);
        PriorityQueue<OpenRoute, long>? byLoad = null;
        foreach (var client in left.OrderByDescending(client => problem.Demand[client]))
        {
            if (!repair.TryInsert(client))
            {
                repair.Squeeze(client, byLoad ??= new(repair.routes.Select(route => (route, route.Load))));
            }
        }

        return problem.Evaluate(repair.routes.Select(route => route.Clients.ToArray()));
    }

    private void Keep(int[] clients)
    {
        var (route, isFeasible) = (new OpenRoute(), problem.IsFeasible(clients));
        foreach (var client in clients)
        {
            if (routeOf[client] is null && (isFeasible || Fits(route, route.Clients.Count, client)))
            {
                Insert(route, route.Clients.Count, client);
            }
        }
    }

    // Beside a neighbour, or in a route of its own.
    private bool TryInsert(int client)
    {
        var best = routes.Count >= problem.Vehicles ? null : new OpenRoute();
        var (bestPosition, least, tried) = (0, best is null ? double.PositiveInfinity : Detour(best, 0, client) + problem.VehicleCost, 0);
        foreach (var neighbour in problem.Neighbours[client])
        {
            if (routeOf[neighbour] is { } route && HasRoom(route, client) && tried++ < NeighboursTried)
            {
                var at = route.Clients.IndexOf(neighbour);
                for (var position = at; position <= at + 1; position++)
                {
                    if (Detour(route, position, client) is var detour && detour < least && Fits(route, position, client))
                    {
                        (best, bestPosition, least) = (route, position, detour);
                    }
                }
            }
        }

        if (best is not null)
        {
            Insert(best, bestPosition, client);
        }

        return best is not null;
    }

    // Into the emptiest route, whether it fits or not. Loads only grow, so an outdated entry just goes back in the queue.
    private void Squeeze(int client, PriorityQueue<OpenRoute, long> byLoad)
    {
        while (byLoad.TryPeek(out var route, out var load) && load < route.Load)
        {
            byLoad.DequeueEnqueue(route, route.Load);
        }

        var emptiest = byLoad.Peek();
        var positions = Enumerable.Range(0, emptiest.Clients.Count + 1).Take(NeighboursTried * NeighboursTried);
        Insert(emptiest, positions.MinBy(position => Detour(emptiest, position, client)), client);
    }

    private void Insert(OpenRoute route, int position, int client)
    {
        if (route.Clients.Count == 0)
        {
            routes.Add(route);
        }

        route.Driven += Detour(route, position, client);
        route.Load += problem.Demand[client];
        route.Clients.Insert(position, client);
        routeOf[client] = route;
    }

    private bool HasRoom(OpenRoute route, int client) => route.Load + problem.Demand[client] <= problem.Capacity;

    private bool Fits(OpenRoute route, int position, int client) =>
        HasRoom(route, client) && problem.IsShortEnough(route.Driven + Detour(route, position, client), route.Clients.Count + 1);

    private double Detour(OpenRoute route, int position, int client)
    {
        var from = position > 0 ? route.Clients[position - 1] : 0;
        var to = position < route.Clients.Count ? route.Clients[position] : 0;
        return Leg(from, client) + Leg(client, to) - Leg(from, to);
    }

    private double Leg(int from, int to) => Math.Min(problem.Leg(from, to), problem.ClosedRoadCost);

    private sealed class OpenRoute
    {
        public List<int> Clients { get; } = [];

        public long Load { get; set; }

        public double Driven { get; set; }
    }
}
