namespace Cvrp.Formats;

/// <summary>Turns the rows of a table of vehicles into kinds.</summary>
internal sealed class VehicleRows
{
    private readonly VehicleColumns columns;
    private readonly Table table;
    private readonly Faults faults;
    private readonly RuleCells cells;
    private readonly TimeCells times;
    private readonly TimeSense sense;
    private readonly ReadOptions options;
    private readonly ILookup<string, string> depots;

    public VehicleRows(VehicleColumns columns, TimeSense sense, IEnumerable<string> depots, ReadOptions options)
    {
        (this.columns, table, faults, this.sense, this.options) = (columns, columns.Table, new(columns.Table.Grid), sense, options);
        this.depots = depots.ToLookup(id => id, NameComparer.Instance);
        int?[] amounts = [.. new[] { VehicleRole.Capacity, VehicleRole.FixedCost, VehicleRole.DistanceCost, VehicleRole.TimeCost }
            .SelectMany(columns.With).Cast<int?>()];
        cells = new(table, new(table, amounts, options.DecimalComma, faults), faults);
        times = new(cells, sense);
    }

    /// <param name="loads">The columns of the capacities, in the order of the stops' loads.</param>
    /// <param name="fallback">The capacities of a vehicle that states none. Null if it must.</param>
    /// <param name="end">The id of the depot where routes end unless a vehicle names another.</param>
    public VehicleDraft Read(List<LoadMatch> loads, decimal[]? fallback, string? end)
    {
        RefuseIdsAsTimes();
        var stated = table.Rows.ConvertAll(row => CapacitiesOf(row, loads));
        var isReplaced = options.Capacity is not null && stated.TrueForAll(capacities => capacities is not null);
        Dictionary<string, double> speeds = [];
        var kinds = new VehicleKind[table.Rows.Count];
        foreach (var (index, row) in table.Rows.Index())
        {
            var capacities = (isReplaced ? null : stated[index]) ?? fallback;
            if (row.Width > table.Header.Count)
            {
                cells.Fault(
                    row, $"there are {row.Width} cells under {table.Header.Count} headers; a value with a separator in it needs quotes");
            }
            else if (capacities is null)
            {
                cells.Fault(row, "the capacity is missing");
            }

            kinds[index] = WithTimes(row, WithPlaces(row, KindOf(row, index, capacities ?? [0]), end));
            if (columns.Find(VehicleRole.Speed) is { } column && cells.Amount(row, column, "speed") is { } speed)
            {
                var isMiles = row[column].EndsWith("mph", StringComparison.OrdinalIgnoreCase);
                speeds[kinds[index].Id] = speed * ((isMiles ? LegUnit.KilometresIn("mph") : columns.KilometresIn(column)) ?? 1);
            }
        }

        faults.ThrowIfAny();
        return new(columns, kinds, speeds);
    }

    private decimal[]? CapacitiesOf(Row row, List<LoadMatch> loads) => loads.TrueForAll(load => cells.IsBlank(row, load.Capacity))
        ? null
        : [.. loads.SelectMany(load => cells.Quantities(row, load.Capacity!.Value, "capacity").Select(load.InUnitOfLoad))];

    private VehicleKind KindOf(Row row, int index, decimal[] capacities)
    {
        var id = columns.Id is { } named ? row[named] : "";
        if (id.Length == 0 && columns.Id is not null && table.Json is null)
        {
            cells.Fault(row, "the vehicle has no name");
        }

        // 1 for each kilometre beside the others' 0.35 would be no harmless default.
        if (columns.Find(VehicleRole.DistanceCost) is { } rate && table.Json is null && cells.IsBlank(row, rate))
        {
            cells.Fault(row, "the cost of distance is missing; write 0 if there is none");
        }

        var count = columns.Find(VehicleRole.Count) is { } counted && (VehicleWords.Any.Names(row[counted]) || row[counted] == "∞")
            ? (int?)null
            : cells.Whole(row, columns.Find(VehicleRole.Count), "count") ?? 1;
        string[] skills =
        [
            .. columns.With(VehicleRole.Skills).SelectMany(column => cells.Names(row, column) ?? []),
            .. columns.With(VehicleRole.Feature).Where(column => CellWords.Flag(row[column]) == true)
                .Select(column => table.Header[column]),
        ];
        return new(id.Length > 0 || table.Json?.IsVerbatim == true ? id : $"{index + 1}", capacities[0])
        {
            Count = cells.Flag(row, columns.Find(VehicleRole.Available), "availability") == false ? 0 : count,
            MoreCapacities = capacities.Length > 1 ? capacities[1..] : [],
            FixedCost = cells.Amount(row, columns.Find(VehicleRole.FixedCost), "fixed cost") ?? 0,
            DistanceCost = cells.Amount(row, columns.Find(VehicleRole.DistanceCost), "cost of distance") ?? 1,
            MaxDistance = cells.Amount(row, Limit(row, columns.Find(VehicleRole.MaxDistance)), "longest distance"),
            MaxStops = cells.Whole(row, Limit(row, columns.Find(VehicleRole.MaxStops)), "number of stops"),
            Skills = skills.Length > 0 ? skills : [],
        };
    }

