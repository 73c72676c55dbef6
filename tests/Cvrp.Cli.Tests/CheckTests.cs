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
}
