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
        Option<bool> dryRun = new("--dry-run")
        {
            Description = "Print the buckets, guesses, copies, candidate tours and activities, and stop.",
            Arity = ArgumentArity.Zero,
        };
        command.Add(dryRun);
        command.SetAction(async (parsed, interrupt) =>
        {
            output.Check(parsed, input);
            var (instance, options) = await Task.Run(() => input.Load(parsed), interrupt).WaitAsync(interrupt);
            CommandRunner.Warn(instance.Warnings);
            if (parsed.GetValue(dryRun))
            {
                await DryRunReport.PrintAsync(instance, options, output.WantsJson(parsed), interrupt);
                return ExitCode.Done;
            }

            var plan = ProgressDisplay.IsWanted ? await ProgressDisplay.WhileAsync(Solve) : Solve(null);
            return output.Write(parsed, plan, instance);

            Plan Solve(IProgress<SolveProgress>? progress) =>
                Solver.Solve(instance, options, Deadline.Now - start, progress, interrupt);
        });
        return command.WithExamples(
            "cvrp solve stops.csv --capacity 900 --out plan.html --out sheets.csv",
            "cvrp solve stops.xlsx --capacity 900 --matrix roads.csv --vehicles 8 --max-route-length 240",
            "cvrp solve instance.vrp --time-limit 60 --target-gap 1% --out plan.sol",
            "cvrp solve today.json --start-from yesterday.json --json");
    }
}
