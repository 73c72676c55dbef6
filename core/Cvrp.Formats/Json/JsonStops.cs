namespace Cvrp.Formats;

/// <summary>Reads stops from JSON objects as they stand: no row is taken for a depot or an order, and no value for a doubt.</summary>
internal sealed class JsonStops
{
    private readonly Table table;
    private readonly Role[] roles;
    private readonly int[] noteColumns;
    private readonly TableNumbers numbers;
    private readonly int? id, demand, x, y, z, lat, lon, place, notes;

    /// <param name="table">The objects.</param>
    /// <param name="noteNames">The planner's own columns. Any other member is added to them.</param>
    /// <param name="others">Members that the caller reads.</param>
    public JsonStops(Table table, List<string> noteNames, params string[] others)
    {
        (this.table, Faults) = (table, new(table.Grid));
        Cells = new(table, numbers = new(table, [], null, Faults), Faults);
        List<string> keys = [.. table.Header.Cells.Select(name => new Phrase(name).Key)];
        HashSet<int> known = [.. others.Select(name => keys.IndexOf(new Phrase(name).Key))];
        roles = new Role[keys.Count];
        (z, place) = table.Json!.IsVerbatim ? (Take(keys.IndexOf("z")), Take(keys.IndexOf("place"))) : default;
        notes = Take(keys.FindIndex(key => key == "notevalues"));
        (id, demand) = (Claimed(Role.Id), Claimed(Role.Demand));
        (x, y, lat, lon) = (Claimed(Role.X), Claimed(Role.Y), Claimed(Role.Lat), Claimed(Role.Lon));
        foreach (var column in Enumerable.Range(0, keys.Count).Except(known))
        {
            var name = table.Header[column];
            if (noteNames.Contains(name, StringComparer.OrdinalIgnoreCase) && !table.Json.IsVerbatim)
            {
                continue;
            }

            roles[column] = RuleNamed(keys[column]) ?? Role.Note;
            if (roles[column] == Role.Note
                && (table.Json.IsVerbatim || HeaderClaims.Of(name).Role is Role.Demand or Role.Service or >= Role.Window))
            {
                throw table.Grid.Fault(
                    table.Rows.Find(row => row.Count > column)!.Position, $"a stop has no member {UserText.Quote(name)}; {Members}");
            }

            noteNames.AddRange(roles[column] == Role.Note ? [name] : []);
        }

        noteColumns = [.. noteNames.Select(
            name => table.Header.Cells.ToList().FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        Layout = new(table, roles);

        int? Take(int column) => column >= 0 && known.Add(column) ? column : null;

        int? Claimed(Role role) => Enumerable.Range(0, keys.Count).Except(known)
            .Select(column => (column, Claim: HeaderClaims.Of(table.Header[column]))).Where(found => found.Claim.Role == role)
            .OrderBy(found => found.Claim.Rank).Select(found => Take(found.column)).FirstOrDefault();
    }

    public Faults Faults { get; }

    public RuleCells Cells { get; }

    public RuleLayout Layout { get; }

    private static string Members =>
        "its rules are window, service, setup, release, pickup, deliverTo, skills, allowedVehicles, prize and priority";

    /// <summary>The rule that the schema gives this member.</summary>
    public static Role? RuleNamed(string key) => key switch
    {
        "window" or "windows" or "timewindow" or "timewindows" => Role.Window,
        "service" => Role.Service,
        "setup" => Role.Setup,
        "release" => Role.Release,
        "pickup" => Role.Pickup,
        "deliverto" => Role.DeliverTo,
        "skills" => Role.Skills,
        "allowedvehicles" => Role.Allowed,
        "prize" => Role.Prize,
        "priority" => Role.Priority,
        _ => null,
    };

    /// <summary>A draft of a file that says "verbatim".</summary>
    public static Draft Verbatim(Table table, List<string> noteNames, ReadOptions options, List<string> warnings)
    {
        JsonStops reader = new(table, noteNames);
        Stop[] stops = [.. table.Rows.Select(reader.StopOf)];
        List<int> depots = table.Depots > 0 ? [.. Enumerable.Range(0, table.Depots)]
            : throw table.Grid.File.Fault("there is no \"depots\" array");
        TableRules rules = new(reader.Layout, reader.Cells, isOnGlobe: false, options, warnings);
        var capacities = options.Capacities ?? table.Json!.Capacities;
        var loads = options.VehicleTable?.With(VehicleRole.Capacity).ConvertAll(limit => new LoadMatch(null, limit)) ?? [];
        var kinds = rules.ReadVehicles(depots.Select(depot => stops[depot].Id), loads, capacities, null)
            ?? (capacities is [var first, .. var more]
                ? [new("", first) { MoreCapacities = more.Length > 0 ? more : [] }]
                : throw Draft.NoCapacity(table.Grid.File));
        rules.AddTo(stops, depots, [], kinds, [], _ => false);
        reader.Faults.ThrowIfAny();
        foreach (var (from, to) in rules.Links)
        {
            stops[from] = stops[from] with { DeliverTo = stops[to].Id };
        }

        return new(table.Grid.File, stops, 0)
        {
            MoreDepots = [.. depots.Skip(1)],
            Origin = new(table, [.. Enumerable.Range(0, stops.Length)]),
            Kinds = kinds,
            Vehicles = rules.Vehicles,
            UsesClock = rules.UsesClock,
            ExtraColumns = noteNames,
            IsVerbatim = true,
        };
    }

    /// <summary>Without its rules.</summary>
    public Stop StopOf(Row row)
    {
        if (Cells.IsBlank(row, id))
        {
            Cells.Fault(row, "the id is missing");
        }

        var demands = Cells.IsBlank(row, demand) ? [0] : Cells.Quantities(row, demand!.Value, "demand");
        var listed = Cells.Names(row, notes) ?? [];
        return new(id is { } column ? row[column] : "", demands[0], LocationOf(row))
        {
            MoreDemands = demands.Length > 1 ? demands[1..] : [],
            Place = Cells.Whole(row, place, "place"),
            Extras = [.. noteColumns.Select(
                (note, at) => listed.ElementAtOrDefault(at) ?? (note < 0 || table.Json!.IsVerbatim ? "" : row[note]))],
        };
    }

    private Location? LocationOf(Row row)
    {
        return !Cells.IsBlank(row, lat) || !Cells.IsBlank(row, lon) ? Location.FromLatLon(Coordinate(lat, "lat"), Coordinate(lon, "lon"))
            : !Cells.IsBlank(row, x) || !Cells.IsBlank(row, y)
                ? Location.FromXY(Coordinate(x, "x"), Coordinate(y, "y"), Cells.IsBlank(row, z) ? 0 : Coordinate(z, "z"))
            : null;

        double Coordinate(int? column, string noun) =>
            numbers.Read<double>(row, column ?? row.Count, noun, NumberSpelling.ReadCoordinate) ?? 0;
    }
}
