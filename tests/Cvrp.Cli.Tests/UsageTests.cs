namespace Cvrp.Cli.Tests;

public class UsageTests : Workspace
{
    [Theory]
    [InlineData("solve", "The argument <file> is missing.")]
    [InlineData("slove stops.csv", "'slove'")]
    [InlineData("solve stops.csv --tme-limit 3", "'--tme-limit'")]
    [InlineData("solve --tme-limit 3 stops.csv", "'--tme-limit'")]
    [InlineData("solve -c 750 stops.csv", "There is no option '-c'.")]
    [InlineData("solve -stops.csv", "-stops.csv: there is no such file.")]
    [InlineData("worker --slots many", "The option slots is 'many'; it must be a whole number.")]
    [InlineData("worker --poll 61", "The option poll is 61; it must be from 0.05 to 60.")]
    [InlineData("solve stops.csv --time-limit soon", "time-limit is 'soon'")]
    [InlineData("solve stops.csv --csv-separator :", "The option csv-separator is ':'")]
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

    [Theory]
    [InlineData("submit", "--threads", "Default 2")]
    [InlineData("trace", "--delta", "Default: η.")]
    public async Task Help_gives_the_default_of_this_command_where_it_differs_from_solve(string command, string flag, string expected)
    {
        var outcome = await RunAsync($"{command} --help");

        Assert.Contains(expected, outcome.Output.Split('\n').First(line => line.Contains(flag)));
    }
}
