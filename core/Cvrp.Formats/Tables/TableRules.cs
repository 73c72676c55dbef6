namespace Cvrp.Formats;

/// <summary>Reads the vehicles and the rules of the stops. They go together, since their times share one meaning.</summary>
internal sealed class TableRules
{
    private readonly RuleLayout layout;
    private readonly RuleCells cells;
    private readonly ReadOptions options;
    private readonly List<string> warnings;
    private readonly TimeSense sense;

    public TableRules(RuleLayout layout, RuleCells cells, bool isOnGlobe, ReadOptions options, List<string> warnings)
    {
        (this.layout, this.cells, this.options, this.warnings) = (layout, cells, options, warnings);
        var (json, vehicles) = (layout.Table.Json, options.VehicleTable);
        List<TimeColumn> times = [.. layout.Times, .. vehicles?.Times ?? []];
        var isClock = json?.TimeUnit is not null || (json?.Speed is not null && isOnGlobe)
            || vehicles?.IsByTheHour(isOnGlobe, times.Exists(time => time.Unit is not null)) == true;
        sense = new(times, options, isOnGlobe, isClock ? true : layout.IsLengthOnly || json?.IsVerbatim == true ? false : null, warnings);
    }

    public VehicleDraft? Vehicles { get; private set; }

    /// <summary>For the row of each shipment's pickup, that of its delivery.</summary>
    public Dictionary<int, int> Links { get; private set; } = [];

    public bool UsesClock => sense.IsClock;

    /// <summary>Reads the table of vehicles, if there is one.</summary>
    public VehicleKind[]? ReadVehicles(IEnumerable<string> depots, List<LoadMatch> loads, decimal[]? capacities, string? end)
    {
        Vehicles = options.VehicleTable is { } table ? new VehicleRows(table, sense, depots, options).Read(loads, capacities, end) : null;
        return Vehicles?.Kinds;
    }

    /// <param name="stops">One for each row. They get their rules.</param>
    /// <param name="depots">The rows of the depots.</param>
    /// <param name="again">For a row that only names a depot again, the depot's first.</param>
    /// <param name="kinds">The vehicles.</param>
    /// <param name="measures">What each capacity measures.</param>
    /// <param name="isPickup">Whether a row's type says that its demand is to be fetched.</param>
    public void AddTo(
        Stop[] stops, List<int> depots, Dictionary<int, int> again, VehicleKind[] kinds, List<string> measures, Func<Row, bool> isPickup)
    {
        var rows = layout.Table.Rows;
        StopRules rules = new(layout, cells, sense, measures);
        WorkingHours shifts = new(kinds.Select(kind => kind.Shift).OfType<TimeWindow>(), sense.IsDaily);
        foreach (var depot in depots)
        {
            var last = again.Where(row => row.Value == depot && row.Key > depot).Select(row => rows[row.Key]).LastOrDefault();
            stops[depot] = rules.OfDepot(stops[depot], rows[depot], last, shifts, warnings);
        }

        HashSet<int> others = [.. depots, .. again.Keys];
        var hours = WorkingHours.Of(kinds, depots.ConvertAll(depot => stops[depot]), sense.IsDaily);
        var fleet = (new VehicleLabels(kinds, options.VehicleTable), hours, stops[depots[0]].Id);
        for (var row = 0; row < stops.Length; row++)
        {
            stops[row] = others.Contains(row) ? stops[row] : rules.OfStop(stops[row], rows[row], isPickup(rows[row]), fleet);
        }

        Links = Shipments.Link(stops, layout, cells, isPickup);
        MentionDoubts(stops);
    }

    private void MentionDoubts(Stop[] stops)
    {
        var (table, file) = (layout.Table, layout.Table.Grid.File.Name);
        if (table.Json is { TimeUnit: null } && sense.IsClock && options.TimeUnit is null && layout.Service is { Column: var service }
            && stops.Max(stop => stop.Service) is > 0 and < TimeSpelling.Minute && table.Rows.Exists(row => row.IsNumber(service)))
        {
            warnings.Add(
                $"{file}: beside clock times, a number is seconds. For minutes, write \"10 min\", or add \"timeUnit\": \"minutes\".");
        }

        if (table.Json is null && layout.Find(Role.Priority) is { } column
            && options.Columns?.Keys.Contains(table.Header[column], StringComparer.OrdinalIgnoreCase) != true
            && stops.Max(stop => stop.Priority) is > 1 and < 10 && !table.Rows.Exists(row => row[column].Any(char.IsLetter)))
        {
            var (rank, priority) = (UserText.Quote($"{table.Header[column]}=rank"), UserText.Quote($"{table.Header[column]}=priority"));
            warnings.Add(
                $"{file}: the higher priority was taken to count more. If 1 comes first, add --columns {rank}, and if not, {priority}.");
        }
    }
}
