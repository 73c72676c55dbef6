namespace Cvrp.Core.Tests.Model;

public sealed class PlanCheckerTests
{
    [Fact]
    public void A_feasible_plan_gets_its_loads_and_cost()
    {
        var result = PlanChecker.Check(Instances.FourClients(new() { VehicleCost = 7 }), [["e1", "e2"], [], ["n2", "n1"]]);

        Assert.True(result.IsFeasible);
        Assert.Equal([(10m, 47.0), (10m, 67.0)], result.Routes.Select(route => (route.Load, route.Cost)));
        Assert.Equal(114, result.Cost);
    }

    [Theory]
    [InlineData("e1 e2|n1", "Stop 'n2' is not served.")]
    [InlineData("e1 e2|n1 n2|e1", "Stop 'e1' is visited 2 times.")]
    [InlineData("e1 e2 n1|n2", "Route 1 carries 15, above the capacity 10.")]
    [InlineData("e1 e2|n1 n2 x", "Route 2 names 'x', which is no stop.")]
    [InlineData("e1 depot e2|n1 n2", "Route 1 names 'depot', which is the depot.")]
    public void Each_broken_rule_is_named(string routes, string fault) =>
        Assert.Equal([fault], PlanChecker.Check(Instances.FourClients(), routes.Split('|').Select(route => route.Split(' '))).Faults);

    [Fact]
    public void Service_time_counts_toward_the_length_and_vehicles_are_counted()
    {
        var instance = Instances.FourClients(new() { Vehicles = 1, MaxRouteLength = 61, ServiceTime = 1 });

        Assert.Equal(
            ["Route 2 has the length 62, above the limit 61.", "The plan has 2 routes, and there are 1 vehicles."],
            PlanChecker.Check(instance, [["e1", "e2"], ["n1", "n2"]]).Faults);
    }

    [Fact]
    public void A_road_may_be_closed_in_one_direction()
    {
        const double Closed = double.PositiveInfinity;
        var instance = new Instance(new("d"), [new("a", 1), new("b", 1)], 2, new[,] { { 0, 1, 1 }, { 1, 0, Closed }, { 1, 1, 0 } });

        Assert.True(PlanChecker.Check(instance, [["b", "a"]]).IsFeasible);
        Assert.Equal(["Route 1 takes the closed road from 'a' to 'b'."], PlanChecker.Check(instance, [["a", "b"]]).Faults);
    }

    [Fact]
    public void A_split_stop_keeps_its_id_and_its_remainder_shares_a_vehicle()
    {
        var instance = new Instance(Instances.At("d", 0, 0, 0), [Instances.At("mill", 12, 3, 4), Instances.At("farm", 3, 3, 4)], 5)
            .SplitOversized();

        var result = PlanChecker.Check(instance, [["mill"], ["farm", "mill"], ["mill"]]);

        Assert.True(result.IsFeasible);
        Assert.All(result.Routes, route => Assert.Equal(5, route.Load));
        Assert.False(PlanChecker.Check(instance, [["mill"], ["farm", "mill"]]).IsFeasible);
    }
}
