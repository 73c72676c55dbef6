using System.CommandLine;
using Cvrp.Cli;
using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>Kills a released worker at each stage of a job, and has today's worker finish that job.</summary>
internal static class UpgradeBenchmark
{
    private const string LatestRelease = "7684571";

    // That release's search crashes without AVX-512. This commit mends that and changes nothing else.
    private const string MendedRelease = "8f58642";

    private static readonly string[] Worker = ["--slots", "2", "--lease", $"{WorkerOptions.ShortestLeaseSeconds}"];

    // Each job is as small as still leaves the time to catch it, because the tests finish the recorded ones.
    private static readonly Interruption[] Interruptions =
    [
        new("queued", 30, "--iterations 1000", Stage.Queued, job => true),
        new(
            "guesses", 30, "--epsilon 1/125 --copies 1 --threads 4 --iterations 1000 --no-bound", Stage.Guesses,
            job => job.Workers.Values.Any(kinds => kinds.Contains("guesses"))),
        new(
            "copies", 30, "--epsilon 1/125 --copies 1 --threads 4 --no-improve --no-bound", Stage.Guesses,
            job => job.Workers.Values.Any(kinds => kinds.Contains("copies"))),
        new("search", 60, "--iterations 600000 --threads 2 --no-bound", Stage.Search, job => job.Rounds > 0),
        new("search-and-bound", 150, "--time-limit 5 --threads 3 --target-gap 0", Stage.Search, job => job.Rounds > 0),
        new("bound", 150, "--time-limit 3 --no-improve", Stage.Bound, job => job.Workers.Values.Any(kinds => kinds.Contains("bound"))),
        new("split", 40, "--iterations 600000 --threads 1 --no-bound --capacity 50 --split-oversized", Stage.Search, job => job.Rounds > 0),
    ];

    public static Command Create()
    {
        var from = EarlierBuild.Flag("--from", "The release that begins the jobs");
        from.DefaultValueFactory = _ => Vectors.Width.Bits == 512 ? LatestRelease : MendedRelease;
        Option<string> record = new("--record")
        {
            Description = "Also saves each interrupted job in this folder, as a fixture for the tests.",
            HelpName = "folder",
        };
        Command command = new("upgrade", "Checks that today's worker finishes the jobs that a released worker began.") { from, record };
        command.SetAction((parsed, _) => RunAsync(parsed.GetRequiredValue(from), parsed.GetValue(record)));
        return command;
    }

    private static async Task<int> RunAsync(string from, string? fixtures)
    {
        using var earlier = new EarlierBuild();
        var release = await earlier.FolderOfAsync(from);
        await using var azurite = await Azurite.StartAsync();
        Console.WriteLine($"The jobs are begun by {from}.\n");
        Console.WriteLine("| Killed at | Cost then | Cost at the end | Today's worker did | Verdict |\n|---|--:|--:|---|---|");
        var failures = 0;
        foreach (var interruption in Interruptions)
        {
            await using var cluster = new Cluster(azurite.NewAccount()) { Build = release };
            var left = await BeginAsync(cluster, interruption);
            if (fixtures is not null)
            {
                await Task.Delay(TimeSpan.FromSeconds(WorkerOptions.ShortestLeaseSeconds + 1));
                (await AccountSnapshot.TakeAsync(cluster.Account)).Save(Path.Combine(fixtures, $"{interruption.Name}.json"));
            }

            cluster.Environment["Cvrp__StartGraceSeconds"] = "2";
            cluster.Build = AppContext.BaseDirectory;
            await cluster.StartWorkersAsync(1, Worker);
            var job = await cluster.EndOfAsync(left.Id);
            var fault = FaultOf(interruption, left, job, await cluster.Jobs.ReadPlanAsync(job), cluster.Log);
            var verdict = fault ?? (job.Stalls is null ? "finished" : "begun anew, and finished");
            var steps = job.Workers.ExceptBy(left.Workers.Keys, worker => worker.Key).SelectMany(worker => worker.Value);
            Console.WriteLine($"| {interruption.Name} | {left.Cost} | {job.Cost} | {string.Join(", ", steps)} | {verdict} |");
            if (fault is not null)
            {
                failures++;
                Console.Error.WriteLine(cluster.Log);
            }
        }

        return failures == 0 ? 0 : 1;
    }

    // Returns the record as the killed worker left it.
    private static async Task<JobRecord> BeginAsync(Cluster cluster, Interruption interruption)
    {
        var folder = Directory.CreateTempSubdirectory("cvrp-upgrade-");
        var file = Path.Combine(folder.FullName, "day.vrp");
        await File.WriteAllTextAsync(file, $"{interruption.File}");
        var submit = cluster.Run(["submit", file, .. interruption.Options.Split(' ')]);
        var id = await submit.ExitAsync() == 0 ? submit.Output.Trim() : throw new IOException(submit.Errors);
        folder.Delete(recursive: true);
        if (interruption.Stage != Stage.Queued)
        {
            var worker = cluster.Run(["worker", .. Worker]);
            var patience = Deadline.After(120);
            while (await cluster.Jobs.FindAsync(id) is { HasEnded: false } job && !interruption.IsDue(job))
            {
                if (patience.HasPassed)
                {
                    throw new TimeoutException($"The earlier worker did not get to '{interruption.Name}':\n{cluster.Log}");
                }

                await Task.Delay(5);
            }

            await worker.KillAsync();
        }

        return (await cluster.Jobs.FindAsync(id))!;
    }

    private static string? FaultOf(Interruption interruption, JobRecord left, JobRecord job, BinaryData? plan, string log) => job switch
    {
        _ when left.Stage != interruption.Stage => $"the kill came at the stage '{left.Stage}'; run again",
        { State: not JobState.Completed } => $"{job.State}: {job.Error?.Message}",
        _ when !RandomInstance.IsSolvedBy(interruption.File, plan, job.Options) => "the plan fails the check",
        { Stalls.Takeovers: > 0 } => "the job stood still",
        { Stalls: null } when job.Cost > left.Cost => "the plan got dearer",
        { LowerBound: null } when RunOptions.Parse(job.Options).Solve.Bound => "the bound is missing",
        _ when log.Contains(" failed at ", StringComparison.Ordinal) => "a step failed",
        _ => null,
    };

    private sealed record Interruption(string Name, int Stops, string Options, string Stage, Func<JobRecord, bool> IsDue)
    {
        public BinaryData File => new(RandomInstance.Vrplib(Stops));
    }
}
