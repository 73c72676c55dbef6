using Cvrp.Approximation;

namespace Cvrp.Core.Tests.Approximation;

public class TriangleInequalityTests
{
    [Theory]
    [InlineData(100, 0, nameof(Triangles.Hold))]
    [InlineData(100, 1, nameof(Triangles.HoldUpToRounding))]
    [InlineData(100, 2, nameof(Triangles.Broken))]
    [InlineData(100, 0.001, nameof(Triangles.Broken))]
    [InlineData(1, 1, nameof(Triangles.HoldUpToRounding))]
    public void One_leg_that_is_dearer_than_a_detour_is_found_wherever_it_is(double leg, double excess, string expected)
    {
        const int Nodes = 11;
        foreach (var changed in Enumerable.Range(0, Nodes * Nodes).Where(cell => cell / Nodes != cell % Nodes))
        {
            double[] cells = [.. Enumerable.Range(0, Nodes * Nodes).Select(cell => cell == changed ? (2 * leg) + excess : leg)];
            Assert.Equal(expected, TriangleInequality.Check(new(cells, Nodes), Deadline.Never).ToString());
        }
    }

    [Fact]
    public void A_check_that_cannot_finish_claims_nothing()
    {
        var passed = Deadline.After(0, TestContext.Current.CancellationToken);
        Assert.Equal(Triangles.Unknown, TriangleInequality.Check(Instances.Random(1, 10, CostKind.Asymmetric).Distances, passed));
    }
}
