using Cvrp.Approximation;

namespace Cvrp.Core.Tests.Approximation;

public class GuessGridTests
{
    [Theory]
    [InlineData(CostKind.Euclidean, 2)]
    [InlineData(CostKind.Euclidean, 3)]
    [InlineData(CostKind.Asymmetric, 3)]
    public void The_grid_holds_a_correct_guess_even_when_the_optimum_itself_prunes_it(CostKind kind, int buckets)
    {
        Fraction epsilon = new(1, buckets * buckets * buckets);
        foreach (var small in SmallCase.Many(kind))
        {
            var (potential, truth) = (small.Sigma(0.2, small.Above(5, small.Clients)), small.Masses(buckets, small.Singles));
            GuessGrid grid = new(new(small.Problem, epsilon), epsilon, potential, small.Optimum.Cost);
            var guesses = Enumerable.Range(0, grid.Count).Select(index => grid[index]).ToList();
            Assert.Contains(guesses, guess => truth.Zip(guess, (exact, guessed) => exact - guessed)
                .All(gap => gap >= -SmallCase.Tolerance && gap <= (epsilon.Value * potential) + SmallCase.Tolerance));
            Assert.Distinct(guesses.Select(guess => string.Join(',', guess)));
            Assert.All(guesses, guess => Assert.InRange(guess.Sum(), 0, small.Optimum.Cost + SmallCase.Tolerance));
        }
    }

    [Fact]
    public void Clients_that_can_share_with_no_other_large_one_leave_one_guess()
    {
        Problem problem = new(OnALine(60, 31, 40, 55));
        Assert.Equal(1, new GuessGrid(new(problem, new(1, 27)), new(1, 27), totalPotential: 12, planCost: 12).Count);
    }

    [Theory]
    [InlineData(1, 8, 2)]
    [InlineData(1, 9, 3)]
    [InlineData(1, 27, 3)]
    [InlineData(1, 1000, 10)]
    [InlineData(1, 1_000_000_000, 1000)]
    public void The_number_of_buckets_is_exact_at_cubes(int numerator, int denominator, int buckets) =>
        Assert.Equal(buckets, new Buckets(new(Instances.FourClients()), new(numerator, denominator)).Count);

    [Fact]
    public void A_demand_on_a_border_belongs_below_it()
    {
        Buckets buckets = new(new(OnALine(900, 300, 301, 500, 501, 700, 701, 900)), new(1, 27));
        Assert.Equal([Buckets.None, 0, 0, 1, 1, 2, 2], Enumerable.Range(1, 7).Select(buckets.Of));
    }

    private static Instance OnALine(int capacity, params int[] demands) =>
        new(Instances.At("depot", 0, 0, 0), demands.Select((demand, x) => Instances.At($"{x}", demand, x + 1, 0)), capacity);
}
