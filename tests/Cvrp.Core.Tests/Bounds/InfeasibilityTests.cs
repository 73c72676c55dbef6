using Cvrp.Bounds;

namespace Cvrp.Core.Tests.Bounds;

public sealed class InfeasibilityTests
{
    private const double Closed = double.PositiveInfinity;

    [Theory]
    [InlineData(3, 5, 3, 3, 3)]
    [InlineData(3, 10, 4, 4, 4, 4, 4)]
    [InlineData(4, 10, 8, 8, 8, 3, 3)]
    [InlineData(2, 10, 5, 5, 5, 5, 0)]
    public void Too_few_vehicles_are_proved_by_bin_packing(int needed, int capacity, params int[] demands)
    {
        Assert.StartsWith($"at least {needed} vehicles are needed, and there ", Prove(needed - 1));
        Assert.Null(Prove(needed));

        string? Prove(int vehicles) => Infeasibility.Prove(new(
            new(Instances.At("depot", 0, 0, 0), demands.Select((demand, at) => Instances.At($"{at}", demand, at, 1)), capacity)
            {
                Fleet = new() { Vehicles = vehicles },
            }));
    }

    [Fact]
    public void A_stop_behind_closed_roads_is_named()
    {
        Assert.Matches("from the depot to stop .b", Prove(new[,] { { 0, 1, Closed }, { 1, 0, Closed }, { 1, 1, 0 } }));
        Assert.Matches("from stop .b. to the depot", Prove(new[,] { { 0, 1, 1 }, { 1, 0, 1 }, { Closed, Closed, 0 } }));
        Assert.Null(Prove(new[,] { { 0, 1, Closed }, { Closed, 0, 1 }, { 1, Closed, 0 } }));
    }

    [Fact]
    public void A_stop_beyond_the_length_limit_is_named_unless_a_detour_is_shorter()
    {
        double[,] detour = { { 0, 1, 50 }, { 1, 0, 1 }, { 1, 50, 0 } };
        Assert.Null(Prove(detour, new() { MaxRouteLength = 3 }));
        var proof = Prove(detour, new() { MaxRouteLength = 3, ServiceTime = 0.5 });
        Assert.Matches("stop .b. and back is at least 3.5 long with its service time", proof);
    }

    [Fact]
    public void A_bound_above_what_the_vehicles_can_drive_is_a_proof()
    {
        Problem problem = new(Instances.FourClients(new() { Vehicles = 2, MaxRouteLength = 62, ServiceTime = 1 }));
        Assert.Null(Infeasibility.Prove(problem, new(120, "")));
        Assert.StartsWith("at least 3 vehicles", Infeasibility.Prove(problem, new(121, "")));
    }

    [Fact]
    public void Small_instances_are_proved_impossible_exactly_when_they_are()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = Awkward.Problem(seed, 2 + (seed / 4 % 7));
            Assert.Equal(ExactOptimum.Solve(problem) is null, Infeasibility.Prove(problem) is not null);
        }
    }

    private static string? Prove(double[,] matrix, Fleet? fleet = null) => Infeasibility.Prove(new(
        new(Instances.At("depot", 0, 0, 0), [Instances.At("a", 1, 0, 0), Instances.At("b", 1, 0, 0)], 10, matrix)
        {
            Fleet = fleet ?? new(),
        }));
}
