namespace Cvrp.Formats;

/// <summary>Gives a stop the rules that its row states.</summary>
/// <param name="layout">Which column states which.</param>
/// <param name="cells">Reads them.</param>
/// <param name="sense">What the times mean.</param>
/// <param name="measures">What each capacity measures, for the pickups to find theirs.</param>
internal sealed class StopRules(RuleLayout layout, RuleCells cells, TimeSense sense, List<string> measures)
{
    private readonly TimeCells times = new(cells, sense);
    private readonly Importance importance = new(layout, cells);
    private readonly Dictionary<int, int> capacityOf = layout.With(Role.Pickup).ToDictionary(
        column => column, column => CapacityOf(layout.Table, column, measures));

    /// <summary>A depot keeps only its window. A later row for it, with which a list returns there, says when it closes.</summary>
    public Stop OfDepot(Stop depot, Row row, Row? again, WorkingHours shifts, List<string> warnings)
    {
        var windows = times.Windows(row, layout.Windows, "window", TimeCells.LongestNightShift);
        if (again is not null && times.Windows(again, layout.Windows, "window") is [var back] && double.IsFinite(back.Closes))
        {
            windows = [new(windows is [var first] ? first.Opens : double.NegativeInfinity, back.Closes)];
        }

        foreach (var time in new[] { layout.Service, layout.Setup }.Where(time => times.Length(row, time, "time") > 0))
        {
            warnings.Add(
                $"{layout.Table.Grid.File.Name}, {layout.Table.Grid.PlaceOf(row.Position)}: "
                    + $"{UserText.Quote(layout.Table.Header[time!.Column])} "
                + "has no effect at a depot. For the time that loading takes, let the shift start later, or give a reload time.");
        }

        return depot with { Windows = shifts.FitOne(windows), MoreDemands = [] };
    }

    /// <param name="stop">With its demands.</param>
    /// <param name="row">Its row.</param>
    /// <param name="isPickup">Whether the row's type says that its demand is to be fetched.</param>
    /// <param name="fleet">The vehicles, their hours and the first depot's id.</param>
    public Stop OfStop(Stop stop, Row row, bool isPickup, (VehicleLabels Labels, WorkingHours Hours, string Depot) fleet)
    {
        string[] skills = [.. layout.With(Role.Skills).SelectMany(column => SkillsIn(row, column))];
        skills = layout.Table.Json is null ? Array.ConvertAll(skills, fleet.Labels.Skill) : skills;
        return importance.AddTo(WithPickups(stop, row, isPickup), row) with
        {
            Windows = fleet.Hours.Fit(times.Windows(row, layout.Windows, "window")),
            Service = times.Length(row, layout.Service, "service time") ?? 0,
            Setup = times.Length(row, layout.Setup, "set-up time") ?? 0,
            Release = fleet.Hours.Fit(times.Time(row, layout.Release, "release time") ?? 0),
            Skills = skills.Length > 0 ? skills : [],
            AllowedVehicles = AllowedIn(row, fleet.Labels, fleet.Depot),
        };
    }

    public static Stop Fetched(Stop stop) =>
        stop.Delivers ? stop with { Demand = 0, MoreDemands = [], Pickups = [stop.Demand, .. stop.MoreDemands] } : stop;

    private static int CapacityOf(Table table, int column, List<string> measures)
    {
        var measure = Measure.Of(table.Label(column));
        var at = measures.IndexOf(measure.Name);
        return at >= 0 || !measure.IsKnown || measures is [] or [""] ? Math.Max(0, at) : throw table.Grid.Fault(
            table.Header.Position, $"no capacity limits the pickups under {UserText.Quote(table.Header[column])}", [table.Header[column]]);
    }

    private Stop WithPickups(Stop stop, Row row, bool isPickup)
    {
        List<decimal> pickups = [];
        foreach (var (column, capacity) in capacityOf.Where(entry => !cells.IsBlank(row, entry.Key)))
        {
            if (!char.IsAsciiDigit(row[column][0]) && CellWords.Flag(row[column]) is { } flag)
            {
                isPickup |= flag;
                continue;
            }

            foreach (var (index, amount) in cells.Quantities(row, column, "pickup").Index())
            {
                pickups.AddRange(new decimal[Math.Max(0, capacity + index + 1 - pickups.Count)]);
                pickups[capacity + index] += amount;
            }
        }

        return pickups.Exists(amount => amount > 0) ? stop with { Pickups = pickups } : isPickup ? Fetched(stop) : stop;
    }

    /// <summary>A column that is named after a skill holds yes or no.</summary>
    private string[] SkillsIn(Row row, int column) => layout.Table.Json is null && CellWords.Flag(row[column]) is { } flag
        && (!flag || HeaderClaims.Of(layout.Table.Header[column]).Role != Role.Skills)
            ? flag ? [layout.Table.Header[column]] : []
            : cells.Names(row, column) ?? [];

    private List<string>? AllowedIn(Row row, VehicleLabels labels, string firstDepot)
    {
        List<string>? allowed = null;
        foreach (var column in layout.With(Role.Allowed).Concat(layout.With(Role.Depot)))
        {
            var isDepot = layout[column] == Role.Depot;
            var names = !cells.IsBlank(row, column) && KindsOf(row[column]).Any() ? [row[column]] : cells.Names(row, column);
            if (names is null
                || (names is [var word] && !KindsOf(word).Any() && (VehicleWords.Any.Names(word) || CellWords.No.Names(word))))
            {
                continue;
            }

            foreach (var name in names.Where(name => !KindsOf(name).Any()))
            {
                var cause = isDepot ? $"no vehicle starts at a depot {UserText.Quote(name)}"
                    : $"there is no kind of vehicle {UserText.Quote(name)}";
                cells.Fault(row, $"{cause} ({UserText.Quote(layout.Table.Header[column])})");
            }

            allowed = [.. allowed?.Intersect(names.SelectMany(KindsOf)) ?? names.SelectMany(KindsOf).Distinct()];

            IEnumerable<string> KindsOf(string name) => isDepot ? labels.StartingAt(name, firstDepot) : labels.Named(name);
        }

        return allowed;
    }
}
