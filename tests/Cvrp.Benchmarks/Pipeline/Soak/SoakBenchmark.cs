using System.CommandLine;
using System.Diagnostics;
using Cvrp.Cli;
using Cvrp.Pipeline.ServiceBus;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>Many jobs on three workers, while workers are killed, storage fails and requests come twice.</summary>
internal sealed class SoakBenchmark(Cluster cluster, StorageRelay relay, SoakSender sender, int jobs)
{
    private const int MostOpen = 100;
    private const double FlatGrowth = 1.15;
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(15);
    private static readonly string[] Worker = ["--slots", "4", "--lease", $"{WorkerOptions.ShortestLeaseSeconds}"];

    private readonly List<(int Ended, long Bytes)> memory = [];
    private int kills;

    public static Command Create()
    {
        Option<int> jobs = new("--jobs") { Description = "How many.", DefaultValueFactory = _ => 2000 };
        var workersOf = EarlierBuild.Flag("--workers-of", "Other workers than today's, to compare with");
        Option<string> log = new("--log") { Description = "Saves what the workers printed.", HelpName = "file" };
        Command command = new("soak", "Runs jobs on Azurite while workers are killed, storage fails and requests are repeated.")
        {
            jobs,
            workersOf,
            log,
        };
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(jobs), parsed.GetValue(workersOf), parsed.GetValue(log)));
        return command;
    }

    private static async Task<int> RunAsync(int jobs, string? workersOf, string? log)
    {
        using var earlier = new EarlierBuild();
        var build = workersOf is null ? AppContext.BaseDirectory : await earlier.FolderOfAsync(workersOf);
        var indexes = Path.Combine(Repository.Root, "tests", "Cvrp.Benchmarks", "Pipeline", "Soak", "azurite-indexes.js");
        await using var azurite = await Azurite.StartAsync(keepsData: false, "--require", indexes);
        var account = azurite.NewAccount();
        using var relay = new StorageRelay(account);
        using var broker = new ServiceBusBroker(Queues.Requests);
        await using var sender = new SoakSender(broker.ConnectionString, MostOpen);
        await using var cluster = new Cluster(relay.Account) { Build = build };
        cluster.Environment["CVRP_SERVICE_BUS"] = broker.ConnectionString;
        var passed = await new SoakBenchmark(cluster, relay, sender, jobs).RunAsync(account);
        await (log is null ? Task.CompletedTask : File.WriteAllTextAsync(log, cluster.Log));
        return passed ? 0 : 1;
    }

    private async Task<bool> RunAsync(TestAccount uncounted)
    {
        var workers = await cluster.StartWorkersAsync(3, Worker);
        var (requests, clock) = (Enumerable.Range(0, jobs).Select(number => new SoakJob(number)).ToList(), Stopwatch.StartNew());
        var sending = sender.SendAsync(requests);

        // One worker is spared, so that its memory can be watched from start to end.
        var disturbances = Task.WhenAll(WatchAsync(workers[0], sending), KillAsync(workers[1..], sending), PauseAsync(sending));
        await sending;
        var (seconds, operations) = (clock.Elapsed.TotalSeconds, relay.Requests.ToDictionary());
        await disturbances;

        var verdict = await SoakVerdict.OfAsync(requests, sender, uncounted);
        long[] megabytes = [.. Enumerable.Range(0, 4).Select(MegabytesInQuarter)];
        Console.WriteLine($"""
            | Jobs | {jobs}, of which {requests.Count(job => job.IsRepeated)} were asked for twice |
            |---|---|
            | Workers killed | {kills} |
            | Lost, doubled, stuck | {verdict.Lost}, {verdict.Doubled}, {verdict.Stuck} |
            | Resumed after standing still | {cluster.Log.Split(" is resumed ").Length - 1} |
            | Longest job | {verdict.LongestSeconds:0} s |
            | Jobs a second | {jobs / seconds:0.0}, over {seconds:0} s |
            | Storage operations a job | {PerJob(operations.Values.Sum())} |
            | Blob, queue, table | {string.Join(", ", operations.OrderBy(kind => kind.Key).Select(kind => PerJob(kind.Value)))} |
            | The spared worker's MB in each quarter | {string.Join(", ", megabytes)} |
            """);

        // In the first quarter, code is still being compiled and the heap finds its size.
        return verdict.IsClean && megabytes[3] <= FlatGrowth * megabytes[1];

        string PerJob(double count) => $"{count / jobs:0.0}";
    }

    // The median over a quarter of the jobs.
    private long MegabytesInQuarter(int quarter)
    {
        var samples = memory.Where(sample => Math.Min(3, 4 * sample.Ended / jobs) == quarter).Select(sample => sample.Bytes).ToList();
        return samples.Order().ElementAtOrDefault(samples.Count / 2) >> 20;
    }

    private static async Task<bool> GoesOnAfterAsync(double seconds, Task sending) =>
        await Task.WhenAny(sending, Task.Delay(TimeSpan.FromSeconds(seconds))) != sending;

    private async Task WatchAsync(ChildProcess worker, Task sending)
    {
        while (await GoesOnAfterAsync(1, sending))
        {
            using var process = Process.GetProcessById(worker.Id);
            memory.Add((sender.Ended, process.WorkingSet64));
        }
    }

    private async Task KillAsync(ChildProcess[] victims, Task sending)
    {
        var random = new Random(1);
        while (await GoesOnAfterAsync(15 + (10 * random.NextDouble()), sending))
        {
            Console.Error.WriteLine($"{sender.Ended} of {jobs} jobs have ended");
            var turn = kills++ % victims.Length;
            await victims[turn].KillAsync();
            victims[turn] = cluster.Run(["worker", .. Worker]);
        }
    }

    private async Task PauseAsync(Task sending)
    {
        Func<TimeSpan, Task>[] outages = [relay.FreezeAsync, relay.CutAsync];
        foreach (var (index, outage) in outages.Index())
        {
            while (sender.Ended < jobs * (index + 1) / 3 && await GoesOnAfterAsync(0.2, sending))
            {
            }

            await outage(Outage);
        }
    }
}
