using System.Collections.Concurrent;

namespace Cvrp.Core.Tests.Approximation;

/// <summary>A seeded instance with the paper's definitions worked out by brute force, apart from the code under test.</summary>
internal sealed class SmallCase(Problem problem)
{
    public const double Tolerance = 1e-7;

    private static readonly ConcurrentDictionary<CostKind, SmallCase[]> Cases = new();

    public Problem Problem => problem;

    public int[] Clients { get; } = [.. Enumerable.Range(1, problem.Clients)];

    public Solution Optimum => field ??= BruteForce.Optimum(problem)!;

    /// <summary>V_single: the clients above 1/3 that are alone of their kind in an optimal tour.</summary>
    public int[] Singles => [.. Optimum.Routes.Select(Large).Where(large => large.Length == 1).SelectMany(large => large)];

    public int[] Doubles => [.. Large(Clients).Except(Singles)];

    /// <summary>Shared, so that each optimum is found once.</summary>
    public static SmallCase[] Many(CostKind kind) => Cases.GetOrAdd(kind, _ =>
        [.. Enumerable.Range(0, 60)
            .Select(seed => new SmallCase(new(Instances.Random(seed, 5 + (seed % 3), kind, 30 + (seed % 4 * 5)))))]);

    public double Share(int client) => (double)problem.Demand[client] / problem.Capacity;

    public int[] Above(int oneOver, IEnumerable<int> clients) =>
        [.. clients.Where(client => oneOver * problem.Demand[client] > problem.Capacity && R0([client]) > 0)];

    public int[] Large(int[] clients) => Above(3, clients);

    public double R0(IEnumerable<int> clients) => clients.Sum(client => problem.RouteCost([client]));

    public double R1(IEnumerable<int> clients) => clients.Sum(client => Math.Min(Share(client), 0.5) * R0([client]));

    public double Sigma(double delta, IEnumerable<int> clients) =>
        clients.Sum(client => R0([client]) * Math.Min(1, Math.Max(Share(client), (2 * Share(client)) - delta) / (1 - delta)));

    /// <summary>r_b for ε = 1/buckets³, where a bucket is 2/(3·buckets) wide.</summary>
    public double[] Masses(int buckets, IEnumerable<int> clients) =>
        [.. Enumerable.Range(1, buckets).Select(b => R0(Above(3, clients).Where(client =>
            b == Math.Ceiling((decimal)buckets * ((3 * problem.Demand[client]) - problem.Capacity) / (2 * problem.Capacity)))))];

    public double CheapestTour(int[] clients, int from = 0) => clients.Length == 0
        ? problem.Cost(from, 0)
        : clients.Min(next => problem.Cost(from, next) + CheapestTour(Array.FindAll(clients, client => client != next), next));

    /// <summary>Every tour on the clients above 1/5, with nothing pruned.</summary>
    public PlainTour[] AllTours(double delta, int buckets) =>
        [.. Subsets(Above(5, Clients), problem.Capacity).Select(tour =>
            new PlainTour(tour, Math.Min(CheapestTour(tour), Sigma(delta, tour)), Sigma(delta, tour), Masses(buckets, tour)))];

    public void AssertServesAll(Solution solution)
    {
        Assert.Equal(Clients, solution.Routes.SelectMany(route => route).Order());
        Assert.All(solution.Routes, route => Assert.InRange(problem.Load(route), 0, problem.Capacity));
        Assert.Equal(solution.Routes.Sum(route => problem.RouteCost(route)), solution.Cost);
    }

    private IEnumerable<int[]> Subsets(int[] clients, long room) => clients.Index()
        .Where(first => problem.Demand[first.Item] <= room)
        .SelectMany(first => Subsets(clients[(first.Index + 1)..], room - problem.Demand[first.Item])
            .Prepend([])
            .Select(rest => (int[])[first.Item, .. rest]));
}
