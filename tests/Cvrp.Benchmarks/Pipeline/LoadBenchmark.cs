using System.CommandLine;
using Cvrp.Formats;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>The service's throughput and its overhead for one job, with worker processes on Azurite.</summary>
internal static class LoadBenchmark
{
    private const int LoneJobs = 11;

    public static Command Create()
    {
        Option<int> uploads = new("--uploads")
        {
            Description = "How many blobs at once. Every tenth is bad.",
            DefaultValueFactory = _ => 200,
        };
        Option<int> workers = new("--workers") { Description = "How many worker processes.", DefaultValueFactory = _ => 2 };
        Command command = new("load", "Uploads many small instances at once, then one at a time, to workers on Azurite.")
        {
            uploads,
            workers,
        };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(uploads), parsed.GetValue(workers)));
        return command;
    }

    private static async Task<int> RunAsync(int uploads, int workers)
    {
        await using var azurite = await Azurite.StartAsync();
        await using var cluster = new Cluster(azurite.NewAccount());
        await cluster.StartWorkersAsync(workers);
        var run = await LoadRun.RunAsync(cluster, uploads);
        Console.WriteLine(
            "| Uploads | Workers | Checked plans | Error documents | Jobs | Seconds | Jobs a second | Overhead of a lone job |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            $"| {uploads} | {workers} | {run.Plans} | {run.Errors} | {run.Jobs} | {run.Seconds:0.0} | {uploads / run.Seconds:0.0} "
            + $"| {await OverheadAsync(cluster):0.00} s |");
        return (run.Plans + run.Errors, run.Results, run.Jobs) == (uploads, uploads, uploads) ? 0 : 1;
    }

    // The median of the time from claim to end, less what the embedded solver takes for the same job.
    private static async Task<double> OverheadAsync(Cluster cluster)
    {
        List<double> overheads = [];
        for (var seed = 0; seed < LoneJobs; seed++)
        {
            var file = LoadRun.GoodFile(seed);
            var job = await cluster.EndOfAsync(await cluster.Account.UploadAsync($"lone/{seed}.vrp", file, LoadRun.Options));
            var start = Deadline.Now;
            Solver.Solve(InstanceReader.Read(file.ToStream(), job.Name), RunOptions.Parse(job.Options).Solve);
            overheads.Add((job.Ended!.Value - job.Submitted).TotalSeconds - (Deadline.Now - start));
        }

        return overheads.Order().ElementAt(LoneJobs / 2);
    }
}
