namespace Cvrp.Cli.Tests;

public class CheckTests : Workspace
{
    [Theory]
    [InlineData("Route #1: 1\nRoute #2: 2\nCost 30", 0, "Feasible: cost 30 in 2 routes")]
    [InlineData("Route #1: 1\nRoute #2: 2\nCost 29", 1, "The plan states the cost 29, but its routes cost 30.")]
    [InlineData("Route #1: 1 2", 1, "Route 1 carries 11, above the capacity 10.")]
    [InlineData("""{"routes": [{"stops": ["a"]}]}""", 1, "Stop 'b' is not served.")]
    [InlineData("Route #1: one", 2, "plan, line 1: 'one' is not a client's number.")]
    public async Task The_exit_code_says_whether_a_plan_holds(string plan, int code, string message)
    {
        Write("stops.csv", "id,x,y,demand\ndepot,0,0,0\na,3,4,5\nb,6,8,6");
        Write("plan", plan);
        var outcome = await RunAsync("check stops.csv plan --capacity 10");

        Assert.Contains(message, outcome.Output + outcome.Errors);
        Assert.Equal(code, outcome.Code);
    }

    [Fact]
    public async Task A_plan_is_checked_against_the_fleet_and_the_travel_times_that_are_given()
    {
        const string Options = "--fleet vans.csv --durations minutes.csv --time-unit minutes";
        Write("stops.csv", "id,x,y,demand,Closes\ndepot,0,0,0,\na,3,4,5,08:30");
        Write("vans.csv", "Vehicle,Capacity,Shift,Fixed cost\nvan,9,08:00-16:00,7");
        Write("minutes.csv", "0,20\n20,0");
        await RunAsync($"solve stops.csv {Options} --out plan.json");
        var inTime = await RunAsync($"check stops.csv plan.json {Options}");
        Write("minutes.csv", "0,40\n40,0");
        var late = await RunAsync($"check stops.csv plan.json {Options}");

        Assert.Contains("Feasible: cost 17 in 1 route", inTime.Output);
        late.AssertFailed(1, "08:30");
    }

    // The legs are √2, √8 and √18, which is 8.485 unrounded, 8 to the nearest, 10 upward and 7 downward.
    [Theory]
    [InlineData("8.49", "", "cost 8. The stated 8.49 is right with --rounding none.\n")]
    [InlineData("108.0", "--rounding none --vehicle-cost 100", "The stated 108.0 is right with --rounding nearest.\n")]
    [InlineData("10", "", "The stated 10 is right if each leg is rounded up.\n")]
    [InlineData("7", "", "The stated 7 is right if each leg is rounded down.\n")]
    [InlineData("8.9", "", "but its routes cost 8.\n")]
    public async Task A_cost_that_is_right_under_another_rounding_is_still_wrong_but_explained(string cost, string flags, string message)
    {
        Write("plan.sol", $"Route #1: 1 2\nCost {cost}");
        var outcome = await RunAsync(
            $"check - plan.sol {flags}",
            "DIMENSION: 3 CAPACITY: 2 EDGE_WEIGHT_TYPE: EUC_2D NODE_COORD_SECTION 1 0 0 2 1 1 3 3 3 DEMAND_SECTION 1 0 2 1 3 1");

        (outcome with { Errors = outcome.Errors.ReplaceLineEndings("\n") }).AssertFailed(1, message);
    }
}
