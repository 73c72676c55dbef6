using System.CommandLine;
using System.Security.Cryptography;
using System.Text.Json;
using Cvrp.Formats;
using Cvrp.Testing;

namespace Cvrp.Benchmarks;

/// <summary>Plan quality from worker processes of one slot each, without the lower bound.</summary>
internal static class WorkersBenchmark
{
    public static Command Create()
    {
        Argument<string[]> files = new("files")
        {
            Description = "Instances, each with its best known .sol beside it.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<int> workers = new("--workers")
        {
            Description = "How many worker processes.",
            DefaultValueFactory = _ => 2,
        };
        Option<int?> threads = new("--threads") { Description = "Each job's threads, if not as many as workers." };
        Option<double> seconds = new("--time-limit") { Description = "Seconds for each instance.", DefaultValueFactory = _ => 60 };
        Option<int> seed = new("--seed") { Description = "The search's seed.", DefaultValueFactory = _ => 1 };
        Option<string[]> options = new("--option") { Description = "NAME=VALUE, a further option of each job." };
        Command command = new("workers", "Solves instances on workers on Azurite, and checks each plan.")
        {
            files,
            workers,
            threads,
            seconds,
            seed,
            options,
        };
        command.SetAction((parsed, _) => RunAsync(
            parsed.GetRequiredValue(files),
            parsed.GetValue(workers),
            [
                $"threads={parsed.GetValue(threads) ?? parsed.GetValue(workers)}",
                $"time_limit={parsed.GetValue(seconds)}",
                $"seed={parsed.GetValue(seed)}",
                "no_bound=true",
                .. parsed.GetValue(options) ?? [],
            ]));
        return command;
    }

    private static async Task RunAsync(string[] files, int workers, string[] options)
    {
        await using var azurite = await Azurite.StartAsync();
        await using var cluster = new Cluster(azurite.NewAccount());
        await cluster.StartWorkersAsync(workers, "--slots", "1");
        Console.WriteLine("| Instance | Best known | Cost | Gap | Rounds | Workers | Seconds | Routes' hash |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|---|");
        List<double> gaps = [];
        foreach (var known in KnownInstance.In(files))
        {
            var content = new BinaryData(await File.ReadAllBytesAsync(known.File));
            var job = await cluster.EndOfAsync(await cluster.Account.UploadAsync(Path.GetFileName(known.File), content, options));
            var plan = new InputFile(job.Name, await cluster.Jobs.ReadPlanAsync(job) ?? throw new IOException(job.Error?.Message));
            var cost = known.CheckedCost(plan);
            var hash = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(PlanReader.ReadRoutes(plan, known.Instance)));
            gaps.Add(known.GapOf(cost) ?? double.NaN);
            Console.WriteLine(
                $"| {known.Name} | {known.BestKnown} | {Figures.Cost(cost)} | {gaps[^1]:0.00}% | {job.Rounds} | {job.Workers.Count} "
                + $"| {(job.Ended - job.Started)?.TotalSeconds:0.0} | {Convert.ToHexStringLower(hash[..4])} |");
        }

        Console.WriteLine($"| Mean | | | {gaps.Average():0.000}% | | | | |");
    }
}
