namespace Cvrp.Formats;

/// <summary>The keywords of a VRPLIB file about its vehicles. A vehicle's name is its number, from 1.</summary>
internal sealed class VrplibFleet
{
    private const string Allowed = "VEHICLES_ALLOWED_CLIENTS_SECTION";
    private const string Homes = "VEHICLES_DEPOT_SECTION";

    private static readonly string[] Keywords =
    [
        "CAPACITY_SECTION", Homes, Allowed, "VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
        "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE",
    ];

    private readonly VrplibFile file;
    private readonly ReadOptions options;
    private readonly Faults faults;
    private readonly int? count;

    private VrplibFleet(VrplibFile file, int? count, ReadOptions options) =>
        (this.file, this.count, this.options, faults) = (file, count, options, new(file.Source.File, file.Source.LineAt));

    /// <summary>Null if the vehicles have only a capacity. The clients learn which vehicles they allow.</summary>
    public static VehicleKind[]? KindsOf(
        VrplibFile file, NodeNumbers numbers, Stop[] nodes, int[] depots, int? count, ReadOptions options) =>
        depots.Length > 1 || VrplibRules.TypeOf(file) == "OVRP"
            || Array.Exists(Keywords, keyword => (file[keyword] ?? file[$"{keyword}_SECTION"]) is not null)
            ? new VrplibFleet(file, count, options).Read(numbers, nodes, depots)
            : null;

    private VehicleKind[] Read(NodeNumbers numbers, Stop[] nodes, int[] depots)
    {
        if (depots.Length > 1 && file[Homes] is null)
        {
            throw file.Fault("DEPOT_SECTION", $"there are {depots.Length} depots, but no {Homes} says where each vehicle starts");
        }

        var capacities = Values<decimal>("CAPACITY", NumberSpelling.ReadDemand);
        var (fixedCosts, unitCosts) = (Amounts("VEHICLES_FIXED_COST"), Amounts("VEHICLES_UNIT_DISTANCE_COST"));
        var (durations, distances) = (Amounts("VEHICLES_MAX_DURATION"), Amounts("VEHICLES_MAX_DISTANCE"));
        var (homes, reloads) = (Rows<int>(Homes, ReadDepot, isOneValue: true),
            Rows<int>("VEHICLES_RELOAD_DEPOT_SECTION", ReadDepot, false));
        var allowed = Rows<int>(Allowed, ReadNode, isOneValue: false);
        faults.ThrowIfAny();

        var hasRows = Array.Exists(
            Keywords, keyword => file[keyword.EndsWith("_SECTION", StringComparison.Ordinal) ? keyword : $"{keyword}_SECTION"] is not null);
        var kinds = new VehicleKind[hasRows ? count!.Value : 1];
        for (var at = 0; at < kinds.Length; at++)
        {
            kinds[at] = new(hasRows ? $"{at + 1}" : "", options.Capacity ?? capacities(at) ?? throw Draft.NoCapacity(file.Source.File))
            {
                Count = hasRows ? 1 : null,
                FixedCost = fixedCosts(at) ?? 0,
                DistanceCost = unitCosts(at) ?? 1,
                MaxDuration = durations(at),
                MaxDistance = distances(at),
                Start = homes is null ? null : nodes[homes[at][0]].Id,
                ReloadDepots = reloads is null ? [] : reloads[at].ConvertAll(node => nodes[node].Id),
                OpenEnd = VrplibRules.TypeOf(file) == "OVRP",
            };
        }

        var vehiclesOf = allowed?.SelectMany((clients, at) => clients.Distinct().Select(node => (Node: node, kinds[at].Id)))
            .ToLookup(pair => pair.Node, pair => pair.Id);
        for (var node = 0; node < nodes.Length && vehiclesOf is not null; node++)
        {
            var isFree = Array.IndexOf(depots, node) >= 0 || vehiclesOf[node].Count() == kinds.Length;
            nodes[node] = nodes[node] with { AllowedVehicles = isFree ? null : [.. vehiclesOf[node]] };
        }

        return kinds;

        string? ReadNode(ReadOnlySpan<char> text, DecimalMarks mark, out int node) =>
            (node = long.TryParse(text, out var number) ? numbers.NodeOf(number) : -1) < 0 ? $"is not {numbers.Expected}" : null;

        string? ReadDepot(ReadOnlySpan<char> text, DecimalMarks mark, out int node) =>
            ReadNode(text, mark, out node) ?? (Array.IndexOf(depots, node) < 0 ? "is no depot" : null);
    }

    private Func<int, double?> Amounts(string keyword) => Values<double>(keyword, NumberSpelling.ReadCost);

    /// <summary>Each vehicle's value: from its row in the keyword's section, or the one after the keyword itself.</summary>
    private Func<int, T?> Values<T>(string keyword, NumberReader<T> read)
        where T : struct
    {
        var (rows, shared) = (Rows($"{keyword}_SECTION", read, isOneValue: true), file.Number(keyword, options.DecimalComma, read));
        return vehicle => rows is null ? shared : rows[vehicle][0];
    }

    /// <summary>What follows each vehicle's number. Rows that differ in length must each have a line of their own.</summary>
    private List<T>[]? Rows<T>(string keyword, NumberReader<T> read, bool isOneValue)
    {
        if (file[keyword] is not { } part)
        {
            return null;
        }

        var rows = count <= Limits.Kinds ? new List<T>[count.Value] : throw file.Fault(
            keyword, count is null ? $"a {keyword} needs the number of VEHICLES" : $"{keyword} is limited to {Limits.Kinds} VEHICLES");
        var (row, end) = ((List<T>?)null, 0);
        for (VrplibTokens tokens = new(file.Source.Span, part); tokens.MoveNext(); end = tokens.Start)
        {
            if (row is not null && (isOneValue ? row.Count == 0 : !file.Source.Span[end..tokens.Start].Contains((byte)'\n')))
            {
                var mark = options.DecimalComma is null && !tokens.Current.Contains((byte)',')
                    ? DecimalMarks.Point
                    : NumberSpelling.MarkOf(options.DecimalComma);
                if (read(tokens.Text, mark, out var value) is { } cause)
                {
                    faults.Add(tokens.Start, $"{keyword}: {UserText.Quote(tokens.Text)} {cause}");
                }

                row.Add(value);
            }
            else if (int.TryParse(tokens.Current, out var number) && number >= 1 && number <= rows.Length && rows[number - 1] is null)
            {
                rows[number - 1] = row = [];
            }
            else
            {
                throw file.Source.File.Fault(
                    file.Source.LineAt(tokens.Start),
                    $"{keyword}: {UserText.Quote(tokens.Text)} is not the number of a further vehicle from 1 to {count}");
            }
        }

        return Array.FindIndex(rows, values => values is null || (isOneValue && values.Count == 0)) is >= 0 and var missing
            ? throw file.Fault(keyword, $"{keyword} has nothing for vehicle {missing + 1}")
            : rows;
    }
}
