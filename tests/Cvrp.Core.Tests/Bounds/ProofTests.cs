using System.Globalization;
using Cvrp.Bounds;
using Cvrp.Bounds.Fleets;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Bounds;

/// <summary>Proofs of the optimum against an independent exact solver. CVRP_PROOF_CASES sets the number of instances.</summary>
public sealed class ProofTests(ITestOutputHelper output)
{
    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("CVRP_PROOF_CASES") ?? "24", CultureInfo.InvariantCulture);

    [Fact]
    public void No_bound_passes_the_optimum_and_most_prove_a_plan_of_their_own()
    {
        var (feasible, proved, refuted) = (0, 0, 0);
        for (var seed = 0; seed < Cases; seed++)
        {
            var instance = Hard(seed, 14 + (seed % 5));
            var (optimum, problem, found) = (SubsetOptimum.Of(instance), new Problem(instance), default(Solution));
            var best = new BestBound(problem, new() { Found = plan => found = plan });
            var bound = LowerBounds.Ascend(problem, best, Deadline.Never);
            var isRefuted = (Infeasibility.Prove(problem) ?? Infeasibility.Prove(problem, bound)) is not null;
            Assert.True(bound.Value <= optimum, $"seed {seed}: {bound} is above {optimum}");
            Assert.False(isRefuted && double.IsFinite(optimum), $"seed {seed} has a plan");
            if (found is not null && bound.IsMetBy(found.Cost))
            {
                var check = PlanChecker.Check(instance, found.Routes.Select(route => route.Select(node => instance[node].Id)));
                Assert.True(check.IsFeasible, $"seed {seed}");
                Assert.InRange(check.Cost, optimum * (1 - 1e-14), optimum * (1 + (problem.HasIntegerCosts ? 0 : LowerBound.Tolerance)));
                proved++;
            }
            else if (double.IsFinite(optimum))
            {
                output.WriteLine($"seed {seed}: {bound} leaves {optimum} open, with a plan of {found?.Cost}");
            }

            output.WriteLine($"seed {seed} agrees");
            (feasible, refuted) = (feasible + (double.IsFinite(optimum) ? 1 : 0), refuted + (isRefuted ? 1 : 0));
        }

        output.WriteLine($"{proved} of {feasible} optima proved, and {refuted} of {Cases - feasible} instances proved impossible");
        Assert.InRange(proved, 0.7 * feasible, feasible);
    }

    // Far clusters and long service times make the capacity cuts count shares of time.
    [Fact]
    public void Where_length_binds_no_bound_passes_the_optimum_and_most_reach_it()
    {
        var (count, reached) = (Cases / 3, 0);
        for (var seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            var stops = Enumerable.Range(1, 14 + (seed % 5)).Select(at =>
                new Stop($"{at}", 1 + random.Next(9), Location.FromXY((at % 3 * 40) + random.Next(30), 50 + random.Next(30))));
            var service = random.GetItems([0, 15, 60], 1)[0];
            Instance instance = new(new("depot", 0, Location.FromXY(50, 0)), [.. stops], random.Next(25, 40))
            {
                Fleet = new() { ServiceTime = service, MaxRouteLength = 205.25 + (service * random.Next(1, 5)) },
            };
            var optimum = SubsetOptimum.Of(instance);

            var bound = FleetBounds.ByLength(new(instance), Deadline.After(4, TestContext.Current.CancellationToken), new());

            Assert.False(bound?.Value > optimum, $"seed {seed}: {bound} is above {optimum}");
            reached += bound?.IsMetBy(optimum) is true ? 1 : 0;
        }

        output.WriteLine($"{reached} of {count} optima reached");
        Assert.InRange(reached, count / 2, count);
    }

    // Converged prices leave a list little to do. These are arbitrary, with cuts and memories, so the gap is wide and every part counts.
    [Fact]
    public void A_list_at_any_prices_holds_the_optimum_or_proves_that_it_is_beyond_the_limit()
    {
        var closed = 0;
        for (var seed = 0; seed < 3 * Cases; seed++)
        {
            var instance = Hard(seed, 9 + (seed % 4));
            var (optimum, problem) = (SubsetOptimum.Of(instance), new Problem(instance));
            var best = new BestBound(problem, new());
            var bits = Widths.Available.ElementAt(seed % Widths.Available.Count());
            Width.Run(new OneList(Awkward.NetworkOf(problem), best, new(seed)), bits);
            Assert.True(best.Bound.Value <= optimum, $"seed {seed}: {best.Bound} is above {optimum}");
            closed += best.Bound.IsMetBy(optimum) ? 1 : 0;
        }

        Assert.InRange(closed, Cases, 3 * Cases);
    }

    [Theory]
    [InlineData(CostKind.Euclidean, 1)]
    [InlineData(CostKind.Rounded, 2)]
    public void A_run_ends_with_the_proved_optimum_and_a_bound_that_is_true(CostKind kind, int threads)
    {
        var instance = Instances.Random(3, 17, kind);
        var optimum = SubsetOptimum.Of(instance);
        SolveOptions options = new() { TimeLimit = TimeSpan.FromHours(1), Threads = threads, Algorithm = Algorithm.Itp };

        var plan = Solver.Solve(instance, options, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(0, plan.Gap);
        Assert.Equal(optimum, plan.Cost, 1e-9);
        Assert.InRange(plan.LowerBound!.Value, optimum * (1 - LowerBound.Tolerance), optimum);
    }

    [Fact]
    public void A_search_by_iterations_takes_no_plan_from_the_bound()
    {
        var instance = Instances.Random(5, 40, CostKind.Rounded);
        SolveOptions options = new() { Iterations = 10, Threads = 1 };

        var (with, without) = (Solve(options), Solve(options with { Bound = false }));

        Assert.Equal(BoundMethods.List, with.BoundMethod);
        Assert.True(with.LowerBound < with.Cost);
        Assert.Equal(without.Routes.Select(route => route.Stops), with.Routes.Select(route => route.Stops));

        Plan Solve(SolveOptions chosen) => Solver.Solve(instance, chosen, cancellation: TestContext.Current.CancellationToken);
    }

    private static Instance Hard(int seed, int stops)
    {
        var random = new Random(~seed);
        var plain = Instances.Random(seed, stops, (CostKind)(seed % 4), random.GetItems([15, 25, 40, 40, 60], 1)[0]);
        var (scale, closedShare) = (random.GetItems([1, 1, 1, 1e-9, 0.37, 1e6, 1e12], 1)[0], random.GetItems([0, 0, 0, 0.3], 1)[0]);
        var (nodes, far, noise) = (stops + 1, random.GetItems([0, 0, 0, scale > 1e9 ? 0 : 1e5], 1)[0], random.GetItems([0, 0, 1e-6], 1)[0]);
        double[] cells = [.. Enumerable.Range(0, nodes * nodes).Select(cell => cell % (nodes + 1) == 0 ? 0
            : random.NextDouble() < closedShare ? double.PositiveInfinity
            : scale * (plain.Distances[cell / nodes, cell % nodes] + (cell / nodes == 1 ? far : 0) + (noise * random.Next(100))))];
        var dust = random.GetItems([0, 0, 1e-9m], 1)[0];
        Stop[] served =
            [.. plain.Stops.Select(stop => stop with { Demand = Math.Clamp(stop.Demand + (random.Next(-2, 3) * dust), 0, 60) })];
        var fewest = (int)Math.Ceiling(served.Sum(stop => stop.Demand) / plain.Capacity);
        return new(plain.Depot, served, plain.Capacity, new Distances(cells, nodes))
        {
            Fleet = new()
            {
                Vehicles = random.Next(3) == 0 ? Math.Max(1, fewest + random.Next(2)) : null,
                MaxRouteLength = random.Next(4) == 0 ? scale * (far + random.Next(200, 450) + 0.25) : null,
                ServiceTime = scale * random.Next(2) * 7.5,
                VehicleCost = scale * random.GetItems([0, 0, 0, 13, 0.3, 1e3], 1)[0] / (scale > 1e9 ? 100 : 1),
            },
        };
    }

    private sealed record OneList(Network Network, BestBound Best, Random Random) : IVectorWork<bool>
    {
        public bool Run<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            var (loads, memories) = (LoadLevels.Of(Network)!, new Memories(Network, Random.Next(6), Deadline.Never));
            Rows rows = new(Network.Count, Network.Vehicles(Best.Bound), [.. Sets(4, 5).Select(Capacity)], [.. Sets(8, 3).Select(Triple)]);
            memories.Track(rows.Triples);
            bool[] directions = Network.Problem.IsSymmetric ? [false] : [false, true];
            Pricing<TLanes> pricing = new(
                Network, loads, memories, [.. directions.Select(back => new MatrixLegs<TLanes>(Network, back, Deadline.Never))]);
            var (clients, scales) = FirstDuals.Estimate(Network, loads, 4, Deadline.Never);
            double[] duals =
            [
                .. clients.Select(dual => dual * (0.8 + (0.6 * Random.NextDouble()))),
                .. rows.Cuts.Select(cut => Random.NextDouble() * scales.Average() * (cut is TripleCut ? -0.5 : 0.3)),
            ];
            pricing.Price(rows, duals, Deadline.Never);
            var work = (long)Math.Pow(10, 5 + (5 * Random.NextDouble()));
            return new Closer<TLanes>(Network, loads, memories, Best, Deadline.Never)
                .Attempt(rows, pricing.Complete(Deadline.Never), work) > 0;
        }

        private IEnumerable<int[]> Sets(int count, int size) => Enumerable.Range(0, count)
            .Select(_ => Enumerable.Range(1, Network.Count - 1).OrderBy(_ => Random.Next()).Take(size).Order().ToArray());

        private CapacityCut Capacity(int[] clients) =>
            new(clients, Network.Burden.VehiclesFor(clients.Sum(client => Network.Demand[client])));

        private TripleCut Triple(int[] clients)
        {
            TripleCut cut = new(clients);
            cut.Edges.UnionWith([(clients[0], clients[1]), (clients[1], clients[2]), .. Sets(30, 2).Select(pair => (pair[0], pair[1]))]);
            return cut;
        }
    }
}
