namespace Cvrp.Cli.Tests;

/// <summary>Scripts depend on these. Add to them; never remove or rename one.</summary>
public sealed class ReleasedFlagsTests : Workspace
{
    private const string Reading =
        "--capacity --columns --decimal-mark --depot --encoding --matrix --max-route-length --osrm --rounding "
        + "--service-time --sheet --split-oversized --vehicle-cost --vehicles --backhauls --durations --fleet --fleet-sheet --speed "
        + "--time-unit ";

    private const string Roads = "--osrm-url --road-cache --road-profile --valhalla-url ";

    private const string Solving =
        "--algorithm --copies --csv-separator --delta --dry-run --epsilon --eta --iterations --json --no-bound --no-improve --out "
        + "--seed --start-from --target-gap --threads --time-limit -o --balance --move-cost --now ";

    [Theory]
    [InlineData("solve", Reading + Roads + Solving)]
    [InlineData("check", Reading + Roads)]
    [InlineData("bound", Reading + Roads + "--json --time-limit")]
    [InlineData("trace", Reading + "--copies --delta --epsilon --eta --guess")]
    [InlineData("ratio", "--target")]
    [InlineData("serve", "--host --keep --port --queue --slots --storage")]
    [InlineData("worker", "--lease --poll --service-bus --slots --storage")]
    [InlineData("submit", Reading + Solving + "--storage --wait")]
    [InlineData("status", "--json --out --storage -o")]
    [InlineData("cancel", "--json --storage")]
    public async Task Each_command_keeps_its_released_flags(string command, string flags)
    {
        var help = await RunAsync($"{command} --help");

        var offered = help.Output.Split('\n').Select(line => line.Trim()).Where(line => line.StartsWith('-'))
            .SelectMany(line => line.Split("  ")[0].Split(' ', ','));
        Assert.Empty(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(offered));
    }
}
