using Cvrp.Approximation;
using Cvrp.Tours;

namespace Cvrp.Core.Tests.Approximation;

/// <summary>δ-ITP, Matching Savings and Relative Greedy against the paper's bounds.</summary>
public class LemmaTests
{
    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void Delta_itp_costs_at_most_the_tour_plus_the_potential_of_what_it_serves(CostKind kind)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            SmallCase small = new(new(Instances.Random(seed, 3 + (seed % 25), kind, largestDemand: 5 + (seed % 56))));
            var tour = Tsp.Solve(small.Problem, Deadline.Never);
            int[] alone = [.. small.Clients.Where(client => (client + seed) % 4 == 0)];
            var solution = DeltaItp.Complete(small.Problem, tour, [.. alone.Select(client => new[] { client })]);
            small.AssertServesAll(solution);
            foreach (var delta in new Fraction[] { new(1, 100), new(1, 5), new(1, 3), new(49, 100) })
            {
                int[] rest = [.. small.Clients.Except(alone)];
                var potential = small.Sigma(delta.Value, rest);
                Assert.Equal(potential, new Potentials(small.Problem, delta).Of(rest), SmallCase.Tolerance);
                Assert.InRange(solution.Cost - small.R0(alone), 0, tour.Cost + potential + SmallCase.Tolerance);
            }
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void Matching_savings_keeps_the_bound_of_its_lemma(CostKind kind)
    {
        foreach (var small in SmallCase.Many(kind))
        {
            var candidate = Baseline(small, Algorithm.MatchingSavings).Candidate;
            var tourCost = candidate.TourCost!.Value;
            var bound = tourCost + (1.5 * small.Optimum.Cost) + (1.5 * (small.R1(small.Singles) - small.R1(small.Doubles)))
                - (0.5 * (small.R0(small.Singles) - small.R0(small.Doubles)));
            var promised = tourCost + small.Sigma(1.0 / 3, small.Clients) - candidate.Savings!.Value;
            Assert.InRange(candidate.Cost!.Value, 0, promised + SmallCase.Tolerance);
            Assert.InRange(promised, 0, bound + SmallCase.Tolerance);
        }
    }

    [Theory]
    [InlineData(CostKind.Rounded)]
    [InlineData(CostKind.Asymmetric)]
    [InlineData(CostKind.NonMetric)]
    public void The_savings_are_the_most_that_any_pairing_gives(CostKind kind)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            SmallCase small = new(new(Instances.Random(seed, 20, kind, largestDemand: 36)));
            var savings = MatchingSavings.Find(small.Problem, Deadline.Never).Savings;
            Assert.Equal(Most(small.Large(small.Clients)), savings, SmallCase.Tolerance);

            double Most(int[] left) => left is not [var first, .. var rest] ? 0 : rest
                .Where(other => small.Problem.Load([first, other]) <= small.Problem.Capacity)
                .Select(other => (Other: other, Saving: small.Sigma(1.0 / 3, [first, other]) - small.CheapestTour([first, other])))
                .Where(pair => pair.Saving > 0)
                .Select(pair => pair.Saving + Most([.. rest.Except([pair.Other])]))
                .Append(Most(rest))
                .Max();
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void Relative_greedy_keeps_the_bound_of_its_theorem(CostKind kind)
    {
        foreach (var small in SmallCase.Many(kind))
        {
            var run = Baseline(small, Algorithm.RelativeGreedy);
            small.AssertServesAll(run.Solution);
            Assert.InRange(run.Solution.Cost, 0, run.Candidate.TourCost!.Value + ((1.25 + Math.Log(2)) * small.Optimum.Cost));
        }
    }

    private static BaselineRun Baseline(SmallCase small, Algorithm algorithm) =>
        new PaperStage(small.Problem, Tsp.Solve(small.Problem, Deadline.Never), new() { Algorithm = algorithm })
            .RunBaseline(Deadline.Never).Baseline!;
}
