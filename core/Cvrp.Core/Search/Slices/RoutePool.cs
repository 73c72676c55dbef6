namespace Cvrp.Search;

/// <summary>Distinct feasible routes, each set of clients in the cheapest order seen.</summary>
internal sealed class RoutePool
{
    private readonly Dictionary<ulong, int> indexByClients = [];
    private readonly List<int[]> routes = [];
    private readonly List<double> costs = [];

    /// <summary>In the order in which their sets of clients were first seen.</summary>
    public int[][] Routes => [.. routes];

    public void Add(ReadOnlySpan<int> route, double cost)
    {
        var key = 0UL;
        foreach (var client in route)
        {
            key += FastRandom.Scramble((ulong)client);
        }

        if (indexByClients.TryAdd(key, routes.Count))
        {
            routes.Add(route.ToArray());
            costs.Add(cost);
        }
        else if (indexByClients[key] is var index && cost < costs[index])
        {
            (routes[index], costs[index]) = (route.ToArray(), cost);
        }
    }
}