    private VehicleKind WithPlaces(Row row, VehicleKind kind, string? sharedEnd)
    {
        var (start, isOpenStart) = PlaceIn(row, VehicleRole.Start);
        var (end, isOpenEnd) = PlaceIn(row, VehicleRole.End);
        isOpenStart |= cells.Flag(row, columns.Find(VehicleRole.OpenStart), "open start") == true;
        isOpenEnd |= cells.Flag(row, columns.Find(VehicleRole.OpenEnd), "open end") == true
            || cells.Flag(row, columns.Find(VehicleRole.Returns), "return") == false;
        var reload = columns.Find(VehicleRole.Reload);
        string[] reloads = reload is { } column && !depots.Contains(row[column]) && CellWords.Flag(row[column]) is { } may
            ? may ? [start ?? depots.First().First()] : []
            : [.. (reload is { } whole && depots.Contains(row[whole]) ? [row[whole]] : cells.Names(row, reload) ?? [])
                .Select(id => Depot(row, id))];
        return kind with
        {
            Start = start,
            End = end ?? (isOpenEnd ? null : sharedEnd),
            OpenStart = isOpenStart,
            OpenEnd = isOpenEnd,
            ReloadDepots = reloads.Length > 0 ? reloads : [],
        };
    }

    private VehicleKind WithTimes(Row row, VehicleKind kind)
    {
        var shifts = new WorkingHours([], isDaily: false).Fit(times.Windows(row, columns.Shift, "shift", TimeCells.LongestNightShift));
        if (shifts.Count > 1)
        {
            cells.Fault(row, "a vehicle has one shift; give each shift a row of its own, or add a break");
        }

        return kind with
        {
            Shift = shifts.Count > 0 ? shifts[0] : null,
            Speed = cells.Amount(row, columns.Find(VehicleRole.SpeedFactor), "speed factor") ?? 1,
            TimeCost = RateIn(row, VehicleRole.TimeCost, "cost of time"),
            DrivingCost = RateIn(row, VehicleRole.DrivingCost, "cost of driving"),
            MaxDuration = Longest(columns.MaxDuration, "longest day"),
            MaxDriving = Longest(columns.MaxDriving, "longest drive"),
            ReloadTime = times.Length(row, columns.ReloadTime, "reload time") ?? 0,
            Breaks = columns.Breaks.Read(row, cells, times, new(shifts, sense.IsDaily)),
        };

        double? Longest(TimeColumn? column, string noun) =>
            Limit(row, column?.Column) is null ? null : times.Length(row, column, noun, isDay: true);
    }

    /// <summary>Null where the cell says in a word that there is no limit.</summary>
    private static int? Limit(Row row, int? column) => column is { } at && VehicleWords.Any.Names(row[at]) ? null : column;

    /// <summary>Beside clock times, a table's wages are by the hour, and those of JSON by its unit of time.</summary>
    private double RateIn(Row row, VehicleRole role, string noun) =>
        columns.Find(role) is not { } column ? 0 : (cells.Amount(row, column, noun) ?? 0)
            / (!sense.IsClock ? 1 : columns.SecondsIn(column)
                ?? (table.Json is { } json ? options.TimeUnit ?? json.TimeUnit ?? 1 : TimeSpelling.Hour));

    private (string? Depot, bool IsOpen) PlaceIn(Row row, VehicleRole role) =>
        columns.Find(role) is not { } column ? default
        : !depots.Contains(row[column]) && VehicleWords.Open.Names(row[column]) ? (null, true)
        : !depots.Contains(row[column]) && cells.IsBlank(row, column) ? default
        : (Depot(row, row[column]), false);

    private string Depot(Row row, string id)
    {
        if (!depots.Contains(id))
        {
            var known = string.Join(", ", depots.Take(10).Select(depot => UserText.Quote(depot.Key)));
            cells.Fault(row, $"there is no depot {UserText.Quote(id)}, only {known}{(depots.Count > 10 ? " and others" : "")}");
        }

        return depots[id].Contains(id) ? id : depots[id].FirstOrDefault(id);
    }

    // Where depots have numbers, "Start" may be one of them.
    private void RefuseIdsAsTimes()
    {
        foreach (var column in columns.Shift.All.Select(time => time.Column))
        {
            if (new Phrase(table.Header[column]).Key is "start" or "end" && table.Rows.TrueForAll(row => depots.Contains(row[column]))
                && table.Rows.Exists(row => row[column] != "0" || columns.Shift.Closes.Exists(time => time.Column == column)))
            {
                var word = UserText.Printable(table.Header[column]);
                throw columns.Fault($"{columns.Quoted([column])} may hold depots or times; call it '{word} depot' or '{word} time'",
                    [column]);
            }
        }
    }
}
