using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>
/// Reads a JSON instance. Its stops and vehicles become tables, so they get a spreadsheet's synonyms, checks and extra columns.
/// </summary>
internal sealed class JsonInstanceReader(JsonMembers members, List<string> warnings)
{
    public const string NoStop = "a stop must be an object, such as {\"id\": \"a\", \"demand\": 1, \"x\": 0, \"y\": 0}";

    /// <summary>In the order of <see cref="Metric"/>.</summary>
    public static readonly string[] Metrics = ["euclidean", "manhattan", "maximum", "att", "great-circle", "tsplib-geo"];

    /// <summary>In the order of <see cref="Rounding"/>.</summary>
    public static readonly string[] Roundings = ["none", "nearest", "up", "above", "tenths"];

    public static Draft Read(SourceText source, ReadOptions options, List<string> warnings) => JsonText.Guarded(source, () =>
    {
        JsonMembers root = new(source);
        return OrToolsModel.Is(root) ? OrToolsModel.Read(root, options, warnings)
            : IsRowsOfCells(root) && JsonGrid.Find(root) is { } rows
                ? StopTable.Read(HeaderSearch.InSheets([WithoutNulls(rows.Grid)], options, warnings), options, warnings)
            : new JsonInstanceReader(root, warnings).Read(options);
    });

    private static bool IsRowsOfCells(JsonMembers root) => root.Array is { } rows
        ? root.Source.Span[rows][1..].TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
        : root.Find("columns") is not null && root.Find("data") is not null && root.Find("stops") is null;

    private static Grid WithoutNulls(Grid grid) => grid with
    {
        Rows = grid.Rows.Select(row => new StoredRow(
            row.Position,
            [.. row.Cells.Select(cell => cell == "null" ? "" : cell)],
            [.. Enumerable.Range(0, row.Count).Select(row.IsNumber)])),
    };

    private Draft Read(ReadOptions options)
    {
        var stops = members.Array ?? members.Take("stops", "customers", "clients");
        var (depot, name, notes) = (members.Take("depots", "depot"), members.Take("name"), members.Take("noteNames"));
        JsonRoads roads = new(members);
        var (metric, rounding) = (Rule("metric", value => (Metric)value.OneOf(Metrics)),
            Rule("rounding", value => (Rounding)value.OneOf(Roundings)));
        var isSplit = Rule("splitOversized", value => value.Switch()) ?? false;
        var rules = ReadRules(ref options, roads.HasDurations);
        options = WithFleet(options, rules);
        RequireVersion();
        members.RefuseOrMentionTheRest(warnings);

        JsonTable objects = new(members, NoStop);
        options = depot is { } value && ReadDepots(value, objects) is { } id ? options with { Depot = options.Depot ?? id } : options;
        var depots = objects.Count;
        objects.AddAll(stops ?? throw members.Source.File.Fault("there is no \"stops\" array"), "stops");
        var table = objects.ToTable(rules) with { Depots = depots };
        var draft = rules.IsVerbatim
            ? JsonStops.Verbatim(table, notes is { } list ? [.. members.ElementAt(list).Items().Select(note => $"{note}")] : [], options,
                warnings)
            : StopTable.Read(table, options, warnings, hasOwnMatrix: roads.Any);
        if (metric is { } named && draft.Nodes[draft.Depot].Location is { } at && at.IsGeographic != named >= Metric.GreatCircle
            && !rules.IsVerbatim)
        {
            throw members.Source.File.Fault(
                $"the metric {Metrics[(int)named]} does not suit {(at.IsGeographic ? "lat and lon" : "x and y")}");
        }

        return roads.AddTo(draft with { TimeUnit = rules.TimeUnit }, options, warnings) with
        {
            Name = name is { } text ? members.TextAt(text) : null,
            Metric = metric,
            Rounding = rounding ?? Rounding.None,
            Speed = rules.Speed,
            IsSplit = isSplit,
            Fleet = new()
            {
                Vehicles = options.Vehicles ?? draft.Fleet.Vehicles,
                MaxRouteLength = options.MaxRouteLength,
                ServiceTime = options.ServiceTime ?? draft.Fleet.ServiceTime,
                VehicleCost = options.VehicleCost ?? 0,
                Backhauls = options.Backhauls ?? Backhauls.Mixed,
            },
        };
    }

    private JsonRules ReadRules(ref ReadOptions options, bool hasDurations)
    {
        var capacity = members.Take("capacity") is { } value ? members.ValueAt(value, "capacity") : null;
        options = options.Capacity is null
            ? options with { CapacityText = capacity is { Text: not ['[', ..] } ? capacity.PossibleList : null } : options;
        return new()
        {
            Capacities = capacity?.Quantities(),
            Speed = Rule("speed", value => value.Speed()),
            TimeUnit = Rule("timeUnit", value => value.TimeUnit()),
            IsVerbatim = Rule("verbatim", value => value.Switch()) ?? false,
            HasDurations = hasDurations,
        };
    }

    /// <summary>The options, with the file's rules where they are silent.</summary>
    private ReadOptions WithFleet(ReadOptions options, JsonRules rules)
    {
        var list = members.Find("vehicles") is { } found && members.TypeAt(found) == JsonTokenType.StartArray
            ? members.Take("vehicles")
            : null;
        var (vehicles, most) = (Rule("vehicles", value => value.Count()), Rule("maxVehicles", value => value.Count()));
        var (length, service) = (Rule("maxRouteLength", value => value.Amount()), Rule("serviceTime", value => value.Amount()));
        var (vehicleCost, backhauls) = (Rule("vehicleCost", value => value.Amount()), Rule("backhauls", value => value.Backhauls()));
        return options with
        {
            VehicleTable = options.VehicleTable ?? (list is { } kinds ? VehicleSearch.InJson(members, kinds, rules, warnings) : null),
            Vehicles = options.Vehicles ?? (most < vehicles ? most : vehicles ?? most),
            MaxRouteLength = options.MaxRouteLength ?? length,
            ServiceTime = options.ServiceTime ?? service,
            VehicleCost = options.VehicleCost ?? vehicleCost,
            Backhauls = options.Backhauls ?? backhauls,
        };
    }

    private T? Rule<T>(string name, Func<OptionValue, T> read)
        where T : struct => members.Take(name) is { } value ? read(members.ValueAt(value, name)) : null;

    private void RequireVersion()
    {
        members.Take("$schema");
        if (members.Take("formatVersion") is { } version && members.TextAt(version) is var text and not "1")
        {
            throw members.Fault(version, $"the file has formatVersion {UserText.Quote(text)}, and this release reads only 1");
        }
    }

    /// <summary>Adds the depots' rows, or returns the id by which the file names one of the stops.</summary>
    private string? ReadDepots(Range value, JsonTable objects)
    {
        switch (members.TypeAt(value))
        {
            case JsonTokenType.StartObject:
                objects.Add(value, members.NameOf(value));
                return null;
            case JsonTokenType.StartArray:
                objects.AddAll(value, members.NameOf(value));
                return objects.Count > 0 ? null : throw members.Fault(value, $"\"{members.NameOf(value)}\" is empty");
            default:
                return members.TextAt(value);
        }
    }
}
