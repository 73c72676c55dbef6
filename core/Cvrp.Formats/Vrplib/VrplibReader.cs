namespace Cvrp.Formats;

/// <summary>Gives the keywords of a VRPLIB or TSPLIB file their meaning.</summary>
internal sealed class VrplibReader
{
    private const string UnitKeyword = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT";

    private readonly VrplibFile file;
    private readonly ReadOptions options;
    private readonly VrplibSections sections;
    private readonly Faults faults;
    private readonly int count;

    private VrplibReader(VrplibFile file, ReadOptions options)
    {
        (this.file, this.options) = (file, options);
        VrplibRules.RequireKnownType(file);
        count = WholeNumber("DIMENSION", Limits.Stops + 1) ?? throw file.Fault("DIMENSION", "there is no DIMENSION");
        faults = new(file.Source.File, file.Source.LineAt);
        sections = new(file, count, options.DecimalComma, faults);
    }

    public static Draft Read(SourceText source, ReadOptions options, List<string> warnings) =>
        new VrplibReader(new(source, warnings), options).Read();

    // TSPLIB writes 48°52' as 48.52.
    private static double Degrees(double degreesAndMinutes) =>
        Math.Truncate(degreesAndMinutes) + (5 * (degreesAndMinutes - Math.Truncate(degreesAndMinutes)) / 3);

    private Draft Read()
    {
        var (metric, rounding, axes) = WeightType();
        var matrix = metric is null && options.Matrix is null ? sections.ReadMatrix() : null;
        var locations = ReadLocations(metric, axes);
        var keyword = (file["DEMAND_SECTION"], file["LINEHAUL_SECTION"]) switch
        {
            (not null, not null) => throw file.Fault("LINEHAUL_SECTION", "there is both a DEMAND_SECTION and a LINEHAUL_SECTION; keep one"),
            (_, null) => "DEMAND_SECTION",
            _ => "LINEHAUL_SECTION",
        };
        var demands = sections.ReadPerNode<decimal>(keyword, 1, "demand", NumberSpelling.ReadDemand);
        VrplibRules rules = new(file, sections, faults, options);
        faults.ThrowIfAny();

        var nodes = new Stop[count];
        for (var node = 0; node < count; node++)
        {
            nodes[node] = new(sections.Numbers!.IdOf(node), demands[node], locations?[node])
            {
                Extras = sections.Names is { } names ? [names[node]] : [],
            };
        }

        var (depots, vehicles) = (FindDepots(demands), WholeNumber("VEHICLES", int.MaxValue));
        var kinds = VrplibFleet.KindsOf(file, sections.Numbers!, nodes, depots, vehicles, options);
        var serviceTime = rules.AddTo(nodes, depots, hasTimes: kinds?.Any(kind => kind.HasTimes) == true);
        var unit = file.TextOf(UnitKeyword);
        return new(file.Source.File, nodes, depots[0])
        {
            MoreDepots = depots[1..],
            Kinds = kinds,
            ReadAs =
            [
                new("format", "VRPLIB"), .. depots.Select(depot => new Reading("depot", nodes[depot].Id)),
                new("costs", file.TextOf("EDGE_WEIGHT_TYPE") ?? "EXPLICIT", unit is null ? null : $"in {UserText.Quote(unit)}"),
            ],
            ExtraColumns = sections.Names is null ? [] : ["name"],
            CapacityText = file.TextOf("CAPACITY"),
            Name = file.TextOf("NAME"),
            Capacity = Number<decimal>("CAPACITY", NumberSpelling.ReadDemand),
            Metric = metric,
            Rounding = rounding,
            Matrix = matrix,
            Fleet = new()
            {
                Vehicles = vehicles,
                Backhauls = rules.Backhauls,

                // By the format's custom, DISTANCE 0 is no limit.
                MaxRouteLength = Number<double>("DISTANCE", NumberSpelling.ReadCost) is > 0 and var limit ? limit : null,
                ServiceTime = serviceTime,
            },
        };
    }

