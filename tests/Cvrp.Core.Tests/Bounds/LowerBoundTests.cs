using System.Text.Json;
using Cvrp.Bounds;
using Cvrp.Bounds.Routes;
using Cvrp.Bounds.Walks;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>The methods run one by one here, since <see cref="LowerBounds"/> would solve such small instances exactly.</summary>
public sealed class LowerBoundTests
{
    [Theory]
    [InlineData(BoundMethods.Radial, 400, 0.6)]
    [InlineData(BoundMethods.Tree, 200, 0.8)]
    [InlineData(BoundMethods.Routes, 120, 0.95)]
    public void No_method_ever_passes_the_optimum_and_each_comes_close(string method, int cases, double meanShare)
    {
        List<double> shares = [];
        for (var seed = 0; seed < cases; seed++)
        {
            var problem = Awkward.Problem(seed, 2 + (seed / 4 % 10));
            if ((problem.Clients <= 6 ? BruteForce.Optimum(problem) : ExactOptimum.Solve(problem)) is { Cost: > 0 } optimum)
            {
                var bound = Run(method, problem, optimum, rounds: 70);
                Assert.True(bound.Value <= optimum.Cost, $"seed {seed}: {bound} is above {optimum.Cost}");
                shares.Add(bound.Value / optimum.Cost);
            }
        }

        Assert.InRange(shares.Average(), meanShare, 1);
    }

    [Fact]
    public void Walks_never_pass_the_optimum_under_fleet_limits_and_come_close()
    {
        List<double> shares = [];
        foreach (var problem in Enumerable.Range(0, 100).Select(seed => Awkward.Problem(seed, 11)))
        {
            if (problem.Distances.Metric is not null && ExactOptimum.Solve(problem) is { Cost: > 0 } optimum)
            {
                shares.Add(Run(BoundMethods.Walks, problem, optimum, int.MaxValue).Value / optimum.Cost);
            }
        }

        Assert.All(shares, share => Assert.InRange(share, 0, 1));
        Assert.InRange(shares.Average(), 0.85, 1);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(3)]
    [InlineData(80)]
    public void Bounds_hold_for_every_metric_and_rounding(double side)
    {
        var kinds = Enum.GetValues<Metric>().SelectMany(_ => Enum.GetValues<Rounding>(), (metric, rounding) => (metric, rounding));
        foreach (var (metric, rounding) in kinds)
        {
            var problem = Awkward.Located((int)metric + (10 * (int)rounding), 9, metric, rounding, side);
            var optimum = ExactOptimum.Solve(problem)!;
            Assert.InRange(Run(BoundMethods.Tree, problem, optimum, 40).Value, 0, optimum.Cost);
            Assert.InRange(Run(BoundMethods.Routes, problem, optimum, 15).Value, 0, optimum.Cost);
            Assert.InRange(Run(BoundMethods.Walks, problem, optimum, int.MaxValue).Value, 0, optimum.Cost);
        }
    }

    [Fact]
    public void A_height_that_the_costs_ignore_does_not_lift_a_bound()
    {
        Stop[] nodes = [.. Enumerable.Range(0, 13).Select(at => new Stop($"{at}", at == 0 ? 0 : 1, Location.FromXY(10 * at, 0, 999 * at)))];
        var problem = Awkward.Of(nodes, 12, Metric.PseudoEuclidean, Rounding.None);

        Assert.InRange(Run(BoundMethods.Tree, problem, null, 100).Value, 0, 240 / Math.Sqrt(10));
    }

    [Fact]
    public void A_proof_that_no_plan_exists_replaces_a_higher_bound()
    {
        LowerBound impossible = new(1, Cvrp.Bounds.Fleets.FleetBounds.Impossible), higher = new(2, BoundMethods.Routes);

        Assert.Equal((true, false), (impossible.Beats(higher), higher.Beats(impossible)));
    }

