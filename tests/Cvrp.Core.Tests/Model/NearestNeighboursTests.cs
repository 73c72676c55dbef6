namespace Cvrp.Core.Tests.Model;

public sealed class NearestNeighboursTests
{
    [Theory]
    [InlineData(2, CostKind.Euclidean)]
    [InlineData(400, CostKind.Euclidean)]
    [InlineData(60, CostKind.NonMetric)]
    public void The_lists_equal_those_from_sorting_all_clients(int clients, CostKind kind)
    {
        var problem = new Problem(Instances.Random(1, clients, kind));
        for (var node = 0; node <= clients; node++)
        {
            var sorted = Enumerable.Range(1, clients).Where(other => other != node).Select(Gap).Order();

            Assert.Equal(sorted.Take(problem.Neighbours.Count), problem.Neighbours[node].ToArray().Select(Gap));

            double Gap(int other) => Math.Min(problem.Cost(node, other), problem.Cost(other, node));
        }
    }
}