    private (Metric? Metric, Rounding Rounding, int Axes) WeightType() => file.TextOf("EDGE_WEIGHT_TYPE")?.ToUpperInvariant() switch
    {
        "EUC_2D" => (Metric.Euclidean, Rounding.Nearest, 2),
        "EUC_3D" => (Metric.Euclidean, Rounding.Nearest, 3),
        "CEIL_2D" => (Metric.Euclidean, Rounding.Up, 2),
        "EXACT_2D" => (Metric.Euclidean, Rounding.None, 2),
        "MAN_2D" => (Metric.Manhattan, Rounding.Nearest, 2),
        "MAN_3D" => (Metric.Manhattan, Rounding.Nearest, 3),
        "MAX_2D" => (Metric.Maximum, Rounding.Nearest, 2),
        "MAX_3D" => (Metric.Maximum, Rounding.Nearest, 3),
        "ATT" => (Metric.PseudoEuclidean, Rounding.Up, 2),
        "GEO" => (Metric.TsplibGeo, Rounding.Above, 2),
        null when file["EDGE_WEIGHT_SECTION"] is null && options.Matrix is null =>
            throw file.Fault("EDGE_WEIGHT_TYPE", "there is no EDGE_WEIGHT_TYPE, such as EUC_2D"),
        "EXPLICIT" or null => (null, Rounding.None, file.TextOf("NODE_COORD_TYPE")?.ToUpperInvariant() == "THREED_COORDS" ? 3 : 2),
        var other => throw file.Fault("EDGE_WEIGHT_TYPE", $"the EDGE_WEIGHT_TYPE {UserText.Quote(other)} is not supported"),
    };

    private Location[]? ReadLocations(Metric? metric, int axes)
    {
        if (metric is not null && file["EDGE_WEIGHT_SECTION"] is not null)
        {
            throw file.Fault("EDGE_WEIGHT_SECTION", "an EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE EXPLICIT");
        }

        // Beside a matrix, coordinates only draw the map.
        var keyword = metric is not null || file["NODE_COORD_SECTION"] is not null ? "NODE_COORD_SECTION" : "DISPLAY_DATA_SECTION";
        if (metric is null && file[keyword] is null)
        {
            return null;
        }

        var values = sections.ReadPerNode<double>(keyword, axes, "coordinate", NumberSpelling.ReadCoordinate);
        var locations = new Location[count];

        // OptaPlanner's road files, which alone name a unit, have the latitude and then the longitude.
        var isGeographic = metric is null && axes == 2 && file[UnitKeyword] is not null
            && values.Index().All(value => Math.Abs(value.Item) <= (value.Index % 2 == 0 ? 90 : 180));
        for (var node = 0; node < count; node++)
        {
            var at = values.AsSpan(node * axes, axes);
            locations[node] = metric == Metric.TsplibGeo
                ? Location.FromLatLon(Degrees(at[0]), Degrees(at[1]))
                : isGeographic ? Location.FromLatLon(at[0], at[1]) : Location.FromXY(at[0], at[1], axes == 3 ? at[2] : 0);
        }

        return locations;
    }

    private int[] FindDepots(decimal[] demands)
    {
        const string Keyword = "DEPOT_SECTION";
        List<string> listed = [];
        for (VrplibTokens tokens = new(file.Source.Span, file[Keyword] ?? default); listed.Count <= Limits.Depots && tokens.MoveNext();)
        {
            if (!tokens.Current.SequenceEqual("-1"u8))
            {
                listed.Add(tokens.Text);
            }
        }

        if (options.Depot is { } chosen)
        {
            listed = listed.Count > 1 ? throw file.Fault(Keyword, "the file has several depots, so --depot cannot name the only one")
                : [chosen];
        }

        return listed.Count > 0 ? [.. listed.Select(NodeOf).Distinct()]
            : demands[0] == 0 ? [0]
            : throw file.Fault(Keyword, $"no depot is named; add a {Keyword} or give --depot");

        int NodeOf(string id) => long.TryParse(id, out var number) && sections.Numbers!.NodeOf(number) is >= 0 and var node
            ? node
            : throw file.Fault(Keyword, $"the depot {UserText.Quote(id)} is not one of the {count} nodes");
    }

    private int? WholeNumber(string keyword, int limit) => Number<decimal>(keyword, NumberSpelling.ReadDemand) switch
    {
        null => null,
        { } value when value > limit => throw file.Fault(keyword, $"{keyword} {value} is above the limit of {limit}"),
        { } value when value >= 1 && decimal.IsInteger(value) => (int)value,
        var value => throw file.Fault(keyword, $"{keyword} is {value}; it must be a whole number from 1"),
    };

    private T? Number<T>(string keyword, NumberReader<T> read)
        where T : struct => file.Number(keyword, options.DecimalComma, read);
}
