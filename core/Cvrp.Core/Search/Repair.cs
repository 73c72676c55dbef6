namespace Cvrp.Search;

/// <summary>Turns any routes into a start for the search: every client once, on no more routes than there are vehicles.</summary>
internal sealed class Repair
{
    private readonly Problem problem;
    private readonly List<List<int>> routes = [];
    private readonly List<long> loads = [];
    private readonly int[] routeOf;

    private Repair(Problem problem)
    {
        this.problem = problem;
        routeOf = new int[problem.Clients + 1];
        Array.Fill(routeOf, -1);
    }

    /// <summary>Unknown nodes and repeats are dropped. A limit is broken only where the vehicles leave no other way.</summary>
    public static Solution Of(Problem problem, IEnumerable<int[]> routes)
    {
        var repair = new Repair(problem);
        foreach (var route in routes.Select(route => Array.FindAll(route, node => node > 0))
            .OrderByDescending(route => problem.Load(route)).Take(problem.Vehicles ?? int.MaxValue))
        {
            repair.Keep(route);
        }

        var left = Enumerable.Range(1, problem.Clients).Where(client => repair.routeOf[client] < 0);
        foreach (var client in left.OrderByDescending(client => problem.Demand[client]))
        {
            repair.Insert(client);
        }

        return problem.Evaluate(repair.routes.Select(route => route.ToArray()));
    }

    private void Keep(int[] clients)
    {
        var (route, load, cost) = (new List<int>(), 0L, 0.0);
        var isFeasible = problem.IsFeasible(clients);
        foreach (var client in clients)
        {
            var longer = cost + problem.Cost(route.Count > 0 ? route[^1] : 0, client);
            var fits = load + problem.Demand[client] <= problem.Capacity && problem.IsShortEnough(longer + problem.Cost(client, 0), route.Count + 1);
            if (routeOf[client] < 0 && (isFeasible || fits))
            {
                route.Add(client);
                (routeOf[client], load, cost) = (routes.Count, load + problem.Demand[client], longer);
            }
        }

        if (route.Count > 0)
        {
            routes.Add(route);
            loads.Add(load);
        }
    }

    // Into a neighbour's route; failing that, into a route of its own or, with no vehicle left, the emptiest route.
    private void Insert(int client)
    {
        var hasVehicle = !(routes.Count >= problem.Vehicles);
        var (best, bestPosition, least) = (-1, 0, hasVehicle ? problem.RouteCost([client]) : double.PositiveInfinity);
        foreach (var route in problem.Neighbours[client].ToArray().Select(other => routeOf[other]).Distinct())
        {
            if (route >= 0 && loads[route] + problem.Demand[client] <= problem.Capacity
                && Cheapest(routes[route], client) is var (position, detour, cost)
                && detour < least && problem.IsShortEnough(cost + detour, routes[route].Count + 1))
            {
                (best, bestPosition, least) = (route, position, detour);
            }
        }

        if (best < 0 && hasVehicle)
        {
            best = routes.Count;
            routes.Add([]);
            loads.Add(0);
        }
        else if (best < 0)
        {
            best = loads.IndexOf(loads.Min());
            bestPosition = Cheapest(routes[best], client).Position;
        }

        routes[best].Insert(bestPosition, client);
        loads[best] += problem.Demand[client];
        routeOf[client] = best;
    }

    private (int Position, double Detour, double RouteCost) Cheapest(List<int> route, int client)
    {
        var (best, least, cost) = (0, double.PositiveInfinity, 0.0);
        for (var position = 0; position <= route.Count; position++)
        {
            var (from, to) = (position > 0 ? route[position - 1] : 0, position < route.Count ? route[position] : 0);
            var leg = problem.Cost(from, to);
            var detour = problem.Cost(from, client) + problem.Cost(client, to) - leg;
            (best, least) = detour < least ? (position, detour) : (best, least);
            cost += leg;
        }

        return (best, least, cost);
    }
}
