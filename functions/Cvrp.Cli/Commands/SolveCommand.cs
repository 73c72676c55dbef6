using System.CommandLine;

namespace Cvrp.Cli;

/// <summary><c>cvrp solve</c>: the embedded solver on this machine's cores.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        // The commands are created first of all, so the time limit counts from here.
        var start = Deadline.Now;
        Command command = new("solve", "Plan the routes on this machine. Ctrl-C stops early, with the best plan so far.");
        PlanOutput output = new(command);
        var input = InstanceArguments.WithAllOptions(command);
        RoadArguments server = new(command);
        Option<bool> dryRun = new("--dry-run")
        {
            Description = "Print the buckets, guesses, copies, candidate tours and activities, and stop.",
            Arity = ArgumentArity.Zero,
        };
        command.Add(dryRun);
        command.SetAction(async (parsed, interrupt) =>
        {
            output.Check(parsed, input);
            var roads = server.Source(parsed, interrupt);
            var (instance, options) = await Task.Run(() => input.Load(parsed, roads), interrupt).WaitAsync(interrupt);
            output.Check(parsed, instance);
            CommandRunner.Warn(instance.Warnings);
            if (parsed.GetValue(dryRun))
            {
                await DryRunReport.PrintAsync(instance, options, output.WantsJson(parsed), interrupt);
                return ExitCode.Done;
            }

            var (plan, unbalanced) = ProgressDisplay.IsWanted ? await ProgressDisplay.WhileAsync(Solve) : Solve(null);

            // A run that was stopped early still gets its lines. A second Ctrl-C ends the process.
            var linesEnd = interrupt.IsCancellationRequested ? CancellationToken.None : interrupt;
            plan = roads is not null && output.WantsLines(parsed) ? await roads.WithLinesAsync(plan, instance, linesEnd) : plan;
            return output.Write(parsed, plan, instance, unbalanced);

            double Spent() => Deadline.Now - start - (roads?.SecondsSpent ?? 0);

            (Plan, Plan?) Solve(IProgress<SolveProgress>? progress)
            {
                var other = options.Balance > 0 && !output.WantsJson(parsed)
                    ? BalancePrice.PlanWithout(instance, options, Spent(), interrupt)
                    : null;
                return (Solver.Solve(instance, options, Spent(), progress, interrupt), other);
            }
        });
        return command.WithExamples(
            "cvrp solve stops.csv --capacity 900 --out plan.html --out sheets.csv",
            "cvrp solve stops.xlsx --capacity 900 --matrix roads.csv --vehicles 8 --max-route-length 240",
            "cvrp solve instance.vrp --time-limit 60 --target-gap 1% --out plan.sol",
            "cvrp solve today.json --start-from yesterday.json --json");
    }
}
