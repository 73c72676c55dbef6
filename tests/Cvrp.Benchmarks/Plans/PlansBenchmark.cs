using System.CommandLine;

namespace Cvrp.Benchmarks;

/// <summary>Plan quality, time and memory of whole processes: ours, OR-Tools routing, and any peer.</summary>
internal static class PlansBenchmark
{
    public static Command Create()
    {
        Argument<string[]> paths = new("data") { Description = "Folders or files. A .sol file beside one gives its best-known cost." };
        Option<double> seconds = new("--time-limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 10 };
        Option<int> seeds = new("--seeds") { Description = "Runs the seeds from 1 to this.", DefaultValueFactory = _ => 1 };
        Option<int> jobs = new("--jobs") { Description = "How many instances run side by side.", DefaultValueFactory = _ => 1 };
        Option<bool> orTools = new("--or-tools") { Description = "Also run OR-Tools routing with guided local search." };
        Option<string[]> peers = new("--peer") { Description = "NAME=COMMAND, with {instance}, {seconds}, {seed} and {plan} (a .sol)." };
        Option<string> options = new("--options")
        {
            Description = "Further options of cvrp solve.",
            DefaultValueFactory = _ => "--threads 1 --no-bound",
        };
        Command command = new("plans", "Solves instances, checks every plan, and prints gap, time and peak memory.")
        {
            paths, seconds, seeds, options, jobs, orTools, peers,
        };
        command.SetAction(parsed =>
        {
            Contestant[] contestants =
            [
                Contestant.Ours(parsed.GetRequiredValue(options)),
                .. parsed.GetValue(orTools) ? [Contestant.OrTools] : Array.Empty<Contestant>(),
                .. (parsed.GetValue(peers) ?? []).Select(Contestant.Peer),
            ];
            var batches = KnownInstance.In(parsed.GetRequiredValue(paths)).Chunk(parsed.GetValue(jobs));
            return Report(batches.SelectMany(batch => batch.AsParallel().AsOrdered().SelectMany(known => contestants.Select(
                contestant => Row.Measure(known, contestant, parsed.GetValue(seconds), parsed.GetValue(seeds)))).ToList()));
        });
        return command;
    }

    // Fails if our solver, which comes first, left no plan.
    private static int Report(IEnumerable<Row> measured)
    {
        Console.WriteLine("| Instance | Solver | Cost | Above best known | Proved gap | Seconds | Peak MB |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        List<Row> rows = [];
        foreach (var row in measured)
        {
            rows.Add(row);
            Console.WriteLine(row);
        }

        foreach (var solver in rows.GroupBy(row => row.Solver))
        {
            Console.WriteLine(Row.Summary([.. solver]));
        }

        return rows.Exists(row => row.Solver == rows[0].Solver && row.Cost is null) ? 1 : 0;
    }

    /// <summary>Costs and gaps are means; time and memory are the most that any run took.</summary>
    private sealed record Row(string Name, string Solver, double? Cost, double? Gap, double? ProvedGap, double Seconds, long PeakBytes)
    {
        public static Row Measure(KnownInstance known, Contestant contestant, double seconds, int seeds)
        {
            Run[] runs = [.. Enumerable.Range(1, seeds).Select(seed => contestant.Solve(known, seconds, seed))];
            var cost = runs.Any(run => run.Cost is null) ? null : runs.Average(run => run.Cost);
            return new(
                runs.Average(run => known.ExtraVehiclesOf(run.Cost)) is not 0 and var extra
                    ? $"{known.Name} (vehicles {extra:+0.#;-0.#})"
                    : known.Name,
                contestant.Name,
                cost,
                cost is null ? null : runs.Average(run => known.GapOf(run.Cost)),
                runs.Average(run => 100 * run.ProvedGap),
                runs.Max(run => run.Seconds),
                runs.Max(run => run.PeakBytes));
        }

        public static Row Summary(Row[] rows) => new(
            $"Mean of {rows.Count(row => row.Gap is not null)}, {rows.Count(row => row.Gap < 1e-9)} at the best known",
            rows[0].Solver,
            null,
            rows.Average(row => row.Gap),
            rows.Average(row => row.ProvedGap),
            rows.Max(row => row.Seconds),
            rows.Max(row => row.PeakBytes));

        public override string ToString() =>
            $"| {Name} | {Solver} | {Cost:0.##} | {Gap:0.000\\%} | {ProvedGap:0.00\\%} | {Seconds:0.00} | {PeakBytes / 1e6:0} |";
    }
}
