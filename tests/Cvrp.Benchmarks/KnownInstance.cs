using System.Globalization;
using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>A benchmark instance, with the checked cost of the <c>.sol</c> file beside it if there is one.</summary>
/// <param name="File">Its path.</param>
/// <param name="Instance">As read with the options.</param>
/// <param name="Options">The options of <c>cvrp</c> under which its set is measured, by name.</param>
/// <param name="BestKnown">With the cost of its vehicles, where they come first.</param>
internal sealed record KnownInstance(string File, Instance Instance, IReadOnlyDictionary<string, string> Options, double? BestKnown)
{
    /// <summary>Above any plan's distance in Li and Lim's set, whose records have the fewest vehicles first.</summary>
    private const double VehiclesFirst = 1e5;

    public string Name => Path.GetFileNameWithoutExtension(File);

    public IEnumerable<string> Flags => Options.SelectMany(option => new[] { $"--{option.Key}", option.Value });

    /// <summary>The given files, and the instances under the given folders, each folder's from small to large.</summary>
    public static IEnumerable<KnownInstance> In(IEnumerable<string> paths) =>
        paths.SelectMany(path => Directory.Exists(path) ? InFolder(path) : [Load(path)]);

    /// <summary>
    /// The rounding is that of the file's row in a <c>best-known.tsv</c> in the folder above. Without one, a published cost with
    /// decimals shows that its set does not round, whatever the file says.
    /// </summary>
    public static KnownInstance Load(string file)
    {
        var (instance, solution) = (InstanceReader.Read(file), Path.ChangeExtension(file, ".sol"));
        var plan = System.IO.File.Exists(solution) ? InputFile.Load(solution) : null;
        var isUnrounded = plan is not null && PlanReader.ReadStated(plan, instance).Cost % 1 > 0
            && instance.Distances.Rounding != Rounding.None;
        Dictionary<string, string> options = [];
        if ((ListedRounding(file) ?? (isUnrounded ? "none" : null)) is { } rounding)
        {
            options["rounding"] = rounding;
        }

        if (instance.ReadAs.Contains(new("format", "Li and Lim")))
        {
            options["vehicle-cost"] = VehiclesFirst.ToString(CultureInfo.InvariantCulture);
        }

        instance = options.Count > 0 ? InstanceReader.Read(file, RunOptions.Parse(options).Read) : instance;
        var known = new KnownInstance(file, instance, options, null);
        return plan is null ? known : known with { BestKnown = known.CheckedCost(plan) };
    }

    /// <exception cref="InvalidDataException">The plan breaks a rule.</exception>
    public double CheckedCost(InputFile plan) =>
        PlanChecker.Check(Instance, PlanReader.ReadRoutes(plan, Instance)) is var check && check.IsFeasible
            ? check.Cost
            : throw new InvalidDataException($"A plan for {Name} does not check. {check.Faults[0]}");

    /// <summary>How many more vehicles than the record a plan of this cost has, where they come first.</summary>
    public double ExtraVehiclesOf(double? cost) =>
        Options.ContainsKey("vehicle-cost") ? Math.Round((cost - BestKnown) / VehiclesFirst ?? 0) : 0;

    /// <summary>
    /// How many percent a cost is above the best known. Where vehicles come first, that of their number, and else of the distance.
    /// </summary>
    public double? GapOf(double? cost)
    {
        var ofVehicles = Options.ContainsKey("vehicle-cost") ? VehiclesFirst * Math.Floor(BestKnown / VehiclesFirst ?? 0) : 0;
        return ExtraVehiclesOf(cost) is not 0 and var extra
            ? 100 * extra * VehiclesFirst / ofVehicles
            : 100 * (((cost - ofVehicles) / (BestKnown - ofVehicles)) - 1);
    }

    private static string? ListedRounding(string file)
    {
        var folder = new FileInfo(file).Directory!;
        var (list, name) = (Path.Join(folder.Parent?.FullName, "best-known.tsv"), $"{folder.Name}/{Path.GetFileName(file)}");
        return System.IO.File.Exists(list)
            ? System.IO.File.ReadLines(list).Select(line => line.Split('\t')).FirstOrDefault(cells => cells[0] == name)?[1]
            : null;
    }

    // A text beside a VRPLIB file of its name is the same instance.
    private static IEnumerable<KnownInstance> InFolder(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Where(file => Path.GetExtension(file) == ".vrp" || (Path.GetExtension(file) == ".txt" && Has(file, ".sol") && !Has(file, ".vrp")))
        .Order().Select(Load).OrderBy(known => Path.GetDirectoryName(known.File)).ThenBy(known => known.Instance.Stops.Count);

    private static bool Has(string file, string extension) => System.IO.File.Exists(Path.ChangeExtension(file, extension));
}
