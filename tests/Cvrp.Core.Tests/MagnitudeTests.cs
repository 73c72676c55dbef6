using Cvrp.Bounds;
using Cvrp.Search;

namespace Cvrp.Core.Tests;

/// <summary>Numbers from 1e-6 to 1e15 in one instance, against a brute force in exact decimals.</summary>
public sealed class MagnitudeTests
{
    private const double NoRoad = double.PositiveInfinity;

    [Fact]
    public void Cost_bound_and_outcome_agree_with_exact_arithmetic()
    {
        var (solved, impossible) = (0, 0);
        for (var seed = 0; seed < 600; seed++)
        {
            var drawn = new Drawn(new(seed));
            var (strict, lenient) = (drawn.Optimum(1), drawn.Optimum(1 + 1e-13m));
            try
            {
                var plan = Solver.Solve(drawn.Instance, new() { Iterations = 0, Threads = 1 }, null, TestContext.Current.CancellationToken);
                var cost = drawn.CostOf(plan.Routes.Select(route => route.Stops.Select(int.Parse).ToArray()));
                Assert.InRange(cost, lenient!.Value.Cost, (strict?.Cost + (strict?.Driven * 1e-14m)) ?? cost);
                Assert.Equal(1, (plan.Cost + 1e-300) / ((double)cost + 1e-300), 1e-14);
                Assert.Equal(0, plan.Gap);
                solved++;
            }
            catch (NoPlanException error)
            {
                Assert.True(error.IsProved && strict is null, $"Seed {seed}: {error.Message}");
                impossible++;
            }
        }

        Assert.True(solved > 250 && impossible > 50);
    }

    [Fact]
    public void The_bounds_and_the_search_alone_never_pass_the_exact_optimum()
    {
        var (feasible, reached) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var drawn = new Drawn(new(seed));
            if (drawn.Optimum(1 + 1e-13m) is not { } optimum)
            {
                continue;
            }

            var problem = new Problem(drawn.Instance);
            var bound = LowerBounds.Ascend(problem, new(problem, new()), Deadline.After(0.01, TestContext.Current.CancellationToken));
            Assert.InRange(bound.Value, 0, (double)optimum.Cost);

            var (stage, round) = (new SearchStage(problem, seed), new Round(0, 1, 0, 1, 2000, 0.01));
            var state = stage.Start(Repair.Of(problem, []), null);
            var best = stage.Merge(state, round, [stage.RunSlice(state, round, 0, Deadline.Never)], Deadline.Never).Best;
            var cost = best is null ? decimal.MaxValue : drawn.CostOf(best.Routes);
            Assert.True(cost >= optimum.Cost);
            (feasible, reached) = (feasible + 1, reached + (cost <= optimum.Cost + (optimum.Driven * 1e-5m) ? 1 : 0));
        }

