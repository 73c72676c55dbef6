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
    public void A_length_limit_is_priced_even_beside_a_first_plan_whose_routes_are_all_short()
    {
        var stops = Scattered(20, new(1), new("van", 100)).Stops;
        var problem = new Problem(new(new("depot", 0, Location.FromXY(50, 50)), stops, 100) { Fleet = new() { MaxRouteLength = 200 } });
        var singles = problem.Evaluate([.. Enumerable.Range(1, 20).Select(client => new[] { client })]);
        var deadline = Deadline.After(1, TestContext.Current.CancellationToken);

        Assert.NotNull(FleetBounds.ByLength(problem, deadline, new() { Incumbent = () => singles }));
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
