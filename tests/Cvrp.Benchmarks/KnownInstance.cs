using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>A benchmark instance, with the checked cost of the <c>.sol</c> file beside it if there is one.</summary>
internal sealed record KnownInstance(string File, Instance Instance, bool IsUnrounded, double? BestKnown)
{
    public string Name => Path.GetFileNameWithoutExtension(File);

    /// <summary>The given files, and the <c>.vrp</c> files under the given folders, each folder's from small to large.</summary>
    public static IEnumerable<KnownInstance> In(IEnumerable<string> paths) =>
        paths.SelectMany(path => Directory.Exists(path) ? InFolder(path) : [Load(path)]);

    /// <summary>A published cost with decimals shows that its set does not round, whatever the file says.</summary>
    public static KnownInstance Load(string file)
    {
        var instance = InstanceReader.Read(file);
        if (Path.ChangeExtension(file, ".sol") is var solution && !System.IO.File.Exists(solution))
        {
            return new(file, instance, false, null);
        }

        var plan = InputFile.Load(solution);
        var isUnrounded = PlanReader.ReadStated(plan, instance).Cost % 1 > 0 && instance.Distances.Rounding != Rounding.None;
        instance = isUnrounded ? InstanceReader.Read(file, new() { RoundCosts = false }) : instance;
        var known = new KnownInstance(file, instance, isUnrounded, null);
        return known with { BestKnown = known.CheckedCost(plan) };
    }

    /// <exception cref="InvalidDataException">The plan breaks a rule.</exception>
    public double CheckedCost(InputFile plan) =>
        PlanChecker.Check(Instance, PlanReader.ReadRoutes(plan, Instance)) is var check && check.IsFeasible
            ? check.Cost
            : throw new InvalidDataException($"A plan for {Name} does not check. {check.Faults[0]}");

    /// <summary>How many percent a cost is above the best known.</summary>
    public double? GapOf(double? cost) => 100 * ((cost / BestKnown) - 1);

    private static IEnumerable<KnownInstance> InFolder(string folder) =>
        Directory.GetFiles(folder, "*.vrp", SearchOption.AllDirectories).Order().Select(Load)
            .OrderBy(known => Path.GetDirectoryName(known.File)).ThenBy(known => known.Instance.Stops.Count);
}
