using Cvrp.Bounds;
using Cvrp.Bounds.Routes;
using Cvrp.Bounds.Walks;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>Holds the pricing of q-routes and its vector code to plain twins.</summary>
public sealed class WalkTests
{
    [Theory]
    [InlineData(Metric.Euclidean, Rounding.Nearest, 30)]
    [InlineData(Metric.Euclidean, Rounding.None, 0.001)]
    [InlineData(Metric.PseudoEuclidean, Rounding.Up, 5000)]
    [InlineData(Metric.GreatCircle, Rounding.None, 80)]
    internal void The_table_equals_a_dynamic_program_over_all_legs_at_every_width(Metric metric, Rounding rounding, double side)
    {
        var network = Awkward.NetworkOf(Awkward.Located(1, 290, metric, rounding, side));
        var (loads, prices) = (LoadLevels.Of(network)!, RandomPrices(network, new(1), 0.25));
        using NearLegs near = new(network, Deadline.Never);
        near.Add(3, 200);
        near.LayOut(Deadline.Never);
        var expected = PlainTable(network, loads, near, prices);

        Assert.All(Widths.Available, bits => Assert.Equal(expected, Width.Run(new Filling(network, loads, near, prices), bits)));
    }

    [Fact]
    public void For_any_prices_no_route_costs_less_than_the_prices_and_shares_of_its_clients()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var rounding = seed % 2 == 0 ? Rounding.Nearest : Rounding.None;
            var network = Awkward.NetworkOf(Awkward.Located(seed, 13, Metric.Euclidean, rounding, 40));
            var (loads, prices) = (LoadLevels.Of(network)!, RandomPrices(network, new(seed), 0.1 + (0.012 * seed)));
            using NearLegs near = new(network, Deadline.Never);
            near.LayOut(Deadline.Never);
            using WalkPricing<Lanes128> pricing = new(network, loads, near);

            var value = pricing.Price(prices, LoadSample.All, Deadline.Never);

            Assert.Equal(prices.Skip(1).Sum(price => (long)price) + pricing.Shares.Sum(), value);

            // A walk may be cheaper than every route, but the shares must not be far too low.
            Assert.InRange(LeastSlack(0, 0, 0, -prices[0]), 0, network.RoundTrip.Max() / 2);

            long LeastSlack(int at, int visited, int load, long slack) => Enumerable.Range(1, network.Count - 1)
                .Where(next => (visited >> next & 1) == 0 && load + loads.Demand[next] <= loads.Capacity && int.PopCount(visited) < 4)
                .Select(next => LeastSlack(next, visited | (1 << next), load + loads.Demand[next], slack + Step(at, next)))
                .Append(at == 0 ? long.MaxValue : slack + network.Leg(at, 0)).Min();

            long Step(int from, int to) => network.Leg(from, to) - prices[to] - pricing.Shares[to];
        }
    }

    [Fact]
    public void Prices_that_leave_the_range_of_the_costs_prove_nothing()
    {
        var network = Awkward.NetworkOf(Awkward.Located(1, 40, Metric.Euclidean, Rounding.None, 100));
        using NearLegs near = new(network, Deadline.Never);
        near.LayOut(Deadline.Never);
        using WalkPricing<Lanes128> pricing = new(network, LoadLevels.Of(network)!, near);

        Assert.Null(pricing.Price([.. Enumerable.Repeat(WalkPricing<Lanes128>.MostPrice, network.Count)], LoadSample.All, Deadline.Never));
    }

    [Fact]
    public void Far_legs_are_not_tried_once_the_time_is_up()
    {
        var network = Awkward.NetworkOf(Awkward.Located(1, 40, Metric.Euclidean, Rounding.None, 100));
        using NearLegs near = new(network, Deadline.Never);
        near.LayOut(Deadline.Never);

        Assert.Equal((true, false), (Lowers(Deadline.Never), Lowers(Deadline.After(0, TestContext.Current.CancellationToken))));

        bool Lowers(Deadline deadline)
        {
            int[] arrivals = [.. Enumerable.Repeat(NearLegs.MostTicks, network.Width)];
            new FarLegs<Lanes128>(network, near).Relax(new int[network.Count], arrivals, new int[network.Width], 0, deadline);
            return arrivals.Min() < NearLegs.MostTicks;
        }
    }

    private static int[] RandomPrices(Network network, Random random, double share) =>
        [1000, .. network.RoundTrip.Skip(1).Select(trip => (int)(trip * share * random.NextDouble()))];

    // By load and client. It keeps the cheapest arrival from each client, where the table keeps two.
    private static List<int> PlainTable(Network network, LoadLevels loads, NearLegs near, int[] prices)
    {
        var (straight, count, cheapest) = (new StraightLegs(network), network.Count, new List<int>());
        var (byNearLeg, otherwise) = (new List<(int From, int Cost)>[loads.Capacity, count], new int[loads.Capacity, count]);
        for (var load = 0; load < loads.Capacity; load++)
        {
            for (var to = 1; to < count; to++)
            {
                (byNearLeg[load, to], otherwise[load, to]) = ([], network.Leg(0, to));
                foreach (var from in Enumerable.Range(1, count - 1).Where(from => from != to && loads.Demand[from] <= load))
                {
                    var (before, isNear) = (load - loads.Demand[from], near.Holds(from, to));
                    var leaving = byNearLeg[before, from].Where(last => last.From != to).Select(last => last.Cost)
                        .Append(otherwise[before, from]).Min() - prices[from];
                    if (isNear)
                    {
                        byNearLeg[load, to].Add((from, leaving + network.Leg(from, to)));
                    }
                    else
                    {
                        otherwise[load, to] = Math.Min(otherwise[load, to], leaving + straight.Block<OneLane>(from, to).IntLeast);
                    }
                }

                cheapest.Add(byNearLeg[load, to].Select(last => last.Cost).Append(otherwise[load, to]).Min());
            }
        }

        return cheapest;
    }

    private sealed record Filling(Network Network, LoadLevels Loads, NearLegs Near, int[] Prices) : IVectorWork<List<int>>
    {
        public List<int> Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            using WalkTable<TLanes> table = new(Network, Loads, Near);
            Assert.True(table.Fill(Prices, LoadSample.All, Deadline.Never));
            return [.. Enumerable.Range(0, Loads.Capacity)
                .SelectMany(load => Enumerable.Range(1, Network.Count - 1).Select(client => table.Cost(load, client)))];
        }
    }
}
