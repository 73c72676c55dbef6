using System.Text.Json;
using Cvrp.Approximation;
using Cvrp.Tours;

namespace Cvrp.Core.Tests.Approximation;

public class PaperStageTests
{
    public static TheoryData<Algorithm> Algorithms => [.. Enum.GetValues<Algorithm>()];

    [Fact]
    public void The_best_of_the_three_candidates_serves_each_arm_alone()
    {
        var result = Run(new(Instances.FourClients()));
        Assert.Equal(100, result.Best.Cost);
        Assert.Equal([null, 0.2, 1.0 / 3], result.Candidates.Select(candidate => candidate.Delta));
        Assert.Equal(40, result.Candidates[0].Savings);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(CostKind.Rounded)]
    [InlineData(CostKind.NonMetric)]
    public void Batches_order_threads_and_a_trip_through_json_leave_the_result_the_same(CostKind kind)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            Problem problem = new(Instances.Random(seed, 10 + (8 * seed), kind, largestDemand: 50));
            SolveOptions options = new() { Epsilon = new(1, 20) };
            var tour = Stored(Tsp.Solve(problem, Deadline.Never));
            PaperStage[] workers = [new(problem, tour, options), new(problem, tour, options)];
            var outline = Stored(workers[0].Outline(Deadline.Never));
            var outcomes = outline.Ranges(secondsEach: 0)
                .Select(range => Stored(workers[range.Start % 2].RunGuesses(range, Deadline.Never))).ToList();
            PaperFindings[] parts =
            [
                .. outcomes.Select(outcome => outcome.Findings),
                .. InstanceCopy.Distinct(outcomes.SelectMany(outcome => outcome.Copies)).Chunk(3)
                    .Select(batch => workers[1].Complete(batch, Deadline.Never)),
                workers[1].RunBaseline(Deadline.Never),
            ];
            new Random(seed).Shuffle(parts);
            var merged = parts.Chunk(4).Select(wave => Stored(wave.Aggregate((a, b) => a.Merge(b)))).Aggregate((a, b) => b.Merge(a));
            var expected = JsonSerializer.Serialize(new PaperStage(problem, tour, options).Conclude(outline, merged));
            Assert.Equal(expected, JsonSerializer.Serialize(PaperRunner.Run(workers[0], threads: 1, Deadline.Never)));
            Assert.Equal(expected, JsonSerializer.Serialize(PaperRunner.Run(workers[1], threads: 3, Deadline.Never)));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Degenerate_instances_get_valid_plans(Algorithm algorithm)
    {
        foreach (var (clients, spread, demand) in
            from clients in new[] { 0, 1, 2, 3, 30 }
            from spread in new[] { 0, 1e-9, 1e13 }
            from demand in new[] { 0, 3, 5, 10 }
            select (clients, spread, demand))
        {
            var stops = Enumerable.Range(1, clients)
                .Select(index => Instances.At($"{index}", demand, spread * (index % 7), spread * (index % 3)));
            SmallCase small = new(new(new(Instances.At("depot", 0, 0, 0), stops, 10)));
            var result = Run(small.Problem, new() { Algorithm = algorithm });
            small.AssertServesAll(result.Best);
            Assert.All(result.Candidates, candidate => Assert.InRange(candidate.Cost!.Value, result.Best.Cost, double.MaxValue));
            Assert.NotNull(result.Guarantee.Ratio);
        }
    }

