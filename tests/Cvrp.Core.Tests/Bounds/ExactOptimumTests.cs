using Cvrp.Bounds;

namespace Cvrp.Core.Tests.Bounds;

public sealed class ExactOptimumTests
{
    [Fact]
    public void It_equals_brute_force_under_every_fleet_rule()
    {
        var infeasible = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = Awkward.Problem(seed, 1 + (seed / 4 % 6));
            var (expected, actual) = (BruteForce.Optimum(problem), ExactOptimum.Solve(problem));
            Assert.Equal(expected is null, actual is null);
            if (expected is null || actual is null)
            {
                infeasible++;
                continue;
            }

            Assert.Equal(expected.Cost, actual.Cost, 1e-12 * expected.Cost);
            Assert.True(problem.IsFeasible(actual));
            Assert.Equal(Enumerable.Range(1, problem.Clients), actual.Routes.SelectMany(route => route).Order());
        }

        Assert.InRange(infeasible, 10, 150);
    }

    [Theory]
    [InlineData(0, CostKind.Rounded)]
    [InlineData(1, CostKind.Euclidean)]
    [InlineData(12, CostKind.NonMetric)]
    [InlineData(ExactOptimum.MostClients, CostKind.Euclidean)]
    public void A_small_instance_is_proved_optimal_with_no_time_at_all(int clients, CostKind kind)
    {
        Problem problem = new(Instances.Random(1, clients, kind));
        BoundHooks hooks = new() { Incumbent = () => ExactOptimum.Solve(problem) };
        var (optimum, bound) = (ExactOptimum.Solve(problem)!.Cost, LowerBounds.Compute(problem, Deadline.Never.Within(0), hooks));
        Assert.Equal("exact", bound.Method);
        Assert.True(bound.Value <= optimum && bound.IsMetBy(optimum));
        Assert.False(bound.IsMetBy(optimum + 1e-6));
    }
}
