namespace Cvrp.Formats;

/// <summary>One option of a run.</summary>
/// <param name="Name">The flag without its dashes.</param>
/// <param name="Value">What help shows for its value. Null for a switch.</param>
/// <param name="Help">A sentence or two for the user.</param>
/// <param name="Apply">Sets it from its text.</param>
internal sealed record OptionSpec(string Name, string? Value, string Help, Func<RunOptions, OptionValue, RunOptions> Apply);

/// <summary>The options of a run by name. The command line and every way into the service share this one table.</summary>
internal static class OptionTable
{
    /// <summary>The options that say how to solve.</summary>
    public static IReadOnlyList<OptionSpec> Solving { get; } =
    [
        Solve("time-limit", "seconds", "Wall clock for everything, reading included. Default 10.",
            (o, v) => o with { TimeLimit = v.Seconds() }),
        Solve("target-gap", "gap", "Stop once the plan is proved this close to optimal: 2% or 0.02.",
            (o, v) => o with { TargetGap = v.Share() }),
        Solve("iterations", "n", "Search iterations for each thread. Lifts the default time limit.",
            (o, v) => o with { Iterations = v.Whole<long>() }),
        Solve("seed", "n", "The same seed, iterations and threads give the same routes. Default 1.",
            (o, v) => o with { Seed = v.Whole<long>() }),
        Solve("threads", "n", "Slices of work side by side. Default: one for each core.",
            (o, v) => o with { Threads = v.Count() }),
        new("start-from", "plan", "Start from an earlier plan, which may lack new stops or name removed ones.",
            (o, v) => o with { StartFrom = v.NonEmpty() }),
        Solve("move-cost", "cost", "With --start-from: what it is worth to keep a stop on its vehicle. No part of the cost.",
            (o, v) => o with { MoveCost = v.Amount() }),
        new("now", "time", "With --start-from: what that plan has begun by this time, such as 10:30, stays as it is.",
            (o, v) => o with { Solve = o.Solve with { Now = v.Time() }, IsNowOnClock = TimeSpelling.ReadClock(v.Text) is not null }),
        Solve("balance", "worth", "What a unit between the longest and the shortest day is worth; for clock times, such as 30/h.",
            (o, v) => o with { Balance = v.Rate() }),
        Solve("no-improve", null, "Leave out the search, and return the paper's plan.",
            (o, v) => o with { Improve = !v.Switch() }),
        Solve("no-bound", null, "Leave out the lower bound.",
            (o, v) => o with { Bound = !v.Switch() }),
        Solve("algorithm", "name", $"The first plan's algorithm: {string.Join(", ", AlgorithmNames.All)}. Default best.",
            (o, v) => o with { Algorithm = v.Algorithm() }),
        Solve("epsilon", "fraction", "The paper's ε, the spacing of the guesses. Default: from 1/8 to as fine as time allows.",
            (o, v) => o with { Epsilon = v.Fraction() }),
        Solve("eta", "fraction", "The paper's η, the least share of a vehicle for the greedy phase. Default 1/5.",
            (o, v) => o with { Eta = v.Fraction() }),
        Solve("delta", "fraction", "The paper's δ, the threshold of the potentials. Default: both η and 1/3.",
            (o, v) => o with { Delta = v.Fraction() }),
        Solve("copies", "n", "Instance copies for Average Greedy. Default: the fewest that the analysis needs.",
            (o, v) => o with { Copies = v.Count() }),
    ];

