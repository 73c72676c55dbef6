namespace Cvrp.Cli.Tests;

public class BoundTests : Workspace
{
    private const string TwoStops = "id,x,y,demand\ndepot,0,0,0\na,3,4,5\nb,6,8,6";

    [Fact]
    public async Task The_bound_comes_as_json_and_nothing_else()
    {
        Write("stops.csv", TwoStops);
        var json = (await RunAsync("bound stops.csv --capacity 10 --rounding nearest --time-limit 1 --json")).Json;

        Assert.Equal((30, "exact"), (json.GetProperty("lowerBound").GetDouble(), json.GetProperty("method").GetString()));
    }

    [Fact]
    public async Task An_instance_without_a_plan_is_proved_impossible()
    {
        Write("stops.csv", TwoStops);

        (await RunAsync("bound stops.csv --capacity 10 --vehicles 1"))
            .AssertFailed(3, "at least 2 vehicles are needed, and there is 1");
    }
}
