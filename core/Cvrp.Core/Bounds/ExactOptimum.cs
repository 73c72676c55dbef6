using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Bounds;

/// <summary>The optimum of a small instance, by dynamic programming over sets of clients. Bit i is client i + 1.</summary>
internal sealed class ExactOptimum
{
    public const int MostClients = 15;

    private readonly Problem problem;
    private readonly int clients;
    private readonly double[][] legs;

    // The cheapest path from the depot through a set, by the client that it ends at.
    private readonly double[] paths;

    // The legs of the shortest feasible route through a set, or +∞. They are added in the checker's order.
    private readonly double[] routes;

    private ExactOptimum(Problem problem)
    {
        (this.problem, clients) = (problem, problem.Clients);
        var nodes = Enumerable.Range(0, clients + 1);
        legs = [.. nodes.Select(from => nodes.Select(to => problem.Leg(from, to)).ToArray())];
        paths = new double[clients << clients];
        routes = new double[1 << clients];
        var loads = new long[routes.Length];
        for (var set = 1; set < routes.Length; set++)
        {
            loads[set] = loads[set & (set - 1)] + problem.Demand[First(set)];
            routes[set] = loads[set] <= problem.Capacity ? CheapestRoute(set) : double.PositiveInfinity;
        }
    }

    /// <summary>A cheapest plan that keeps every rule. Null proves that there is none.</summary>
    public static Solution? Solve(Problem problem)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(problem.Clients, MostClients);
        var exact = new ExactOptimum(problem);
        var sets = exact.Partition(null);
        if (sets?.Count > problem.Vehicles)
        {
            sets = exact.Partition(problem.Vehicles);
        }

        return sets is null ? null : problem.Evaluate(sets.Select(exact.Order));
    }

    private static int First(int set) => BitOperations.TrailingZeroCount(set) + 1;

    private static int Without(int set, int client) => set & ~(1 << (client - 1));

    private double CheapestRoute(int set)
    {
        for (var rest = set; rest != 0; rest &= rest - 1)
        {
            var last = First(rest);
            paths[(set * clients) + last - 1] = CheapestArrival(Without(set, last), last).Cost;
        }

        var cost = CheapestArrival(set, 0).Cost;
        return problem.IsShortEnough(cost, BitOperations.PopCount((uint)set)) ? cost : double.PositiveInfinity;
    }

    [MethodImpl(Hot)]
    private (double Cost, int Previous) CheapestArrival(int through, int node)
    {
        var best = (Cost: through == 0 ? legs[0][node] : double.PositiveInfinity, Previous: 0);
        for (var rest = through; rest != 0; rest &= rest - 1)
        {
            var previous = First(rest);
            var cost = paths[(through * clients) + previous - 1] + legs[previous][node];
            best = cost < best.Cost ? (cost, previous) : best;
        }

        return best;
    }

    private int[] Order(int set)
    {
        var route = new int[BitOperations.PopCount((uint)set)];
        for (var (at, node) = (route.Length - 1, 0); at >= 0; at--)
        {
            route[at] = node = CheapestArrival(set, node).Previous;
            set = Without(set, node);
        }

        return route;
    }

    // Layer k holds the cheapest way to serve each set with at most k routes. Without a limit, one layer builds on itself.
    private List<int>? Partition(int? vehicles)
    {
        var everyone = routes.Length - 1;
        var layers = new Total[(vehicles ?? 0) + 1][];
        for (var layer = 0; layer < layers.Length; layer++)
        {
            layers[layer] = new Total[routes.Length];

            // The first client's route is split off first, so no smaller set that holds it is ever needed.
            for (var set = 2; set < everyone; set += 2)
            {
                layers[layer][set] = layer == 0 && vehicles is not null ? Total.None : Split(set, Below(layer)).Cost;
            }
        }

        List<int> sets = [];
        for (var left = everyone; left != 0; left ^= sets[^1])
        {
            sets.Add(Split(left, Below(layers.Length - 1 - sets.Count)).Route);
            if (sets[^1] == 0)
            {
                return null;
            }
        }

        return sets;

        Total[] Below(int layer) => layers[Math.Max(0, layer - 1)];
    }

    // The best route for the set's first client, given what each remainder costs.
    [MethodImpl(Hot)]
    private (Total Cost, int Route) Split(int set, Total[] remainders)
    {
        var others = set & (set - 1);
        var best = (Cost: Total.None, Route: 0);
        var (remainder, vehicleCost) = (others, problem.VehicleCost);
        do
        {
            var cost = new Total(routes[set ^ remainder] + remainders[remainder].Driven, remainders[remainder].Routes + 1);
            if (cost.Driven - best.Cost.Driven < (best.Cost.Routes - cost.Routes) * vehicleCost)
            {
                best = (cost, set ^ remainder);
            }

            remainder = (remainder - 1) & others;
        }
        while (remainder != others);
        return best;
    }

    // Legs and vehicles stay apart, or a large vehicle cost would round the legs away.
    private readonly record struct Total(double Driven, int Routes)
    {
        public static Total None => new(double.PositiveInfinity, 0);
    }
}
