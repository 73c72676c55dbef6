using System.CommandLine;
using System.Diagnostics;
using Cvrp.Approximation;
using Cvrp.Formats;
using Cvrp.Tours;

namespace Cvrp.Benchmarks;

/// <summary>The paper's stage alone, with default parameters on one thread. Only the first file pays for compilation.</summary>
internal static class PaperBenchmark
{
    public static Command Create()
    {
        Argument<string[]> files = new("files") { Description = "Instances. A .sol file beside one gives its best-known cost." };
        Command command = new("paper", "Prints the gaps and times of the paper's algorithms, without search.") { files };
        command.SetAction(parsed =>
        {
            Console.WriteLine("| Instance | δ-ITP | Matching Savings | Average Greedy, δ = η | δ = 1/3 | Exact | Ratio | Tour s | Rest s |");
            Console.WriteLine("|---|--:|--:|--:|--:|---|--:|--:|--:|");
            Array.ForEach(parsed.GetRequiredValue(files), Measure);
            Console.WriteLine($"\nPeak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MiB");
        });
        return command;
    }

    private static void Measure(string file)
    {
        var instance = InstanceReader.Read(file);
        Problem problem = new(instance);
        var start = Deadline.Now;
        var tour = Tsp.Solve(problem, Deadline.Never);
        var toured = Deadline.Now;
        var result = PaperRunner.Run(new(problem, tour, new()), threads: 1, Deadline.Never);
        var end = Deadline.Now;
        var ids = result.Best.Routes.Select(route => route.Select(client => instance[client].Id));
        var solution = Path.ChangeExtension(file, ".sol");
        var known = File.Exists(solution)
            ? PlanChecker.Check(instance, PlanReader.ReadRoutes(InputFile.Load(solution), instance)).Cost
            : (double?)null;
        var gaps = result.Candidates.Select(candidate => candidate.Cost).Prepend(DeltaItp.Complete(problem, tour, []).Cost)
            .Select(cost => known is null ? $"{cost:F0}" : $"{100 * ((cost / known) - 1):F2}%");
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(file)}{(PlanChecker.Check(instance, ids).IsFeasible ? "" : " (not feasible)")} "
            + $"| {string.Join(" | ", gaps)} | {result.Candidates.Count(candidate => candidate.Exact == true)} of 3 "
            + $"| {result.Guarantee.Ratio} | {toured - start:F3} | {end - toured:F3} |");
    }
}