    /// <summary>The options that say what the instance is.</summary>
    public static IReadOnlyList<OptionSpec> Reading { get; } =
    [
        Read("capacity", "amount", "What one vehicle carries, in the demands' unit. 1000/6 gives one for each column of loads.",
            (o, v) => v.Quantities() is [var first, _, ..] all
                ? o with { Capacity = first, MoreCapacities = all[1..] }
                : o with { Capacity = v.Quantities()[0], CapacityText = v.PossibleList }),
        Read("depot", "id", "The depot, if no row is called \"depot\" or the like.",
            (o, v) => o with { Depot = v.NonEmpty() }),
        new("matrix", "file", "Road costs: a table, a from-to list, or a response of OSRM, Valhalla, Google or GraphHopper.",
            (o, v) => o with { Matrix = v.NonEmpty() }),
        new("durations", "file", "Travel times, in the forms of --matrix. A response with distances too gives both.",
            (o, v) => o with { Durations = v.NonEmpty() }),
        Read("speed", "km/h", "Travel times from kilometres. Clock times beside lat/lon need this, --durations or a road server.",
            (o, v) => o with { Speed = v.Speed() }),
        Read("time-unit", "seconds|minutes|hours", "What bare numbers of time count beside clock times, travel times included.",
            (o, v) => o with { TimeUnit = v.TimeUnit() }),
        new("fleet", "file", "A table of vehicles, one kind a row. A sheet called Vehicles beside the stops needs no option.",
            (o, v) => o with { Fleet = v.NonEmpty() }),
        Read("fleet-sheet", "name|none", "The worksheet that holds the vehicles.",
            (o, v) => o with { FleetSheet = v.NonEmpty() }),
        Read("rounding", "nearest|tenths|none",
            "Round each leg to an integer, cut it to one decimal, or keep it. Default: as the format says.",
            (o, v) => v.OneOf("nearest", "tenths", "none") is var way && way == 1
                ? o with { CutToTenths = true }
                : o with { RoundCosts = way == 0 }),
        Read("vehicles", "n", "The most routes that a plan may have.",
            (o, v) => o with { Vehicles = v.Count() }),
        Read("max-route-length", "length", "The longest route, in cost units, service times included.",
            (o, v) => o with { MaxRouteLength = v.Amount() }),
        Read("service-time", "length", "What each visit adds to a route's length, but not to its cost. Beside clock times: its minutes.",
            (o, v) => o with { ServiceTime = v.Amount() }),
        Read("vehicle-cost", "cost", "What each route adds to the cost.",
            (o, v) => o with { VehicleCost = v.Amount() }),
        Read("backhauls", "mixed|last|after-delivery",
            "Pickups come anywhere in a trip, after all its deliveries, or after at least one too.",
            (o, v) => o with { Backhauls = v.Backhauls() }),
        Read("split-oversized", null, "Serve a demand above the capacity in several visits.",
            (o, v) => o with { SplitOversized = v.Switch() }),
        Read("columns", "header=role,…", $"What columns mean: {HeaderClaims.AssignableRoles}.",
            (o, v) => o with { Columns = v.Pairs() }),
        Read("sheet", "name", "The worksheet that holds the stops.",
            (o, v) => o with { Sheet = v.NonEmpty() }),
        Read("decimal-mark", "comma|point", "Settles numbers such as 1,250.",
            (o, v) => o with { DecimalComma = v.Either("comma", "point") }),
        Read("encoding", "name", "The code page of text that is not Unicode. Default windows-1252.",
            (o, v) => o with { Encoding = v.Encoding() }),
        Read("osrm", "distances|durations", "Which is the cost, in a matrix file that has both.",
            (o, v) => o with { UseDurations = !v.Either("distances", "durations") }),
    ];

    public static IReadOnlyList<OptionSpec> All { get; } = [.. Solving, .. Reading];

    /// <summary>Finds time-limit also as time_limit or timeLimit, because blob metadata cannot have hyphens in its names.</summary>
    public static OptionSpec? Find(string name) => All.FirstOrDefault(option => Letters(option.Name) == Letters(name));

    /// <summary>The same values under the table's own names, in a fixed order: the form to store or to hash.</summary>
    /// <exception cref="InputException">A name is unknown or repeated.</exception>
    public static SortedDictionary<string, string> Canonical(IEnumerable<KeyValuePair<string, string>> values)
    {
        SortedDictionary<string, string> canonical = new(StringComparer.Ordinal);
        foreach (var (name, text) in values)
        {
            var option = Find(name) ?? throw new InputException(
                $"There is no option {UserText.Quote(name)}. The options are {string.Join(", ", All.Select(known => known.Name))}.");
            if (!canonical.TryAdd(option.Name, text))
            {
                throw new InputException($"The option {option.Name} is given twice.");
            }
        }

        return canonical;
    }

    private static string Letters(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();

    private static OptionSpec Solve(string name, string? value, string help, Func<SolveOptions, OptionValue, SolveOptions> set) =>
        new(name, value, help, (run, text) => run with { Solve = set(run.Solve, text) });

    private static OptionSpec Read(string name, string? value, string help, Func<ReadOptions, OptionValue, ReadOptions> set) =>
        new(name, value, help, (run, text) => run with { Read = set(run.Read, text) });
}
