namespace Cvrp.Cli.Tests;

public sealed class SummaryTests : Workspace
{
    // Two vans for three stops. The cheapest plan drives 20 and 200; sending one van on to the far stop's neighbour evens the days.
    private const string Day = """
        { "capacity": 2, "vehicles": 2, "depot": { "id": "yard", "x": 0, "y": 0, "window": [0, 500] },
          "stops": [{ "id": "near", "x": 10, "y": 0, "demand": 1 }, { "id": "far", "x": 90, "y": 0, "demand": 1 },
                    { "id": "farthest", "x": 100, "y": 0, "demand": 1 }, { "id": "tower", "x": 0, "y": 400, "demand": 1, "prize": 7 }] }
        """;

    [Fact]
    public async Task The_summary_names_the_days_what_is_left_out_and_the_price_of_balance()
    {
        Write("day.json", Day);

        var summary = (await RunAsync("solve day.json --balance 5 --iterations 300 --threads 1 --no-bound")).Output;

        Assert.Matches(@"Days +longest 200 \(\d\), shortest 180 ", summary);
        Assert.Matches(
            @"Balance +costs 160 \(70.5%\) more than the plan found without it \(227\)\s+its days: longest 200 .*shortest 20 ", summary);
        Assert.Matches(@"Left out +tower: \w", summary);
    }

    [Fact]
    public async Task The_summary_of_a_new_plan_says_what_has_moved()
    {
        Write("day.json", Day);
        Write(
            "earlier.json",
            """{ "routes": [{ "vehicle": "1", "stops": ["near", "far", "gone"] }, { "vehicle": "2", "stops": ["farthest"] }] }""");

        var summary = (await RunAsync("solve day.json --start-from earlier.json --move-cost 1 --iterations 300 --threads 1 --no-bound"))
            .Output;

        Assert.Contains("0 added, 1 cancelled, 1 moved to another vehicle: far from 1 to 2", summary);
    }
}
