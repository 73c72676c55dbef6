using System.CommandLine;

namespace Cvrp.Benchmarks;

/// <summary>Plan quality, time and memory of whole processes: ours, OR-Tools routing, and any peer.</summary>
internal static class PlansBenchmark
{
    public static Command Create()
    {
        Argument<string[]> paths = new("data") { Description = "Folders or files. A .sol file beside an instance gives its best-known cost." };
        Option<double> seconds = new("--time-limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 10 };
        Option<int> seeds = new("--seeds") { Description = "Runs each instance with the seeds from 1 to this.", DefaultValueFactory = _ => 1 };
        Option<string> options = new("--options") { Description = "Further options of cvrp solve.", DefaultValueFactory = _ => "--threads 1 --no-bound" };
        Option<int> jobs = new("--jobs") { Description = "How many instances run side by side.", DefaultValueFactory = _ => 1 };
        Option<bool> orTools = new("--or-tools") { Description = "Also run OR-Tools routing with guided local search." };
        Option<string[]> peers = new("--peer") { Description = "NAME=COMMAND, with {instance}, {seconds}, {seed} and {plan} for a .sol file." };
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
            Console.WriteLine("| Instance | Solver | Cost | Above best known | Proved gap | Seconds | Peak MB |\n|---|---|--:|--:|--:|--:|--:|");
            List<Row> rows = [];
            foreach (var batch in KnownInstance.In(parsed.GetRequiredValue(paths)).Chunk(parsed.GetValue(jobs)))
            {
                var measured = batch.AsParallel().AsOrdered().SelectMany(known => contestants.Select(contestant => Row.Of(
                    known, contestant, [.. Enumerable.Range(1, parsed.GetValue(seeds)).Select(seed => contestant.Solve(known, parsed.GetValue(seconds), seed))]))).ToList();
                measured.ForEach(Console.WriteLine);
                rows.AddRange(measured);
            }

            foreach (var solver in rows.GroupBy(row => row.Solver))
            {
                Console.WriteLine(Row.Summary([.. solver]));
            }

            return rows.Exists(row => row.Solver == contestants[0].Name && row.Cost is null) ? 1 : 0;
        });
        return command;
    }

    /// <summary>Costs and gaps are means; time and memory are the most that any run took.</summary>
    private sealed record Row(string Instance, string Solver, double? Cost, double? Gap, double? ProvedGap, double Seconds, long PeakBytes)
    {
        public static Row Of(KnownInstance known, Contestant contestant, Run[] runs)
        {
            var cost = runs.Any(run => run.Cost is null) ? null : runs.Average(run => run.Cost);
            return new(
                known.Name, contestant.Name, cost, known.GapOf(cost), runs.Average(run => 100 * run.ProvedGap), runs.Max(run => run.Seconds), runs.Max(run => run.PeakBytes));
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
            $"| {Instance} | {Solver} | {Cost:0.##} | {Gap:0.000\\%} | {ProvedGap:0.00\\%} | {Seconds:0.00} | {PeakBytes / 1e6:0} |";
    }
}
