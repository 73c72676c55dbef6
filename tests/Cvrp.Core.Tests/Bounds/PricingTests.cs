using Cvrp.Bounds;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>Holds the labelling and its vector code to plain twins.</summary>
public sealed class PricingTests
{
    [Fact]
    public void For_any_duals_and_cuts_pricing_finds_no_less_than_trying_every_route()
    {
        var found = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var network = Awkward.NetworkOf(new(Instances.Random(seed, 7, (CostKind)(seed % 4), largestDemand: 45)));
            var (loads, rows, trip) = (LoadLevels.Of(network)!, RandomRows(network, random), network.RoundTrip.Max());
            double[] duals = [.. rows.Ranges.Select((_, row) =>
                Math.Round(trip * random.NextDouble() * (row < network.Count ? 0.6 : row < rows.FirstTriple ? 0.1 : -0.2)))];
            Memories memories = new(network, firstNeighbours: seed % 5, Deadline.Never);
            memories.Track(rows.Triples);
            var directions = Enumerable.Range(0, network.Problem.IsSymmetric ? 1 : 2)
                .Select(direction => new MatrixLegs<Lanes128>(network, reversed: direction == 1, Deadline.Never));
            Pricing<Lanes128> pricing = new(network, loads, memories, [.. directions]);

            // Other capacity cuts come first, whose prices must then come off the legs again.
            Assert.NotNull(pricing.Price(RandomRows(network, random), duals, Deadline.Never));
            var priced = pricing.Price(rows, duals, Deadline.Never)!;

            // What it finds are ng-routes, priced as the master counts them, and no true route beats them.
            Assert.All(priced.Routes, route => Assert.True(memories.Allows(route) && Load(route, loads) <= loads.Capacity));
            Assert.Equal(Shortfall(priced.Routes), priced.DualValue - priced.Bound, (double)network.Count);
            Assert.InRange(Shortfall(EveryRoute([], loads)), 0, priced.DualValue - priced.Bound);
            found += priced.Routes.Count;

            double Shortfall(IEnumerable<int[]> routes)
            {
                var least = new double[network.Count];
                foreach (var route in routes)
                {
                    var cost = route.Prepend(0).Zip(route.Append(0), network.Leg).Sum(leg => (double)leg);
                    var perLoad = (cost - rows.Of(route).Sum(row => duals[row])) / Load(route, loads);
                    Array.ForEach(route, client => least[client] = Math.Min(least[client], perLoad));
                }

                return -least.Zip(loads.Demand, (perLoad, demand) => perLoad * demand).Sum() * (1 - 1e-12);
            }
        }

        Assert.InRange(found, 300, int.MaxValue);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(80)]
    public void Legs_without_a_matrix_are_never_dearer_than_the_true_ones_and_no_gain_is_skipped(double side)
    {
        var random = new Random(1);
        foreach (var (metric, rounding) in new[]
        {
            (Metric.Euclidean, Rounding.Nearest), (Metric.Euclidean, Rounding.Up), (Metric.Euclidean, Rounding.None),
            (Metric.PseudoEuclidean, Rounding.Up), (Metric.GreatCircle, Rounding.None), (Metric.TsplibGeo, Rounding.Above),
        })
        {
            var network = Awkward.NetworkOf(Awkward.Located(1, 700, metric, rounding, side));
            StraightLegs straight = new(network);
            SpatialLegs<Lanes128> legs = new(network, straight);
            for (var from = 1; from < network.Count; from += 37)
            {
                int[] before = [.. Enumerable.Range(0, network.Width)
                    .Select(node => node is > 0 and <= 700 ? random.Next(1 << 20) : Label.Closed)];
                var (arrivals, sources) = ((int[])before.Clone(), new int[network.Width]);
                legs.Survey(arrivals);
                legs.Relax(from, 1000, arrivals, sources);
                foreach (var to in Enumerable.Range(1, 700).Where(to => to != from))
                {
                    var leg = straight.Block<OneLane>(from, to).IntLeast;
                    Assert.InRange(leg, 0, network.Leg(from, to));
                    Assert.Equal(1000 + leg < before[to] ? (1000 + leg, from) : (before[to], 0), (arrivals[to], sources[to]));
                }
            }
        }
    }

    [Fact]
    public void A_memory_is_carried_alike_with_and_without_bit_instructions()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var (shared, memory) = ((int)random.NextInt64(), (int)random.NextInt64());
            Link link = new(1, 0, 0, shared, int.RotateLeft(shared, trial));
            Assert.Equal(int.PopCount(memory & shared), int.PopCount(link.CarryBitByBit(memory)));
            Assert.Equal(link.CarryBitByBit(memory), link.Carry(memory));
        }
    }

    private static int Load(IEnumerable<int> route, LoadLevels loads) => route.Sum(client => loads.Demand[client]);

    private static Rows RandomRows(Network network, Random random)
    {
        var capacities = Enumerable.Range(0, 3).Select(_ => new CapacityCut(Clients(random.Next(2, 6)), 1));
        var triples = Enumerable.Range(0, 4).Select(_ => new TripleCut(Clients(3))).ToArray();
        foreach (var triple in triples)
        {
            triple.Edges.UnionWith(Enumerable.Range(0, 25).Select(_ => Clients(2)).Select(ends => (ends[0], ends[1])));
        }

        return new(network.Count, (1, 8), [.. capacities], triples);

        int[] Clients(int count) => [.. Enumerable.Range(1, network.Count - 1).OrderBy(_ => random.Next()).Take(count).Order()];
    }

    private static IEnumerable<int[]> EveryRoute(int[] start, LoadLevels loads) => Enumerable.Range(1, loads.Demand.Length - 1)
        .Where(client => !start.Contains(client) && Load(start.Append(client), loads) <= loads.Capacity)
        .Select(client => (int[])[.. start, client])
        .SelectMany(route => EveryRoute(route, loads).Prepend(route));
}
