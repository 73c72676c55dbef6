namespace Cvrp.Core.Tests.Model;

public sealed class LoadSplitTests
{
    [Theory]
    [InlineData(3, 10, 9, 9, 12)]
    [InlineData(3, 10, 6, 6, 6, 12)]
    [InlineData(5, 10, 8, 8, 8, 13, 13)]
    public void A_fleet_too_tight_for_full_loads_and_remainders_gets_a_finer_split(int vehicles, int capacity, params int[] demands)
    {
        var instance = InstanceOf(vehicles, capacity, demands).SplitOversized();

        var plan = Solve(instance);

        Assert.Equal(Enumerable.Repeat((decimal)capacity, vehicles), plan.Routes.Select(route => route.Load));
        Assert.True(PlanChecker.Check(instance, plan.Routes.Reverse().Select(route => route.Stops)).IsFeasible);
        Assert.Contains(plan.Warnings, warning => warning.Contains("Another split may cost less", StringComparison.Ordinal));
    }

    [Fact]
    public void Impossible_is_said_only_if_no_split_could_help()
    {
        var tooMuch = Assert.Throws<NoPlanException>(() => Solve(InstanceOf(3, 10, [9, 9, 13]).SplitOversized()));

        // The 15 could go as 7 and 8, each beside one of the near stops. A remainder of 5 leaves a third stop over.
        Stop[] stops = [Instances.At("a", 15, 10, 0), Instances.At("b", 2, 10, 0), Instances.At("c", 3, 10, 0)];
        var twoVisitsEach = new Instance(Instances.At("depot", 0, 0, 0), stops, 10)
        {
            Fleet = new() { Vehicles = 2, ServiceTime = 5, MaxRouteLength = 30 },
        };
        var ourSplit = Assert.Throws<NoPlanException>(() => Solve(twoVisitsEach.SplitOversized()));

        Assert.Equal((true, false), (tooMuch.IsProved, ourSplit.IsProved));
    }

    [Fact]
    public void Many_full_loads_go_there_and_back_without_a_search()
    {
        var instance =
            new Instance(Instances.At("depot", 0, 0, 0), [Instances.At("quarry", 50_004, 3, 4), Instances.At("yard", 6, 3, 4)], 10);

        var plan = Solve(instance.SplitOversized());

        Assert.Equal(3, new Problem(instance.SplitOversized()).Clients);
        Assert.Equal((5001, 50_010, 0), (plan.Routes.Count, plan.Cost, plan.Gap));
    }

    [Fact]
    public void A_visit_too_many_or_too_few_is_a_fault()
    {
        var instance = InstanceOf(null, 10, [25]).SplitOversized();

        Assert.Equal([false, true, false], new[] { 2, 3, 4 }.Select(
            visits => PlanChecker.Check(instance, Enumerable.Repeat(new[] { "0" }, visits)).IsFeasible));
    }

    private static Instance InstanceOf(int? vehicles, int capacity, int[] demands) =>
        new(Instances.At("depot", 0, 0, 0), demands.Select((demand, at) => Instances.At($"{at}", demand, 10, at)), capacity)
        {
            Fleet = new() { Vehicles = vehicles },
        };

    private static Plan Solve(Instance instance) =>
        Solver.Solve(instance, new() { Iterations = 1000 }, null, TestContext.Current.CancellationToken);
}