    [Fact]
    public void A_bound_is_true_wherever_the_clock_stops_it()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Awkward.Problem(seed, 12);
            var optimum = ExactOptimum.Solve(problem);
            var method = seed % 3 == 0 ? BoundMethods.Tree : BoundMethods.Routes;
            var bound = Run(method, problem, null, int.MaxValue, seconds: Math.Pow(1.15, seed) * 1e-5);
            Assert.InRange(bound.Value, 0, optimum?.Cost ?? double.MaxValue);
        }
    }

    // Each leg along the line rounds to nothing, so the far stops are free to reach although they are far.
    [Theory]
    [InlineData(40)]
    [InlineData(2400)]
    public void Rounding_that_breaks_the_triangle_inequality_does_not_lift_the_radial_bound(int clients)
    {
        Stop[] nodes = [.. Enumerable.Range(0, clients + 1).Select(node => Instances.At($"{node}", 0, 0.24 * node, 0))];
        var problem = Awkward.Of(nodes, 1, Metric.Euclidean, Rounding.Nearest);
        var byParity = Enumerable.Range(1, clients).ToLookup(client => client % 2);
        Assert.Equal(0, problem.RouteCost([.. byParity[0], .. byParity[1].Reverse()]));
        Assert.Equal(0, LowerBounds.Compute(problem, Deadline.Never.Within(0)).Value);
    }

    // A hundred stops, ten to a vehicle, at each of some places that are so far apart that no route should join two.
    [Theory]
    [InlineData(1)]
    [InlineData(22)]
    public void The_run_reports_rising_bounds_and_ends_when_it_meets_the_incumbent(int places)
    {
        Stop[] nodes = [Instances.At("depot", 0, 0, 0), .. Enumerable.Range(0, 100 * places).Select(at =>
            Instances.At($"{at}", 1, 1000 * Math.Cos(at / 100), 1000 * Math.Sin(at / 100)))];
        var problem = Awkward.Of(nodes, 10, Metric.Euclidean, Rounding.Up);
        var plan = problem.Evaluate(Enumerable.Range(1, problem.Clients).Chunk(10));
        List<double> heard = [];
        BoundHooks hooks = new() { Improved = better => heard.Add(better.Value), Incumbent = () => plan, YieldWhenStalled = true };
        var bound = LowerBounds.Compute(problem, Deadline.Never, hooks);
        Assert.InRange(bound.Value, 0.999 * plan.Cost, plan.Cost);
        Assert.Equal(heard.Distinct().Order(), heard);
        Assert.Equal(bound.Value, heard[^1]);
    }

    [Fact]
    public void Without_a_time_limit_the_run_ends_by_itself_near_the_optimum()
    {
        // Seven spokes of three stops each, which fill a vehicle.
        var stops = Enumerable.Range(0, 21)
            .Select(at => Instances.At($"{at}", 1, (5 + (at % 3)) * Math.Cos(at / 3 * 0.9), (5 + (at % 3)) * Math.Sin(at / 3 * 0.9)));
        var bound = LowerBounds.Compute(new(new(Instances.At("depot", 0, 0, 0), stops, 3)), Deadline.Never);
        Assert.InRange(bound.Value, (7 * 14) - 0.01, 7 * 14);
    }

    [Theory]
    [InlineData(BoundMethods.Tree, 35, 25)]
    [InlineData(BoundMethods.Routes, 40, 25)]
    [InlineData(BoundMethods.Routes, 2100, 2)]
    public void A_bound_is_the_same_at_every_width(string method, int clients, int rounds)
    {
        var problem = Awkward.Located(1, clients, Metric.Euclidean, Rounding.Nearest, 1000);

        var bounds = Widths.Available.Select(bits => Run(method, problem, null, rounds, bits: bits)).ToList();

        Assert.Single(bounds.Distinct());
    }

    [Fact]
    public void A_run_that_was_cut_short_goes_on_from_where_it_stood()
    {
        var problem = Awkward.Located(2, 80, Metric.Euclidean, Rounding.None, 1000);
        var saved = "";
        BoundHooks pausing = new() { Paused = progress => saved = JsonSerializer.Serialize(progress) };
        var first = Run(BoundMethods.Routes, problem, null, 90, hooks: pausing);
        BoundHooks resuming = new() { Resume = JsonSerializer.Deserialize<RouteProgress>(saved) };

        var resumed = Run(BoundMethods.Routes, problem, null, 5, hooks: resuming);

        Assert.InRange(resumed.Value, 0.998 * first.Value, 1.01 * first.Value);
        Assert.InRange(Run(BoundMethods.Routes, problem, null, 5).Value, 0, 0.99 * first.Value);
    }

    // The incumbent is asked for at least once a round, which makes a clock that is the same on every machine.
    private static LowerBound Run(
        string method, Problem problem, Solution? optimum, int rounds, double seconds = 1e9, int? bits = null, BoundHooks? hooks = null)
    {
        using CancellationTokenSource stop = new();
        var deadline = Deadline.After(seconds, stop.Token);
        var best = new BestBound(problem, (hooks ?? new()) with { Incumbent = CountRound });
        var trips = RoundTrips.Shortest(problem, deadline);
        Network network = new(problem, trips, deadline);
        best.Offer(RadialBound.Of(problem, trips), BoundMethods.Radial);
        return Width.Run(new OneMethod(method, network, best, deadline), bits ?? Width.Bits);

        Solution? CountRound()
        {
            if (--rounds < 0)
            {
                stop.Cancel();
            }

            return optimum;
        }
    }

    private sealed record OneMethod(string Method, Network Network, BestBound Best, Deadline Deadline) : IVectorWork<LowerBound>
    {
        public LowerBound Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            if (Method == BoundMethods.Tree)
            {
                TreeBound<TLanes>.Run(Network, Best, Deadline);
            }
            else if (Method == BoundMethods.Walks && LoadLevels.Of(Network) is { } loads
                && WalkBound<TLanes>.Suits(Network, loads, Deadline))
            {
                WalkBound<TLanes>.Run(Network, loads, Best, 40, Deadline);
            }
            else if (Method == BoundMethods.Routes)
            {
                RouteBound<TLanes>.Run(Network, LoadLevels.Of(Network)!, Best, Deadline);
            }

            return Best.Bound;
        }
    }
}
