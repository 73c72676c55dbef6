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
        Option<int> mostNodes = new("--most-nodes") { Description = "Skip the larger.", DefaultValueFactory = _ => int.MaxValue };
        Option<bool> unrounded = new("--unrounded") { Description = "Do not round the legs. The CMT instances need this." };
        Option<bool> yields = new("--yield") { Description = "Return once the bound stalls, as it does beside a search." };
        Command command = new(
            "bounds",
            "Prints each bound's gap to the cost of the .sol file, and fails if a bound is above a feasible plan. The A and E "
            + "optima assume the vehicles in their names, which the bound does not, so a gap can remain there at the true optimum.")
        {
            paths, seconds, jobs, mostNodes, unrounded, yields,
        };
        command.SetAction(parsed =>
        {
            ReadOptions reading = new() { RoundCosts = parsed.GetValue(unrounded) ? false : null };
            var cases = parsed.GetRequiredValue(paths)
                .SelectMany(FilesIn)
                .Where(file => File.Exists(Path.ChangeExtension(file, ".sol")))
                .Select(file => (File: file, Instance: InstanceReader.Read(file, reading)))
                .Where(item => item.Instance.Distances.Count <= parsed.GetValue(mostNodes))
                .OrderBy(item => item.Instance.Stops.Count);
            return Report(Partitioner.Create([.. cases], loadBalance: true)
                .AsParallel().AsOrdered().WithDegreeOfParallelism(parsed.GetValue(jobs))
                .WithMergeOptions(ParallelMergeOptions.NotBuffered)
                .Select(item => Measure(item.File, item.Instance, parsed.GetValue(seconds), parsed.GetValue(yields))));
        });
        return command;
    }

    private static string[] FilesIn(string path) =>
        Directory.Exists(path) ? Directory.GetFiles(path, "*.vrp", SearchOption.AllDirectories) : [path];

    private static Result Measure(string file, Instance instance, double seconds, bool yields)
    {
        var routes = PlanReader.ReadRoutes(InputFile.Load(Path.ChangeExtension(file, ".sol")), instance);
        var known = PlanChecker.Check(instance, routes);
        var (start, early) = (Deadline.Now, 0.0);
        BoundHooks hooks = new()
        {
            Improved = bound => early = Deadline.Now - start <= EarlySeconds ? bound.Value : early,
            YieldWhenStalled = yields,
        };
        var bound = LowerBounds.Compute(new(instance), Deadline.After(seconds), hooks);
        return new(Path.GetFileNameWithoutExtension(file), known.Cost, known.IsFeasible, bound, early, Deadline.Now - start);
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
                $"| {result.Name}{(result.IsFeasible ? "" : " (the .sol is not feasible)")} | {Figures.Cost(result.Known)} "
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
        var wrong = results.FindAll(result => result.IsFeasible && result.Bound.Value > result.Known);
        wrong.ForEach(result => Console.Error.WriteLine($"{result.Name}: the bound is above the cost of a feasible plan."));
        return wrong.Count == 0 ? 0 : 1;
    }

    private sealed record Result(string Name, double Known, bool IsFeasible, LowerBound Bound, double Early, double Seconds)
    {
        public double Gap => 100 * (1 - (Bound.Value / Known));

        public double EarlyGap => 100 * (1 - (Early / Known));
    }
}
