using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using Cvrp.Bounds;
using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>The lower bound on one thread, against the plan in each instance's .sol file.</summary>
internal static class BoundsBenchmark
{
    private const double EarlySeconds = 2;

    public static Command Create()
    {
        Argument<string[]> paths = new("paths") { Description = "VRPLIB files or folders. Those without a .sol file are skipped." };
        Option<double> seconds = new("--time-limit") { Description = "Seconds for each instance.", DefaultValueFactory = _ => 10 };
        Option<int> jobs = new("--jobs") { Description = "Instances to run side by side.", DefaultValueFactory = _ => 1 };
        Option<bool> yields = new("--yield") { Description = "Return once the bound stalls, as it does beside a search." };
        Command command = new(
            "bounds",
            "Prints each bound's gap to the cost of the .sol file, and fails if a bound is above a feasible plan. The A and E "
            + "optima assume the vehicles in their names, which the bound does not, so a gap can remain there at the true optimum.")
        {
            paths, seconds, jobs, yields,
        };
        command.SetAction(parsed =>
        {
            var cases = KnownInstance.In(parsed.GetRequiredValue(paths)).Where(known => known.BestKnown is not null);
            return Report(Partitioner.Create([.. cases], loadBalance: true)
                .AsParallel().AsOrdered().WithDegreeOfParallelism(parsed.GetValue(jobs))
                .WithMergeOptions(ParallelMergeOptions.NotBuffered)
                .Select(known => Measure(known, parsed.GetValue(seconds), parsed.GetValue(yields))));
        });
        return command;
    }

    private static Result Measure(KnownInstance known, double seconds, bool yields)
    {
        var (start, early) = (Deadline.Now, 0.0);
        BoundHooks hooks = new()
        {
            Improved = bound => early = Deadline.Now - start <= EarlySeconds ? bound.Value : early,
            YieldWhenStalled = yields,
        };
        var bound = LowerBounds.Compute(new(known.Instance), Deadline.After(seconds), hooks);
        return new(known.Name, known.BestKnown!.Value, bound, early, Deadline.Now - start);
    }

    private static int Report(IEnumerable<Result> measured)
    {
        Console.WriteLine($"| Instance | Known cost | Bound | Gap after {EarlySeconds} s | Gap | Time, s | Method |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|---|");
        List<Result> results = [];
        foreach (var result in measured)
        {
            results.Add(result);
            Console.WriteLine(
                $"| {result.Name} | {Figures.Cost(result.Known)} "
                + $"| {Figures.Bound(result.Bound.Value)} | {result.EarlyGap:F2}% | {result.Gap:F2}% "
                + $"| {result.Seconds:F2} | {result.Bound.Method} |");
        }

        if (results.Count == 0)
        {
            Console.Error.WriteLine("There is no instance with a .sol file.");
            return 2;
        }

        Console.WriteLine(
            $"| Mean of {results.Count} | | | {results.Average(result => result.EarlyGap):F2}% "
            + $"| {results.Average(result => result.Gap):F2}% | {results.Average(result => result.Seconds):F2} | |");
        Console.WriteLine($"\nProved optimal: {results.Count(result => result.Bound.IsMetBy(result.Known))}");
        Console.WriteLine($"Peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MiB");
        var wrong = results.FindAll(result => result.Bound.Value > result.Known);
        wrong.ForEach(result => Console.Error.WriteLine($"{result.Name}: the bound is above the cost of a feasible plan."));
        return wrong.Count == 0 ? 0 : 1;
    }

    private sealed record Result(string Name, double Known, LowerBound Bound, double Early, double Seconds)
    {
        public double Gap => 100 * (1 - (Bound.Value / Known));

        public double EarlyGap => 100 * (1 - (Early / Known));
    }
}
