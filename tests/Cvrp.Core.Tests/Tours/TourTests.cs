using Cvrp.Core.Tests.Approximation;
using Cvrp.Tours;

namespace Cvrp.Core.Tests.Tours;

public class TourTests
{
    [Fact]
    public void Christofides_is_within_one_and_a_half_of_the_best_tour_before_polishing()
    {
        foreach (var small in SmallCase.Many(CostKind.Euclidean))
        {
            var tree = SpanningTree.Prim(small.Problem, Deadline.Never)!;
            var (clients, isExact) = Christofides.Build(small.Problem, tree, small.Clients, matchExactly: true, Deadline.Never);
            Assert.True(isExact);
            Assert.Equal(small.Clients, clients.Order());
            var bound = tree.Sum(edge => edge.Weight) + (0.5 * small.CheapestTour(small.Clients));
            Assert.InRange(small.Problem.RouteCost(clients), 0, bound + SmallCase.Tolerance);
        }
    }

    [Fact]
    public void Cycle_covers_are_within_the_logarithm_of_the_best_tour_before_polishing()
    {
        foreach (var small in SmallCase.Many(CostKind.Asymmetric))
        {
            var (problem, best) = (small.Problem, small.CheapestTour(small.Clients));
            var successors = CycleCovers.CheapestCover(problem, [0, .. small.Clients], Deadline.Never)!;
            Assert.InRange(successors.Select((to, from) => from == to ? double.NaN : problem.Cost(from, to)).Sum(), 0, best);
            var clients = CycleCovers.Build(problem, Deadline.Never)!;
            Assert.Equal(small.Clients, clients.Order());
            Assert.InRange(problem.RouteCost(clients), 0, Math.Ceiling(Math.Log2(problem.Clients + 1)) * best);
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    public void The_sparse_method_keeps_the_alpha_that_it_reports(CostKind kind)
    {
        foreach (var small in SmallCase.Many(kind))
        {
            var tour = Tsp.FromTree(small.Problem, small.Clients, matchExactly: false, Deadline.Never)!;
            Assert.Equal(small.Clients, tour.Clients.Order());
            var tree = SpanningTree.Prim(small.Problem, Deadline.Never)!.Sum(edge => edge.Weight);
            Assert.InRange(tree, 0, small.CheapestTour(small.Clients) + SmallCase.Tolerance);
            Assert.InRange(tour.Cost, 0, (tour.Alpha!.Value * tree) + SmallCase.Tolerance);
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Rounded)]
    public void The_tree_from_boxes_weighs_as_much_as_prims(CostKind kind)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            Problem problem = new(Instances.Random(seed, 1 + (seed * seed), kind));
            var tree = new BoruvkaTree(problem.Distances, [.. QuickTour.Build(problem), 0]).Grow(Deadline.Never)!;
            Assert.Equal(problem.Clients, tree.Count);
            Assert.Equal(SpanningTree.Prim(problem, Deadline.Never)!.Sum(edge => edge.Weight), tree.Sum(edge => edge.Weight), 1e-6);
        }
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.Asymmetric)]
    [InlineData(CostKind.NonMetric)]
    public void Polishing_shortens_a_random_tour_and_never_lengthens_one(CostKind kind)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            SmallCase small = new(new(Instances.Random(seed, 20 + seed, kind)));
            var once = TourPolish.Improve(small.Problem, small.Clients, Deadline.Never);
            var twice = TourPolish.Improve(small.Problem, once, Deadline.Never);
            Assert.Equal(small.Clients, twice.Order());
            var before = small.Problem.RouteCost(small.Clients);
            Assert.InRange(small.Problem.RouteCost(once), small.Problem.RouteCost(twice) - 1e-9, 0.7 * before);
        }
    }

    [Theory]
    [InlineData(CostKind.NonMetric, null)]
    [InlineData(CostKind.Euclidean, null)]
    [InlineData(CostKind.Euclidean, 300.0)]
    public void The_linear_split_is_as_cheap_as_trying_every_cut(CostKind kind, double? longest)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            Fleet fleet = new() { MaxRouteLength = longest, ServiceTime = 3 };
            SmallCase small = new(new(Instances.Random(seed, 25, kind, 1 + (seed % 40), fleet)));
            var (problem, order) = (small.Problem, small.Clients);
            var cheapest = new double[order.Length + 1];
            for (var end = 1; end <= order.Length; end++)
            {
                cheapest[end] = Enumerable.Range(0, end).Where(start => problem.IsFeasible(order.AsSpan(start..end)))
                    .Min(start => cheapest[start] + problem.RouteCost(order.AsSpan(start..end)));
            }

            var solution = problem.Evaluate(TourSplit.Split(problem, order));
            Assert.True(problem.IsFeasible(solution));
            Assert.Equal(cheapest[^1], solution.Cost, SmallCase.Tolerance);
        }
    }
}
