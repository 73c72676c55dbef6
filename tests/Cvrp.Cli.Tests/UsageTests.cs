namespace Cvrp.Cli.Tests;

public class UsageTests : Workspace
{
    [Theory]
    [InlineData("solve", "The argument <file> is missing.")]
    [InlineData("slove stops.csv", "'slove'")]
    [InlineData("solve stops.csv --tme-limit 3", "'--tme-limit'")]
    [InlineData("solve --tme-limit 3 stops.csv", "'--tme-limit'")]
    [InlineData("solve stops.csv --time-limit soon", "time-limit is 'soon'")]
    [InlineData("solve stops.csv", "stops.csv: there is no such file.")]
    public async Task A_mistake_on_the_command_line_exits_with_2_and_names_it(string arguments, string message)
    {
        var outcome = await RunAsync(arguments);

        outcome.AssertFailed(2, message);
        Assert.Empty(outcome.Output);
    }

    [Theory]
    [InlineData("--help", "cvrp check ")]
    [InlineData("solve --help", "cvrp solve stops.csv --capacity")]
    public async Task Help_ends_with_examples(string arguments, string example)
    {
        var outcome = await RunAsync(arguments);

        Assert.Contains(example, outcome.Output.Split("Examples:")[1]);
        Assert.Equal(0, outcome.Code);
    }
}
