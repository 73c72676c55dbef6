using System.Diagnostics;

namespace Cvrp.Cli.Tests;

public class SolveTests : Workspace
{
    private const string Depot = "id,x,y,demand\ndepot,0,0,0\n";

    [Theory]
    [InlineData(Depot + "a,5,12,0.7\nb,5,12,0.1\nc,5,12,0", "--capacity 0.8", 26, 1)]
    [InlineData(Depot + "a,5,12,4\nb,5,12,4.0001", "--capacity 8", 52, 2)]
    [InlineData(Depot + "silo,5,12,18\nbarn,5,12,6", "--capacity 8 --split-oversized --vehicle-cost 10", 108, 3)]
    [InlineData(Depot + "far,6e14,8e14,1", "--capacity 8", 2e15, 1)]
    [InlineData(Depot, "--capacity 8", 0, 0)]
    [InlineData(
        """{"depot": {}, "stops": [{"demand": 1}, {"demand": 1}], "matrix": [[0, 5, null], [null, 0, 7], [9, 1, 0]]}""",
        "--capacity 2",
        21,
        1)]
    public async Task A_tiny_day_from_standard_input_gets_its_optimal_plan(string stops, string flags, double cost, int routes)
    {
        var plan = (await RunAsync($"solve - --json --iterations 100 {flags}", stops)).Json;

        Assert.Equal(cost, plan.GetProperty("cost").GetDouble());
        Assert.Equal(routes, plan.GetProperty("routes").GetArrayLength());
    }

    [Theory]
    [InlineData(Depot + "silo,5,12,18", "--capacity 8", 3, "'silo'")]
    [InlineData(Depot + "a,1,0,5\nb,2,0,5\nc,3,0,5\nd,4,0,5", "--capacity 8 --vehicles 3", 3, "at least 4 vehicles")]
    [InlineData(Depot + "a,1,0,lots", "--capacity 8", 2, "stdin, line 3: the demand 'lots' is not a number")]
    public async Task A_day_without_a_plan_gets_its_exit_code_and_no_output(string stops, string flags, int code, string message)
    {
        var outcome = await RunAsync($"solve - --json --out plan.json {flags}", stops);

        outcome.AssertFailed(code, message);
        Assert.Empty(outcome.Output);
        Assert.Empty(FileNames);
    }

    [Fact]
    public async Task Every_output_is_written_and_the_plans_check()
    {
        string[] names = ["plan.csv", "plan.geojson", "plan.html", "plan.json", "plan.sol", "plan.svg", "plan.xlsx"];
        var outcome = await RunAsync(
            $"solve samples/day.csv --capacity 750 --iterations 100 --no-bound --out {string.Join(" --out ", names)}");

        Assert.Contains("day: 60 stops, capacity 750", outcome.Output);
        Assert.Contains(
            "id 'ID', demand 'Weight (kg)', lat 'Latitude', lon 'Longitude', depot 'depot'; notes 'Customer', ", outcome.Output);
        Assert.Empty(outcome.Errors);
        Assert.DoesNotContain("optimal", outcome.Output);
        Assert.Equal(names, FileNames);
        Assert.Equal(61, Read("plan.csv").Count('\n'));
        Assert.Equal(0, (await RunAsync("check samples/day.csv plan.json --capacity 750")).Code);
        Assert.Equal(0, (await RunAsync("check samples/day.json plan.sol")).Code);
    }

    [Fact]
    public async Task A_road_matrix_and_an_earlier_plan_are_read_from_their_files()
    {
        Write("plan.json", """{"routes": [{"stops": ["mill", "gone"]}]}""");
        var outcome = await RunAsync(
            "solve samples/village.csv --capacity 12 --matrix samples/village-roads.csv "
            + "--start-from plan.json --out plan.json --time-limit 200");

        Assert.Contains("121.3 in 3 routes", outcome.Output);
        Assert.Contains("proved optimal", outcome.Output);
        Assert.Contains("lighthouse", Read("plan.json"));
    }

    [Theory]
    [InlineData(";", "1;1;mill;2,5;2,5;0;-1,5;2")]
    [InlineData("tab", "1\t1\tmill\t2.5\t2.5\t0\t-1.5\t2")]
    public async Task The_sheets_take_the_separator_that_a_spreadsheet_wants(string separator, string line)
    {
        await RunAsync($"solve - --capacity 3 --out sheets.csv --csv-separator {separator}", Depot + "mill,-1.5,2,2.5");

        Assert.Equal(line, Read("sheets.csv").Split("\r\n")[1]);
    }

    [Theory]
    [InlineData("./stops.csv", "would overwrite an input")]
    [InlineData("missing/plan.json", "its folder does not exist")]
    [InlineData("plan.pdf", "must end in one of .json, .sol")]
    public async Task An_output_that_cannot_be_written_is_refused_before_solving(string path, string message)
    {
        Write("stops.csv", Depot);

        (await RunAsync($"solve stops.csv --capacity 1 --out {path}")).AssertFailed(2, message);
        Assert.Equal(Depot, Read("stops.csv"));
    }

    [Fact]
    public async Task A_dry_run_prints_the_size_of_the_work_and_writes_no_plan()
    {
        var outcome = await RunAsync("solve samples/small.vrp --dry-run --delta 1/3 --epsilon 1/27 --copies 4 --out plan.json");

        Assert.Matches(@"δ = 1/3, ε = 1/27: buckets 3, guesses \d+, copies 4, candidate tours \d+, activities \d+", outcome.Output);
        Assert.Empty(FileNames);
    }

    // Ctrl-C takes the same path, but a process in a shell's background ignores SIGINT.
    [Fact]
    public async Task A_signal_gives_the_best_plan_so_far()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signal to send to one process.");
        using var process = Start("solve samples/day.csv --capacity 750 --depot 001 --time-limit 3600 --no-bound --json");

        // The warning about the new depot's demand comes just before the solver starts.
        Assert.StartsWith("warning:", await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken));
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        var routes = (await OutcomeAsync(process)).Json.GetProperty("routes");

        Assert.Equal(60, routes.EnumerateArray().Sum(route => route.GetProperty("stops").GetArrayLength()));
    }

    [Fact]
    public async Task The_sample_fleet_gets_a_plan_even_if_no_time_is_left_to_search()
    {
        var run = await RunAsync("solve samples/fleet.xlsx --iterations 0 --no-bound --out plan.json");

        Assert.Equal(0, run.Code);
        Assert.Equal(0, (await RunAsync("check samples/fleet.xlsx plan.json")).Code);
    }
}
