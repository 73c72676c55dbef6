using Cvrp.Bounds;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>The steps between two pricings must end, and in bounded memory.</summary>
public sealed class ColumnGenerationTests
{
    // A search that circles gains a rounding error on every lap, which must not count as progress.
    // It circles where demands are equal, as when service time stands in for them.
    [Fact]
    public void The_cut_search_ends_although_its_sums_drift_and_finds_only_cuts_that_the_plan_breaks()
    {
        var found = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            Stop[] nodes = [.. Enumerable.Range(0, 11 + (seed % 50)).Select(node => Instances.At($"{node}", Math.Sign(node), node, 0))];
            var network = Awkward.NetworkOf(Awkward.Of(nodes, 3 + (seed % 7), Metric.Euclidean, Rounding.None));
            Column[] plan = [.. Enumerable.Range(0, 12).SelectMany(_ => RoutesOfAnyLoad(network, random))];
            var cuts = new CapacitySearch<Lanes128>(network.Burden, plan, new LimitedRandom(draws: 100_000))
                .Find(most: 30, [], Deadline.Never);
            foreach (var cut in cuts)
            {
                var load = cut.Clients.Sum(client => network.Demand[client]);
                Assert.Equal(Math.Max(1, Math.Ceiling((double)load / network.Capacity)), cut.Vehicles);
                Assert.InRange(plan.Sum(column => column.Amount * Entries(column.Route, cut.Clients)), 0, cut.Vehicles - 0.01);
            }

            found += cuts.Count;
        }

        Assert.InRange(found, 100, int.MaxValue);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(9000, false)]
    public void The_master_keeps_idle_routes_only_while_they_take_little_memory(int routes, bool isKept)
    {
        var network = Awkward.NetworkOf(Awkward.Located(1, 500, Metric.Euclidean, Rounding.None, 100));
        var (random, clients) = (new Random(1), Enumerable.Range(1, 500).ToArray());
        var scales = Array.ConvertAll(network.Demand, _ => 1.0);
        Master master = new(network, new(network.Count, (1, 500), [], []), new double[network.Count], scales);
        for (var route = 0; route < routes; route++)
        {
            random.Shuffle(clients);
            master.Add([.. clients]);
        }

        // At duals of next to nothing, no route is worth driving.
        master.Step(step: 1, work: 0, Deadline.Never);
        var kept = 0;
        master.Restate(master.Rows, _ => ++kept > 0, Deadline.Never);
        Assert.Equal(isKept ? routes : 0, kept);
    }

    private static IEnumerable<Column> RoutesOfAnyLoad(Network network, Random random)
    {
        var (amount, length) = (0.16 * random.NextDouble(), random.Next(3, 12));
        return Enumerable.Range(1, network.Count - 1).OrderBy(client => client + random.Next(4)).Chunk(length)
            .Select(route => new Column(route, 0) { Amount = amount * (0.9 + (0.2 * random.NextDouble())) });
    }

    private static int Entries(int[] route, int[] set) =>
        route.Prepend(0).Zip(route).Count(leg => !set.Contains(leg.First) && set.Contains(leg.Second));

    // Each move draws a number, so an endless search fails here before it fills the memory.
    private sealed class LimitedRandom(int draws) : Random(1)
    {
        public override int Next(int maxValue) =>
            --draws >= 0 ? base.Next(maxValue) : throw new InvalidOperationException("The search does not end.");
    }
}
