using System.Text.Json;
using Cvrp.Bounds;
using Cvrp.Bounds.Fleets;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Rules;

public sealed class FleetPricingTests
{
    private const int Clients = 7;
    private const int MostStops = 4;

    [Fact]
    public void An_exact_round_pays_a_capacity_cut_for_each_entry_and_misses_no_route()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var rules = new Problem(Scattered(Clients, random, new("van", 100) { MaxStops = MostStops, FixedCost = 5 })).Rules!;
            var (isUnservable, ticksPerCost) = (new bool[Clients + 1], FleetStart.TicksPerCost(rules, null));
            var families = Families.Of(rules, isUnservable, ticksPerCost, Deadline.Never)!;
            CapacityCut[] cuts = [.. Enumerable.Range(2, 4)
                .Select(size => new CapacityCut([.. Enumerable.Range(1, Clients).OrderBy(_ => random.Next()).Take(size).Order()], 1))];
            var rows = new FleetRows(families, new(rules, isUnservable, 0), (1, Clients), ticksPerCost, cuts);
            var prices = new FleetPrices(rows, families, Array.ConvertAll(rows.Ranges, _ => 60 * ticksPerCost * random.NextDouble()), 1);
            var pricing = new FleetPricing<Lanes128>([new(families[0], [[1, 2, 3, 4]], Deadline.Never)], Clients + 1, new(Clients + 1));

            var round = pricing.Price(prices, Effort.Exact, Deadline.Never);

            Assert.True(round.IsProof);
            Assert.All(round.Routes, route => Assert.Equal(ReducedCost(route.Clients), route.ReducedCost));
            Assert.Equal(Walks([]).Min(ReducedCost), round.Routes.Min(route => route.ReducedCost));

            long ReducedCost(int[] route) => families[0].Cost.Of(route) - prices.ForTrip(0) - route.Sum(client => prices.Duals[client])
                - cuts.Select((cut, index) => prices.Duals[rows.FirstCut + index] * route.Prepend(0).Zip(route)
                    .Count(leg => !cut.Clients.Contains(leg.First) && cut.Clients.Contains(leg.Second))).Sum();
        }
    }

    [Fact]
    public void Only_required_stops_count_toward_the_vehicles_that_a_set_needs()
    {
        var stops = Scattered(3, new(1), new("van", 5)).Stops.Select((stop, at) => stop with { Demand = 4, Prize = at == 1 ? 9 : null });
        var rules = new Problem(new([new("depot", 0, Location.FromXY(0, 0))], stops, [new("car", 4), new("van", 7)], null)).Rules!;

        var burden = QuickBounds.BurdenOf(rules, new(rules, new bool[4], 0));

        Assert.Equal([0, 4 / 7.0, 0, 4 / 7.0], burden.Demand.Select(demand => (double)demand / burden.Capacity));
        Assert.Equal(2, burden.VehiclesFor(burden.Demand.Sum()));
    }

    [Theory]
    [InlineData(200, true)]
    [InlineData(5000, false)]
    public void A_length_limit_is_priced_if_it_binds_even_beside_a_first_plan_of_short_routes(double limit, bool binds)
    {
        var stops = Scattered(20, new(1), new("van", 100)).Stops;
        var problem = new Problem(new(new("depot", 0, Location.FromXY(50, 50)), stops, 1000) { Fleet = new() { MaxRouteLength = limit } });
        var singles = problem.Evaluate([.. Enumerable.Range(1, 20).Select(client => new[] { client })]);
        var deadline = Deadline.After(1, TestContext.Current.CancellationToken);

        Assert.Equal(binds, FleetBounds.ByLength(problem, deadline, new() { Incumbent = () => singles }) is not null);
    }

    [Fact]
    public void A_run_that_was_cut_short_goes_on_from_where_it_stood()
    {
        var problem = new Problem(Scattered(80, new(2), new("van", 100) { Count = 80, MaxStops = 9 }));
        var singles = problem.Evaluate([.. Enumerable.Range(1, 80).Select(client => new Duty(0, [client]))]);
        var saved = "";
        var first = Run(60, new() { Paused = progress => saved = JsonSerializer.Serialize(progress) });

        var resumed = Run(8, new() { Resume = JsonSerializer.Deserialize<RouteProgress>(saved) });

        Assert.InRange(resumed, 0.995 * first, 1.01 * first);
        Assert.InRange(Run(8, new()), 0, 0.98 * first);

        // The incumbent is asked for once a round, which makes a clock that is the same on every machine.
        double Run(int rounds, BoundHooks hooks)
        {
            using var stop = new CancellationTokenSource();
            return FleetBounds.Ascend(problem, Deadline.After(1e9, stop.Token), hooks with { Incumbent = Tick }).Value;

            Solution Tick()
            {
                if (--rounds < 0)
                {
                    stop.Cancel();
                }

                return singles;
            }
        }
    }

    private static Instance Scattered(int stops, Random random, VehicleKind kind) => new(
        [new("depot", 0, Location.FromXY(50, 50))],
        [.. Enumerable.Range(1, stops).Select(at => new Stop($"s{at}", 1, Location.FromXY(random.Next(100), random.Next(100))))],
        [kind],
        null);

    // Without neighbours a path remembers nothing, so it may return to any client but its last.
    private static IEnumerable<int[]> Walks(int[] start) => Enumerable.Range(1, start.Length < MostStops ? Clients : 0)
        .Where(client => client != start.LastOrDefault())
        .SelectMany(client => Walks([.. start, client]).Prepend([.. start, client]));
}
