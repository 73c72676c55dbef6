using Cvrp.Search;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Search;

public sealed class WorkingRoutesTests
{
    [Theory]
    [InlineData(CostKind.Euclidean, 3)]
    [InlineData(CostKind.Rounded, 40)]
    [InlineData(CostKind.NonMetric, 8)]
    public void After_any_moves_the_running_totals_equal_a_recount(CostKind kind, int largestDemand)
    {
        var problem = new Problem(Instances.Random(5, 90, kind, largestDemand, new() { VehicleCost = 13 }));
        var (space, random) = (new SearchSpace(problem), new FastRandom(1));
        int[] clients = [.. Enumerable.Range(1, problem.Clients)];
        using var routes = new WorkingRoutes<Lanes128>(space, space.Legs, Part.Whole(problem, Repair.Of(problem, []).Duties()));
        using var near = new Candidates<Lanes128>(space, routes, clients, random);
        var ruin = new Ruin<Lanes128>(space, routes, null, clients.Length, random);
        var places = new Places<Lanes128>(space, routes, near, random);
        var recreate = new Recreate<Lanes128>(space, routes, near, places, random);
        var exchange = new Exchange<Lanes128>(space, routes, places);
        routes.Charge(routes.MeanCost / problem.Capacity, 1);

        for (var move = 0; move < 1200; move++)
        {
            var (before, pricedBefore) = (Snapshot(), Priced());
            var centre = 1 + random.Below(problem.Clients);
            if (move % 2 == 0 ? recreate.TryInsertAll(0, ruin.Around(centre), 40) : exchange.Try(centre, 40))
            {
                Assert.InRange(routes.Change, double.MinValue, 40);
                Assert.Equal(Priced() - pricedBefore, routes.Change, 0.01);
                routes.Commit();
            }
            else
            {
                routes.RollBack();
                Assert.Equal(before, Snapshot());
            }

            var now = Snapshot();
            Assert.Equal(clients, now.SelectMany(route => route).Order());
            Assert.Equal(problem.Evaluate(now).Cost, routes.Driven + (13 * routes.Used), 0.01);
            Assert.Equal(now.Count(route => problem.Load(route) > problem.Capacity), routes.Overloaded);
            Assert.Equal(now.Select(route => route.Sum(client => space.Bulk[client])), now.Select((_, route) => routes[route].Bulk));
            Assert.True(Array.TrueForAll(clients, client => now[routes.RouteOf[client]].Contains(client)));
        }

        int[][] Snapshot() => [.. Enumerable.Range(0, routes.Count).Select(route => routes.Clients(route).ToArray())];

        double Priced() => problem.Evaluate(Snapshot()).Cost
            + (routes.LoadPenalty * Snapshot().Select((route, index) => routes[index].Weight * Overload(route)).Sum());

        double Overload(int[] route) => Math.Max(0, problem.Load(route) - problem.Capacity)
            + (1000 * Math.Max(0, route.Sum(client => space.Bulk[client]) - problem.Capacity));
    }
}