    [Theory]
    [InlineData(Algorithm.Best)]
    [InlineData(Algorithm.AverageGreedy)]
    [InlineData(Algorithm.RelativeGreedy)]
    public void With_no_time_the_plan_is_valid_says_so_and_claims_nothing(Algorithm algorithm)
    {
        SmallCase small = new(new(Instances.Random(1, 200)));
        var result = Run(small.Problem, new() { Algorithm = algorithm }, Deadline.After(0, TestContext.Current.CancellationToken));
        small.AssertServesAll(result.Best);
        Assert.Contains("cut short", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Assert.Null(result.Guarantee.Ratio);
    }

    [Fact]
    public void A_matching_that_time_cut_short_claims_only_the_ratio_of_itp()
    {
        Problem problem = new(Instances.Random(1, 50));
        PaperStage stage = new(problem, Tsp.Solve(problem, Deadline.Never), new());
        Assert.Equal(3.5, PaperRunner.Run(stage, 1, Deadline.After(0, TestContext.Current.CancellationToken)).Guarantee.Ratio);
    }

    [Theory]
    [InlineData(CostKind.Euclidean, Algorithm.Best, 3.25, "Christofides")]
    [InlineData(CostKind.Rounded, Algorithm.Best, 3.25, "up to rounding")]
    [InlineData(CostKind.Euclidean, Algorithm.Itp, 3.5, "δ-ITP")]
    [InlineData(CostKind.Euclidean, Algorithm.AverageGreedy, 3.5, "δ-ITP")]
    [InlineData(CostKind.Euclidean, Algorithm.RelativeGreedy, 3.443148, "ln 2")]
    [InlineData(CostKind.Asymmetric, Algorithm.Best, 5.75, "cycle covers")]
    [InlineData(CostKind.NonMetric, Algorithm.Best, null, "triangle inequality")]
    public void The_guarantee_is_the_one_that_holds(CostKind kind, Algorithm algorithm, double? ratio, string reason)
    {
        var guarantee = Run(new(Instances.Random(3, 15, kind)), new() { Algorithm = algorithm }).Guarantee;
        Assert.Equal(ratio, guarantee.Ratio);
        Assert.Contains(reason, guarantee.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void No_ratio_is_claimed_where_rounding_makes_the_optimum_free(Algorithm algorithm)
    {
        // A ring through the depot, 40 across, whose steps of 0.42 round to nothing. The paper serves the large stop alone.
        var ring = Enumerable.Range(0, 300).Select(step => Math.SinCos(step * Math.Tau / 300))
            .Select((at, step) => Instances.At($"{step}", step == 150 ? 6 : 0, 20 * at.Cos, 20 * at.Sin));
        var problem = Rounded([.. ring]);
        var result = Run(problem, new() { Algorithm = algorithm });
        Assert.Equal(0, problem.RouteCost([.. Enumerable.Range(1, 299)]));
        Assert.InRange(result.Best.Cost, 80, double.MaxValue);
        Assert.Null(result.Guarantee.Ratio);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void Short_rounded_legs_keep_the_ratio_where_the_tree_or_the_triangles_prove_it(int demand)
    {
        var stops = Enumerable.Range(1, 30).Select(stop => Instances.At($"{stop}", demand, demand == 0 ? 1.4 * stop : 1, 0));
        Assert.Equal(3.25, Run(Rounded([Instances.At("depot", 0, 0, 0), .. stops])).Guarantee.Ratio);
    }

    [Fact]
    public void A_ratio_on_rounded_costs_holds_against_the_optimum_at_every_scale()
    {
        var claims = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (random, width) = (new Random(seed), 0.7 * (1 + (seed % 6)));
            var problem = Rounded([.. Enumerable.Range(0, 7).Select(node =>
                Instances.At($"{node}", node == 0 ? 0 : random.Next(7), width * random.NextDouble(), random.NextDouble() / 2))]);
            var result = Run(problem, new() { Algorithm = Enum.GetValues<Algorithm>()[seed % 5] });
            if (result.Guarantee.Ratio is { } ratio)
            {
                claims++;
                Assert.InRange(result.Best.Cost, 0, ratio * BruteForce.Optimum(problem)!.Cost);
            }
        }

        Assert.InRange(claims, 100, 299);
    }

    [Fact]
    public void Fleet_limits_void_the_guarantee_and_mark_the_candidates_that_break_them()
    {
        var result = Run(new(Instances.FourClients(new() { Vehicles = 1 })));
        Assert.Null(result.Guarantee.Ratio);
        Assert.All(result.Candidates, candidate => Assert.False(candidate.Feasible));
    }

    [Fact]
    public void Every_candidate_keeps_a_length_limit_that_the_singletons_keep()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            Fleet fleet = new() { MaxRouteLength = 320, ServiceTime = 35, VehicleCost = 50 };
            var result = Run(new(Instances.Random(seed, 30, largestDemand: 10 + seed, fleet: fleet)));
            Assert.Null(result.Guarantee.Ratio);
            Assert.All(result.Candidates, candidate => Assert.Null(candidate.Feasible));
        }
    }

    [Fact]
    public void A_closed_road_is_driven_round()
    {
        const double Closed = double.PositiveInfinity;
        double[,] matrix = { { 0, 5, Closed }, { 5, 0, 1 }, { 5, 1, 0 } };
        var result = Run(new(new(new("depot"), [new("a", 4), new("b", 4)], 10, matrix)));
        Assert.Equal([[1, 2]], result.Best.Routes);
        Assert.Null(result.Guarantee.Ratio);
    }

    [Fact]
    public void Too_many_tours_or_pairs_to_list_are_reported_as_inexact()
    {
        SmallCase small = new(new(Instances.Random(1, 14_000, largestDemand: 32)));
        var result = Run(small.Problem, new() { Epsilon = new(1, 4) });
        small.AssertServesAll(result.Best);
        Assert.All(result.Candidates, candidate => Assert.False(candidate.Exact));
        Assert.Equal(3.5, result.Guarantee.Ratio);
    }

    [Theory]
    [InlineData(1_000_000_000, null, "epsilon")]
    [InlineData(2000, 1, "epsilon")]
    [InlineData(8, 10_000, "copies")]
    public void An_enumeration_that_cannot_be_held_is_refused_by_name(int oneOverEpsilon, int? copies, string option)
    {
        SolveOptions options = new() { Epsilon = new(1, oneOverEpsilon), Copies = copies };
        var error = Assert.Throws<InputException>(() => Run(new(Instances.Random(1, 1200)), options));
        Assert.StartsWith($"The option {option}", error.Message, StringComparison.Ordinal);
    }

    private static PaperResult Run(Problem problem, SolveOptions? options = null, Deadline? deadline = null) =>
        PaperRunner.Run(new(problem, Tsp.Solve(problem, deadline ??= Deadline.Never), options ?? new()), threads: 1, deadline);

    private static Problem Rounded(Stop[] nodes) => new(new(
        nodes[0], nodes[1..], 10,
        new Distances(Array.ConvertAll(nodes, node => node.Location!.Value), Metric.Euclidean, Rounding.Nearest)));

    private static T Stored<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;
}
