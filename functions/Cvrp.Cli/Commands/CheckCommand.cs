using System.CommandLine;
using Cvrp.Formats;

namespace Cvrp.Cli;

/// <summary><c>cvrp check</c>: recomputes any solver's plan.</summary>
internal static class CheckCommand
{
    private const int MostFaultsListed = 50;

    public static Command Create()
    {
        Command command = new("check", "Recompute the feasibility and cost of a plan from any solver. Exit 1 if it does not hold.");
        InstanceArguments input = new(command);
        RoadArguments roads = new(command);
        Argument<string> plan = new("plan") { Description = "A .sol file, or JSON with routes and their stops." };
        command.Add(plan);
        command.SetAction(parsed =>
        {
            // A file may be a pipe, so each is opened once although it may be read twice.
            var (options, file) = (input.Options(parsed, roads.Source(parsed, CancellationToken.None)), input.Open(parsed));
            Dictionary<string, InputFile> opened = [];
            var instance = Read(options.Read);
            CommandRunner.Warn(instance.Warnings);
            var stated = PlanReader.ReadStated(InputFile.Load(parsed.GetRequiredValue(plan)), instance, options.Read.Encoding);
            return Check(instance, stated, () => Read(options.Read with { RoundCosts = false, CutToTenths = false }));

            Instance Read(ReadOptions read) =>
                (options with { Read = read }).Load(file, path => opened[path] = opened.GetValueOrDefault(path) ?? InputFile.Load(path))
                .Instance;
        });
        return command.WithExamples(
            "cvrp check instance.vrp plan.sol", "cvrp check stops.csv plan.json --capacity 1200 --vehicles 8");
    }

    private static int Check(Instance instance, StatedPlan plan, Func<Instance> unrounded)
    {
        var result = PlanChecker.Check(instance, plan.Routes);
        var verdict = result.IsFeasible ? "Feasible" : "Not feasible";
        var leftOut = result.Unserved.Count > 0 ? $", leaving out {Figures.Count(result.Unserved.Count, "optional stop")}" : "";
        Console.WriteLine($"{verdict}: cost {Figures.Cost(result.Cost)} in {Figures.Count(result.Routes.Count, "route")}{leftOut}");
        var faults = result.Faults.Take(MostFaultsListed).ToList();
        if (result.Faults.Count > MostFaultsListed)
        {
            faults.Add($"There are {result.Faults.Count - MostFaultsListed} more faults.");
        }

        if (!plan.AgreesWith(result.Cost) && !instance.IsPlain && OtherRounding.ScaleThatAgrees(plan, instance) is { } scale)
        {
            CommandRunner.Warn(
                [$"The plan states the cost {plan.Cost}, which is its cost times {scale}, as published solutions often give it."]);
        }
        else if (!plan.AgreesWith(result.Cost))
        {
            var hint = OtherRounding.ThatAgrees(plan, unrounded()) is { } how ? $" The stated {plan.Cost} is right {how}." : "";
            faults.Add($"The plan states the cost {plan.Cost}, but its routes cost {result.Cost}.{hint}");
        }

        faults.ForEach(fault => Console.Error.WriteLine($"error: {fault}"));
        return faults.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
