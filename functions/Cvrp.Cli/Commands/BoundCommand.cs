using System.CommandLine;
using System.Text.Json.Nodes;
using Cvrp.Bounds;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary><c>cvrp bound</c>: the lower bound alone, on one thread.</summary>
internal static class BoundCommand
{
    public static Command Create()
    {
        // The commands are created first of all, so the time limit counts from here.
        var start = Deadline.Now;
        Command command = new("bound", "Prove a cost that no plan can go below. Ctrl-C stops early, with the best bound so far.");

        // A bound takes one thread, but scripts pass --threads to every command alike.
        InstanceArguments input = new(command, "time-limit", "threads");
        input.Flag("threads").Hidden = true;
        RoadArguments server = new(command);
        Option<bool> json = new("--json") { Description = "Print the bound and its method as JSON.", Arity = ArgumentArity.Zero };
        command.Add(json);
        command.SetAction(async (parsed, interrupt) =>
        {
            var roads = server.Source(parsed, interrupt);
            var (instance, options) = await Task.Run(() => input.Load(parsed, roads), interrupt).WaitAsync(interrupt);
            CommandRunner.Warn(instance.Warnings);
            var seconds = (options.TimeLimit?.TotalSeconds ?? SolveOptions.DefaultSeconds) + (roads?.SecondsSpent ?? 0);
            var bound = Prove(new(instance), Deadline.After(start + seconds - Deadline.Now, interrupt));
            Console.WriteLine(parsed.GetValue(json)
                ? new JsonObject { ["lowerBound"] = bound.Value, ["method"] = bound.Method }.ToJsonString()
                : $"No plan costs less than {Figures.Bound(bound.Value)} (method: {bound.Method}).");
            return ExitCode.Done;
        });
        return command.WithExamples("cvrp bound instance.vrp --time-limit 30", "cvrp bound stops.csv --capacity 900 --json");
    }

    private static LowerBound Prove(Problem problem, Deadline deadline)
    {
        if (Infeasibility.Prove(problem) is { } quickProof)
        {
            throw Infeasibility.Verdict(problem, quickProof);
        }

        var bound = LowerBounds.Compute(problem, deadline);
        return Infeasibility.Prove(problem, bound) is { } proof
            ? throw Infeasibility.Verdict(problem, proof)
            : bound.Plus(problem.DirectCost);
    }
}
