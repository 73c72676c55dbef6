using System.Net;
using System.Net.Sockets;
using Cvrp.Formats;

namespace Cvrp.Pipeline.Tests;

public sealed class CommandTests(Emulator emulator) : IAsyncDisposable
{
    private readonly Cluster cluster = new(emulator.NewAccount());
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cvrp-");

    [Fact]
    public async Task Two_workers_both_work_on_a_submitted_job_and_return_the_routes_of_solve()
    {
        string[] options = ["--iterations", "60000", "--threads", "4", "--seed", "5", "--no-bound", "--json"];
        var file = Save(Sample.Name, Sample.Large.File);
        var workers = await cluster.StartWorkersAsync(2, "--slots", "1");

        var submit = await RunAsync(0, ["submit", file, "--wait", "--out", PathOf("plan.sol"), .. options]);

        var solve = await RunAsync(0, ["solve", file, .. options]);
        Assert.Equal(
            Sample.RoutesOf(Sample.Large.Checked(new(solve.Output))), Sample.RoutesOf(Sample.Large.Checked(new(submit.Output))));
        await RunAsync(0, "check", file, PathOf("plan.sol"));
        var status = await RunAsync(0, "status", submit.Errors.Split()[1]);
        Assert.All(workers, worker => Assert.Matches($"Worker .*-{worker.Id}: .*search", status.Output));
    }

    [Fact]
    public async Task Submit_exits_as_solve_does_and_hands_over_a_matrix_and_an_earlier_plan()
    {
        cluster.Environment["Cvrp__MaxStops"] = "20";
        await cluster.StartWorkersAsync(1);
        var (stops, earlier) = (Save("stops.csv", new(InputTests.Csv)), Save("earlier.json", new(InputTests.EarlierPlan)));
        var roads = Save("roads.csv", new(InputTests.Matrix));

        var good = await RunAsync(0, "submit", stops, "--capacity", "2", "--matrix", roads, "--start-from", earlier, "--wait", "--json");
        var tooLarge = await RunAsync(2, "submit", Save(Sample.Name, Sample.Small.File), "--wait");
        var impossible = await RunAsync(3, "submit", stops, "--capacity", "1", "--vehicles", "1", "--wait");

        InputTests.AssertRoadPlan(PlanReader.Read(new BinaryData(good.Output).ToStream(), "stdout"));
        Assert.Contains("Cvrp__MaxStops", tooLarge.Errors, StringComparison.Ordinal);
        Assert.Contains("proved impossible", impossible.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Submit_says_that_no_worker_runs_and_cancel_keeps_the_plan_that_status_fetches()
    {
        var submit = cluster.Run(
            "submit", Save(Sample.Name, Sample.Large.File),
            "--time-limit", "3000", "--epsilon", "1/8", "--threads", "1", "--no-bound", "--wait");
        Assert.True(await submit.PrintsAsync("No worker has picked up the job"));
        var id = submit.Errors.Split()[1];
        await cluster.StartWorkersAsync(1);
        await cluster.WaitAsync(id, job => job.Cost is not null);

        await RunAsync(0, "cancel", id);

        Assert.Equal(0, await submit.ExitAsync());
        var status = await RunAsync(0, "status", id, "--json", "--out", PathOf("plan.json"), "--out", PathOf("report.html"));
        var job = JobStore.Parse(new(status.Output));
        Assert.Equal(
            (JobState.Cancelled, job.Cost), (job.State, Sample.Large.Checked(new(File.ReadAllText(PathOf("plan.json")))).Cost));
        Assert.Contains("<html", File.ReadAllText(PathOf("report.html")), StringComparison.Ordinal);
        Assert.Contains("no job", (await RunAsync(2, "status", JobId.New())).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Storage_that_is_down_or_misnamed_gets_one_line_without_the_key()
    {
        const string Key = "c2VjcmV0LXNlY3JldA==";

        // Bound and not listening, so the port is ours and refuses every connection.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var (file, url) = (Save(Sample.Name, Sample.Tiny.File), $"http://{closed.LocalEndPoint}/a");
        var connection = $"AccountName=a;AccountKey={Key};BlobEndpoint={url};QueueEndpoint={url};TableEndpoint={url}";

        var down = await RunAsync(1, "submit", file, "--storage", connection);
        var misnamed = await RunAsync(2, "worker", "--storage", $"AccountKey={Key};oops");

        Assert.StartsWith($"error: Cannot reach the storage account at {url}", down.Errors, StringComparison.Ordinal);
        Assert.All([down, misnamed], run => Assert.Single(run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.DoesNotContain(Key.TrimEnd('='), cluster.Log, StringComparison.Ordinal);
    }

    public async ValueTask DisposeAsync()
    {
        await cluster.DisposeAsync();
        folder.Delete(recursive: true);
    }

    private async Task<ChildProcess> RunAsync(int exitCode, params string[] arguments)
    {
        var process = cluster.Run(arguments);
        Assert.True(await process.ExitAsync() == exitCode, $"Expected exit code {exitCode}.\n{cluster.Log}");
        return process;
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private string Save(string name, BinaryData content)
    {
        File.WriteAllBytes(PathOf(name), content.ToArray());
        return PathOf(name);
    }
}
