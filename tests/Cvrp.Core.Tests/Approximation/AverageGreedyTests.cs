using Cvrp.Approximation;

namespace Cvrp.Core.Tests.Approximation;

public class AverageGreedyTests
{
    private const int BucketCount = 3;

    private static readonly Fraction Epsilon = new(1, 27);
    private static readonly Fraction[] Deltas = [new(1, 5), new(1, 3)];

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Rounded)]
    [InlineData(CostKind.Asymmetric)]
    [InlineData(CostKind.NonMetric)]
    public void Each_step_of_the_pruned_search_has_the_phi_of_a_full_enumeration(CostKind kind)
    {
        var failures = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            // The largest cases fill many blocks, so that the bounds of the tree matter.
            SmallCase small = new(new(Instances.Random(seed, seed % 10 == 0 ? 45 : 14, kind)));
            var (delta, copies) = (Deltas[seed % 2], 1 + (seed % 3));
            var (greedy, tours) = (Build(small.Problem, delta, copies), small.AllTours(delta.Value, BucketCount));
            Assert.True(greedy.Pool.IsExact);
            foreach (var share in new[] { 0, 0.5, 1, 1.5 })
            {
                var guess = Array.ConvertAll(small.Masses(BucketCount, small.Clients), mass => share * mass);
                var run = greedy.Run(guess, Deadline.Never)!;
                Replay(greedy, run, Plain(small, tours, delta, guess, copies), tours, (step, clients) => (step.Copy, clients));
                failures += run.HasFailed ? 1 : 0;
            }
        }

        Assert.InRange(failures, 20, 120);
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void A_run_on_copies_is_a_run_on_the_explicitly_copied_instance(CostKind kind)
    {
        const int Copies = 3;
        foreach (var (seed, small) in SmallCase.Many(kind).Take(20).Index())
        {
            var (delta, count) = (Deltas[seed % 2], small.Problem.Clients);
            SmallCase copied = new(new(Copy(small.Problem, Copies)));
            var (greedy, guess) = (Build(small.Problem, delta, Copies), small.Masses(BucketCount, small.Singles));
            var tours = copied.AllTours(delta.Value, BucketCount);
            var plain = Plain(copied, tours, delta, [.. guess.Select(mass => Copies * mass)], copies: 1);
            var run = greedy.Run(guess, Deadline.Never)!;
            Replay(greedy, run, plain, tours, (step, clients) => (0, [.. clients.Select(client => client + (step.Copy * count))]));
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void With_the_true_guess_phi_keeps_the_greedy_rule_for_every_choice_of_discarded_tours(CostKind kind)
    {
        foreach (var (seed, small) in SmallCase.Many(kind).Index())
        {
            var (delta, copies) = (Deltas[seed % 2], 1 + (seed % 3));
            var greedy = Build(small.Problem, delta, copies);
            var run = greedy.Run(small.Masses(BucketCount, small.Singles), Deadline.Never)!;
            Assert.False(run.HasFailed);
            var available = Enumerable.Range(0, copies).Select(_ => small.Above(5, small.Clients).ToHashSet()).ToArray();
            foreach (var step in run.Steps)
            {
                // The rule holds for all allowed families if c − φ·σ ≥ 0 for the one that makes it least.
                var least = available.Sum(left => small.Optimum.Routes.Sum(route =>
                {
                    int[] rest = [.. route.Where(left.Contains)];
                    var sigma = small.Sigma(delta.Value, rest);
                    var margin = Math.Min(small.Problem.RouteCost(rest), sigma) - (step.Phi * sigma);
                    return small.Large(route).All(left.Contains) ? margin : Math.Min(0, margin);
                }));
                Assert.InRange(least, -1e-5, double.MaxValue);
                available[step.Copy].ExceptWith(greedy.Pool[step.Tour].ToArray());
            }
        }
    }

    [Fact]
    public void The_squared_discrepancy_stays_within_the_sum_of_the_squared_deviations()
    {
        foreach (var (seed, small) in SmallCase.Many(CostKind.Euclidean).Index())
        {
            var (delta, guess) = (Deltas[seed % 2], small.Masses(BucketCount, small.Singles));
            var greedy = Build(small.Problem, delta, copies: 12);
            var tours = PlainTour.AllOf(greedy);
            var (plain, squares) = (Plain(small, tours, delta, guess, copies: 12), 0.0);
            foreach (var (copy, tour, phi) in greedy.Run(guess, Deadline.Never)!.Steps)
            {
                squares += Enumerable.Range(0, 1 + BucketCount)
                    .Sum(coordinate => Math.Pow(plain.Deviation(tours[tour], phi, coordinate), 2));
                plain.Take(tours[tour], copy, phi);
                Assert.InRange(plain.OneSided.Sum(value => value * value), 0, squares * (1 + SmallCase.Tolerance));
            }
        }
    }

    [Fact]
    public void The_zero_guess_keeps_the_tours_that_relative_greedy_selects()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            Problem problem = new(Instances.Random(seed, 40));
            var greedy = Build(problem, Deltas[0], copies: 1);
            var kept = greedy.KeptTours(greedy.Run(new double[BucketCount], Deadline.Never)!)[0];
            Assert.NotEmpty(kept);
            Assert.Equal(RelativeGreedy.Select(problem, greedy.Pool), kept);
        }
    }

    [Fact]
    public void The_default_copies_are_the_fewest_that_make_every_candidate_tour_small()
    {
        foreach (var small in SmallCase.Many(CostKind.Euclidean).Where(small => small.Above(5, small.Clients).Length > 0))
        {
            var greedy = Build(small.Problem, Deltas[0], copies: null);
            var needed = PlainTour.AllOf(greedy).Max(tour => small.R1(tour.Clients))
                / (Epsilon.Value * small.R1(small.Above(5, small.Clients)));
            Assert.Equal(Math.Ceiling(needed - SmallCase.Tolerance), greedy.Copies);
        }
    }

    private static AverageGreedy Build(Problem problem, Fraction delta, int? copies) =>
        AverageGreedy.Build(problem, new() { Epsilon = Epsilon, Copies = copies }, delta, new(problem, Epsilon), Deadline.Never)!;

    private static PlainAverageGreedy Plain(SmallCase small, PlainTour[] tours, Fraction delta, double[] guess, int copies) =>
        new(tours, small.Problem.Clients + 1, small.Sigma(delta.Value, small.Above(5, small.Clients)), guess, copies);

    // Ties allow different runs, so the plain twin follows the run and judges each step.
    private static void Replay(
        AverageGreedy greedy,
        Instantiation run,
        PlainAverageGreedy plain,
        PlainTour[] tours,
        Func<GreedyStep, int[], (int, int[])> place)
    {
        foreach (var step in run.Steps)
        {
            var (copy, clients) = place(step, [.. greedy.Pool[step.Tour].ToArray().Order()]);
            var tour = Array.Find(tours, tour => tour.Clients.SequenceEqual(clients))!;
            Assert.True(plain.IsAvailable(tour, copy));
            Assert.Equal(tour.Cost, greedy.Pool.TruncatedCost(step.Tour), SmallCase.Tolerance);
            Assert.Equal(plain.PhiOf(plain.Best()!), step.Phi, 1e-6);
            Assert.Equal(plain.PhiOf(tour), step.Phi, 1e-6);
            plain.Take(tour, copy, step.Phi);
        }

        Assert.True(run.HasFailed ? plain.PhiOf(plain.Best()!) > 1 : plain.Best() is null);
    }

    // Between copies, the way leads through the depot.
    private static Instance Copy(Problem problem, int copies)
    {
        int[] original = [0, .. Enumerable.Range(0, copies * problem.Clients).Select(index => 1 + (index % problem.Clients))];
        var matrix = new double[original.Length, original.Length];
        foreach (var (from, a) in original.Index())
        {
            foreach (var (to, b) in original.Index())
            {
                matrix[from, to] = from - a == to - b ? problem.Cost(a, b) : problem.Cost(a, 0) + problem.Cost(0, b);
            }
        }

        Stop[] stops = [.. original.Select((client, node) => new Stop($"{node}", problem.Demand[client]))];
        return new(stops[0], stops[1..], problem.Capacity, matrix);
    }
}
