using System.Text.Json;
using Cvrp.Search;

namespace Cvrp.Core.Tests.Search;

public sealed class SearchStageTests
{
    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Rounded)]
    [InlineData(CostKind.Asymmetric)]
    [InlineData(CostKind.NonMetric)]
    public void The_search_alone_reaches_the_brute_force_optimum_under_every_fleet_rule(CostKind kind)
    {
        Fleet[] fleets = [new(), new() { Vehicles = 3 }, new() { MaxRouteLength = 290, ServiceTime = 15 }, new() { VehicleCost = 75 }];
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = new Problem(Instances.Random(seed, 1 + (seed % 7), kind, fleet: fleets[seed % 4]));

            var found = Search(problem, 9000, slices: 1).Best;

            Assert.Equal(BruteForce.Optimum(problem)?.Cost ?? -1, found?.Cost ?? -1, 1e-6);
        }
    }

    [Theory]
    [InlineData(150, 3)]
    [InlineData(700, 2)]
    [InlineData(700, 5)]
    [InlineData(4000, 2)]
    public void Slices_keep_every_client_and_the_fleet_and_their_records_survive_json(int clients, int slices)
    {
        var free = new Problem(Instances.Random(3, clients, largestDemand: 12));
        var vehicles = (int)(free.Demand.Sum() / free.Capacity * 1.04) + 2;
        var problem = new Problem(Instances.Random(3, clients, largestDemand: 12, fleet: new() { Vehicles = vehicles }));

        var state = Search(problem, 30_000, slices);

        Assert.All(
            state.Chains, chain => Assert.Equal(Enumerable.Range(1, clients), chain.Routes.SelectMany(route => route.Nodes).Order()));
        Assert.All(state.Chains, chain => Assert.InRange(chain.Routes.Length, 1, vehicles));
        Assert.True(state.Best!.Cost < Repair.Of(problem, []).Cost);
        Assert.Equal(state.Best.Routes, Search(problem, 30_000, slices, throughJson: true).Best!.Routes);
    }

    [Fact]
    public void Small_loads_may_overload_a_route_but_large_ones_alone_do_not()
    {
        const int Capacity = 130;
        var random = new Random(1);
        var demands = Enumerable.Range(0, 400).Select(index => index % 4 == 0 ? random.Next(50, 101) : random.Next(1, 11));
        Stop[] stops = [.. demands.Select((demand, index) => Instances.At($"{index}", demand, random.Next(1000), random.Next(1000)))];
        var problem = new Problem(new Instance(Instances.At("depot", 0, 0, 0), stops, Capacity));
        var stage = new SearchStage(problem, seed: 1);

        var slice = stage.RunSlice(stage.Start(Repair.Of(problem, []), null), new(0, 1, 0, 0.2, 30_000, 0.01), 0, Deadline.Never);

        var loads = Array.ConvertAll(slice.Parts[0].End.Routes, route => Array.ConvertAll(route.Nodes, client => problem.Demand[client]));
        Assert.Contains(loads, route => route.Sum() > Capacity);
        Assert.All(loads, route => Assert.InRange(route.Where(demand => demand >= 50).Sum(), 0, Capacity));
    }

    [Fact]
    public void A_round_that_ends_with_overloads_still_offers_a_better_plan()
    {
        var problem = new Problem(Instances.Random(4, 600, largestDemand: 30));
        var stage = new SearchStage(problem, seed: 1);
        var state = stage.Start(Repair.Of(problem, []), null);
        for (var index = 0; index < 2; index++)
        {
            var round = new Round(index, 2, index / 10.0, (index + 1) / 10.0, 15_000, 0.01);
            SliceResult[] slices = [stage.RunSlice(state, round, 0, Deadline.Never), stage.RunSlice(state, round, 1, Deadline.Never)];
            state = stage.Merge(state, round, slices, Deadline.Never);

            var offered = slices.SelectMany(slice => slice.Parts).SelectMany(part => part.Best ?? []).Select(route => route.Nodes);
            Assert.Equal(problem.Clients, offered.Where(route => problem.IsFeasible(route)).Sum(route => route.Length));
        }

        Assert.Contains(state.Chains[0].Routes, route => problem.Load(route.Nodes) > problem.Capacity);
        Assert.True(state.Best!.Cost < Repair.Of(problem, []).Cost);
    }

    [Fact]
    public void Few_long_routes_stay_in_one_part_so_that_they_can_exchange_clients()
    {
        var (few, many) = (new SliceLayout(clients: 4000, routes: 3, slices: 4, 100), new SliceLayout(4000, routes: 200, 4, 100));

        Assert.Equal((4, 1), (few.Teams, few.PartCount(0)));
        Assert.Equal((1, 4), (many.Teams, many.PartCount(0)));
    }

    [Theory]
    [InlineData(0.005, 1)]
    [InlineData(0.07, 2)]
    public void Slices_cool_apart_if_the_rounds_are_too_few_to_move_their_border(double roundShare, int chains)
    {
        var problem = new Problem(Instances.Random(5, 300, CostKind.Euclidean, 40, new()));
        var stage = new SearchStage(problem, seed: 1);
        var (state, round) = (stage.Start(Repair.Of(problem, []), null), new Round(0, 2, 0, roundShare, null, 0.01));

        SliceResult[] slices = [stage.RunSlice(state, round, 0, Deadline.Never), stage.RunSlice(state, round, 1, Deadline.Never)];
        state = stage.Merge(state, round, slices, Deadline.Never);

        Assert.Equal(chains, state.Chains.Length);
        Assert.All(state.Chains, chain => Assert.Equal(Enumerable.Range(1, 300), chain.Routes.SelectMany(route => route.Nodes).Order()));
    }

    [Fact]
    public void Patches_join_the_better_halves_of_two_plans()
    {
        // Two copies of a row of four stops; in each, pairing neighbours beats pairing across.
        Stop[] stops =
            [.. Enumerable.Range(0, 8).Select(index => Instances.At($"{index}", 1, (index < 4 ? 10 : -10) * (1 + (index % 4)), 0))];
        var problem = new Problem(new Instance(Instances.At("depot", 0, 0, 0), stops, 2));
        var incumbent = problem.Evaluate([[1, 2], [3, 4], [5, 7], [6, 8]]);

        var patches = Patch.Between(problem, incumbent.Duties(), problem.Evaluate([[1, 3], [2, 4], [5, 6], [7, 8]]).Duties());
        var found =
            Patch.Apply(problem, incumbent.Duties(), patches.Where(patch => patch.IsWithin(0)), Spare.Of(problem, incumbent.Duties()));

        Assert.Equal((260, 2, 240), (incumbent.Cost, patches.Count, problem.Evaluate(found).Cost));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(250_001)]
    [InlineData(2_000_000_000)]
    public void Rounds_by_iterations_add_up_to_them_whatever_the_clock_says(long iterations)
    {
        List<Round> rounds = [];
        while (Round.After(rounds.LastOrDefault(), iterations, 2, secondsLeft: 1 + rounds.Count, shortestSeconds: 7) is { } next)
        {
            rounds.Add(next);
        }

        Assert.Equal((iterations, 1), (rounds.Sum(round => round.Iterations!.Value), rounds[^1].To));
    }

    // Short rounds, so that a test sees several merges, of the first cooling and of regions.
    private static SearchState Search(Problem problem, long iterations, int slices, bool throughJson = false)
    {
        const int Rounds = 6;
        var stage = new SearchStage(problem, seed: 1);
        var state = stage.Start(Repair.Of(problem, []), null) with { CoolingTo = 0.5 };
        for (var index = 0; index < Rounds; index++)
        {
            var round = new Round(index, slices, (double)index / Rounds, (index + 1.0) / Rounds, iterations / Rounds, 0.01);
            var results = Enumerable.Range(0, slices).Select(slice => Pass(stage.RunSlice(state, round, slice, Deadline.Never))).ToList();
            state = Pass(stage.Merge(state, round, results, Deadline.Never));
        }

        return state;

        T Pass<T>(T value) => throughJson ? JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))! : value;
    }
}
