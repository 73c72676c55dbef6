namespace Cvrp.Formats.Tests;

public class OptionTests
{
    [Theory]
    [InlineData("time-limit")]
    [InlineData("time_limit")]
    [InlineData("timeLimit")]
    public void A_name_may_be_spelt_as_blob_metadata_allows(string name) => Assert.Equal(2.5, Parse($"{name}=2.5").Solve.Seconds);

    [Theory]
    [InlineData("2%")]
    [InlineData("0.02")]
    public void The_target_gap_is_a_percentage_or_a_share(string text) =>
        Assert.Equal(0.02, Parse($"target-gap={text}").Solve.TargetGap);

    [Fact]
    public void Each_value_reaches_its_option()
    {
        var options = Parse(
            "iterations=9", "seed=-4", "threads=3", "algorithm=average-greedy", "epsilon=1/27", "eta=0.25", "delta=1/3", "copies=5",
            "no-improve=", "no-bound=false", "capacity=0,3", "depot=007", "rounding=none", "vehicles=2", "max-route-length=80",
            "service-time=1", "vehicle-cost=7", "split-oversized=true", "sheet=Monday", "decimal-mark=comma", "encoding=1250",
            "osrm=durations", "matrix=roads.csv", "start-from=old.json");

        Assert.Equal(
            new SolveOptions
            {
                Iterations = 9,
                Seed = -4,
                Threads = 3,
                Algorithm = Algorithm.AverageGreedy,
                Epsilon = new(1, 27),
                Eta = new(1, 4),
                Delta = new(1, 3),
                Copies = 5,
                Improve = false,
            },
            options.Solve);
        Assert.Equal(
            new ReadOptions
            {
                Capacity = 0.3m,
                Depot = "007",
                RoundCosts = false,
                Vehicles = 2,
                MaxRouteLength = 80,
                ServiceTime = 1,
                VehicleCost = 7,
                SplitOversized = true,
                Sheet = "Monday",
                DecimalComma = true,
                Encoding = "windows-1250",
                UseDurations = true,
            },
            options.Read);
        Assert.Equal(("roads.csv", "old.json"), (options.Matrix, options.StartFrom));
    }

    [Theory]
    [InlineData("There is no option 'timelimt'", "timelimt=1")]
    [InlineData("time-limit is given twice", "time-limit=1", "timeLimit=2")]
    [InlineData("time-limit is 'NaN'", "time-limit=NaN")]
    [InlineData("time-limit is '1e300'", "time-limit=1e300")]
    [InlineData("such as 2% or 0.02", "target-gap=2")]
    [InlineData("capacity is '1,250'", "capacity=1,250")]
    [InlineData("vehicles is '2.5'", "vehicles=2.5")]
    [InlineData("below 1/3", "eta=1/2")]
    [InlineData("nearest, tenths or none", "rounding=up")]
    [InlineData("The encoding 'runes' is unknown", "encoding=runes")]
    public void A_wrong_option_is_refused_by_name(string expected, params string[] values) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Parse(values)).Message);

    private static RunOptions Parse(params string[] values) =>
        RunOptions.Parse(values.Select(value => value.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1])));
}