        Assert.InRange(reached, feasible * 0.9, feasible);
    }

    [Theory]
    [InlineData(1e9, 12.3, null, 1e9 + 12.3)]
    [InlineData(1e9, 12.3, 1, 1e9 + 12.3)]
    [InlineData(1e12, 12.29999, null, 2e12 + 15.2)]
    public void A_vehicle_cost_has_no_say_in_the_length_limit(double vehicleCost, double limit, int? vehicles, double cost)
    {
        double[,] roads = { { 0, 3.3, 4.3 }, { 3.3, 0, 4.7 }, { 4.3, 4.7, 0 } };
        var instance = new Instance(new("yard"), [new("mill", 1), new("farm", 1)], 10, roads)
        {
            Fleet = new() { VehicleCost = vehicleCost, MaxRouteLength = limit, Vehicles = vehicles },
        };

        Assert.Equal(cost, Solve(instance).Cost, 1e-3);
    }

    [Fact]
    public void A_huge_number_for_no_road_gives_the_routes_that_a_closed_road_gives()
    {
        var plain = Instances.Random(3, 30, CostKind.NonMetric, largestDemand: 12);
        Plan With(double noRoad)
        {
            var roads = new double[31, 31];
            for (var cell = 0; cell < roads.Length; cell++)
            {
                roads[cell / 31, cell % 31] = plain.Distances[cell / 31, cell % 31] is < 90 and var leg
                    ? leg / 100
                    : noRoad * (1 + (cell % 7));
            }

            return Solve(new(plain.Depot, plain.Stops, 60, roads) { Fleet = new() { MaxRouteLength = 50 } });
        }

        Assert.Equal(With(NoRoad).Routes.Select(route => route.Stops), With(1e14).Routes.Select(route => route.Stops));
    }

    [Fact]
    public void Towns_far_apart_are_planned_as_well_as_near_ones()
    {
        var places = Instances.Random(5, 15, largestDemand: 20);
        Instance Apart(double gap) => new(
            places.Depot, places.Stops.Select(
                (stop, at) => Instances.At(stop.Id, stop.Demand, stop.Location!.Value.X + (at % 2 * gap), stop.Location.Value.Y)), 60);

        var (near, far) = (Solve(Apart(1e5)), Solve(Apart(1e10)));

        Assert.Equal(PlanChecker.Check(Apart(1e10), near.Routes.Select(route => route.Stops)).Cost, far.Cost, 0.1);
    }

    [Theory]
    [InlineData(1, "0.3333333333333333", "0.3333333333333333", "0.3333333333333333")]
    [InlineData(1, "0.6666666666666667", "0.3333333333333333")]
    [InlineData(2, "0.6666666666666667", "0.33333333333333337")]
    [InlineData(1, "0.14285714285714285", "0.8571428571428571", "0.00000000000000005")]
    public void Fractions_as_a_spreadsheet_writes_them_fit_exactly_when_their_sum_does(int routes, params string[] demands)
    {
        var stops = demands.Select((demand, at) => Instances.At($"{at}", decimal.Parse(demand, null), 10, at));

        var plan = Solve(new(Instances.At("depot", 0, 0, 0), stops, 1));

        Assert.Equal(routes, plan.Routes.Count);
        Assert.Empty(plan.Warnings);
    }

    private static Plan Solve(Instance instance) =>
        Solver.Solve(instance, new() { Iterations = 20_000, Threads = 1, Bound = false }, null, TestContext.Current.CancellationToken);

    private sealed class Drawn
    {
        private readonly int clients;
        private readonly decimal[,] legs;
        private readonly int[] demands;
        private readonly decimal vehicleCost;
        private readonly decimal service;
        private readonly decimal? limit;
        private readonly int? vehicles;

        public Drawn(Random random)
        {
            clients = random.Next(2, 7);
            var (usual, odd) = (random.Next(-6, 13), random.Next(-6, 14));
            (legs, var roads) = (new decimal[clients + 1, clients + 1], new double[clients + 1, clients + 1]);
            for (var cell = 0; cell < legs.Length; cell++)
            {
                var (from, to) = Math.DivRem(cell, clients + 1);
                roads[from, to] = ToDouble(legs[from, to] = Number(random.Next(5) == 0 ? odd : usual));
            }

            demands = [.. Enumerable.Range(0, clients + 1).Select(node => node == 0 ? 0 : random.Next(6))];
            (vehicleCost, service) = (random.Next(3) == 0 ? 0 : Number(random.Next(-6, 14)), random.Next(2) * Number(usual));
            vehicles = random.Next(3) == 0 ? random.Next(1, clients) : null;

            // Some route is exactly at the limit, or above it in the twelfth digit.
            int[] route = [.. Enumerable.Range(1, clients).OrderBy(_ => random.Next()).Take(random.Next(2, 5))];
            var length = (Driven(route) + (route.Length * service)) * (random.Next(3) == 0 ? 1 - 1e-12m : 1);
            limit = random.Next(5) > 0 && length <= 1e15m ? length : null;
            Instance = new(new("0"), demands.Skip(1).Select((demand, at) => new Stop($"{at + 1}", demand)), 10, roads)
            {
                Fleet = new()
                {
                    Vehicles = vehicles,
                    VehicleCost = ToDouble(vehicleCost),
                    ServiceTime = ToDouble(service),
                    MaxRouteLength = limit is { } set ? ToDouble(set) : null,
                },
            };

            decimal Number(int power) => random.Next(1, 101) * decimal.Parse($"1e{power}", System.Globalization.NumberStyles.Float, null);
        }

        public Instance Instance { get; }

        public decimal CostOf(IEnumerable<int[]> routes) => routes.Sum(route => Driven(route) + vehicleCost);

        public (decimal Cost, decimal Driven)? Optimum(decimal leniency) => Plans(clients)
            .Where(plan => !(plan.Length > vehicles) && plan.All(route =>
                route.Sum(client => demands[client]) <= 10 && !(Driven(route) + (route.Length * service) > limit * leniency)))
            .Select(plan => ((decimal, decimal)?)(CostOf(plan), plan.Sum(Driven))).Min();

        private static double ToDouble(decimal number) => double.Parse($"{number}", null);

        private static IEnumerable<int[][]> Plans(int client) => client == 0 ? [[]] : Plans(client - 1).SelectMany(plan => plan
            .SelectMany((route, index) => Enumerable.Range(0, route.Length + 1)
                .Select(at => (int[][])[.. plan[..index], [.. route[..at], client, .. route[at..]], .. plan[(index + 1)..]]))
            .Append([.. plan, [client]]));

        private decimal Driven(int[] route) => route.Prepend(0).Zip(route.Append(0), (from, to) => legs[from, to]).Sum();
    }
}
