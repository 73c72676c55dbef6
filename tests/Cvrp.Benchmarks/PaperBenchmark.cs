using System.CommandLine;
using System.Diagnostics;
using Cvrp.Approximation;
using Cvrp.Tours;

namespace Cvrp.Benchmarks;

/// <summary>The paper's stage alone, at ε = 1/8 on one thread. Only the first file pays for compilation.</summary>
internal static class PaperBenchmark
{
    public static Command Create()
    {
        Argument<string[]> files = new("files") { Description = "Folders or files. A .sol file beside one gives its best-known cost." };
        Command command = new("paper", "Prints the gaps and times of the paper's algorithms, without search.") { files };
        command.SetAction(parsed =>
        {
            Console.WriteLine(
                "| Instance | δ-ITP | Matching Savings | Average Greedy, δ = η | δ = 1/3 | Exact | Ratio | Tour s | Rest s |");
            Console.WriteLine("|---|--:|--:|--:|--:|---|--:|--:|--:|");
            KnownInstance.In(parsed.GetRequiredValue(files)).ToList().ForEach(Measure);
            Console.WriteLine($"\nPeak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MiB");
        });
        return command;
    }

    private static void Measure(KnownInstance known)
    {
        var instance = known.Instance;
        Problem problem = new(instance);
        var start = Deadline.Now;
        var tour = Tsp.Solve(problem, Deadline.Never);
        var toured = Deadline.Now;
        var result = PaperRunner.Run(new(problem, tour, new() { Epsilon = new(1, 8) }), threads: 1, Deadline.Never);
        var end = Deadline.Now;
        var ids = result.Best.Routes.Select(route => route.Select(client => instance[client].Id));
        var gaps = result.Candidates.Select(candidate => candidate.Cost).Prepend(DeltaItp.Complete(problem, tour, []).Cost)
            .Select(cost => known.GapOf(cost) is { } gap ? $"{gap:F2}%" : $"{cost:F0}");
        Console.WriteLine(
            $"| {known.Name}{(PlanChecker.Check(instance, ids).IsFeasible ? "" : " (not feasible)")} "
            + $"| {string.Join(" | ", gaps)} | {result.Candidates.Count(candidate => candidate.Exact == true)} of 3 "
            + $"| {result.Guarantee.Ratio} | {toured - start:F3} | {end - toured:F3} |");
    }
}
