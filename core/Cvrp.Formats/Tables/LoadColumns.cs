namespace Cvrp.Formats;

/// <summary>Chooses a column of loads for each capacity that the vehicles have.</summary>
internal static class LoadColumns
{
    /// <summary>At least one. A single column may hold lists, with an amount for each capacity.</summary>
    public static List<LoadMatch> Choose(Table table, Columns columns, ReadOptions options, List<string> warnings)
    {
        var (vehicles, claimed) = (options.VehicleTable, columns.With(Role.Demand));
        var limits = vehicles?.With(VehicleRole.Capacity) ?? [];
        var wanted = (options.Capacities ?? table.Json?.Capacities)?.Length ?? 1;
        var loads = claimed.Exists(column => columns[column].Certainty == Certainty.Assigned)
            ? claimed.FindAll(column => columns[column].Certainty == Certainty.Assigned)
            : claimed.FindAll(column => columns[column].Certainty != Certainty.Twofold && columns.ValuesOf(column).Mostly(Look.Number));
        loads.Sort();
        var hasLists = loads.Exists(column => table.Rows.Exists(row => row[column] is ['[', ..]));
        if (limits.Count == 0 && wanted > 1 && loads.Count > 0 && !hasLists && table.Json is null)
        {
            return loads.Count == wanted
                ? loads.ConvertAll(load => new LoadMatch(load, null))
                : throw columns.Fault(
                    $"there are {wanted} capacities, but the loads are {Quoted(loads)}; name each with --columns 'Header=demand'", loads);
        }

        if (limits.Count == 0 || loads.Count == 0 || hasLists || vehicles!.Table.Rows.Exists(row => row[limits[0]] is ['[', ..]))
        {
            var demand = DemandColumn.Choose(table, columns, warnings);
            return limits.Count == 0
                ? [new(demand, null)]
                : [.. limits.Select((limit, at) => new LoadMatch(at == 0 ? demand : null, limit))];
        }

        var matches = LoadMatch.All(table, loads, vehicles);
        if (matches.Count == 0)
        {
            var mismatch = $"the vehicles are limited by {vehicles.Quoted(limits)}, but the stops have {Quoted(loads)}";
            return limits is [var only] && loads.Count > 1
                ? [new(DemandColumn.Choose(table, columns, warnings), only)]
                : throw vehicles.Fault($"{mismatch}; use the same word in both", limits);
        }

        loads.RemoveAll(load =>
            matches.Exists(match => match.Load == load) || table.Rows.TrueForAll(row => ColumnValues.IsNothing(row[load])));
        limits.RemoveAll(limit => matches.Exists(match => match.Capacity == limit));
        if (loads.Count + limits.Count > 0)
        {
            var (load, limit) = ($"no capacity limits {Quoted(loads)}", $"no load counts toward the vehicles' {vehicles.Quoted(limits)}");
            var cause = limits.Count == 0 ? load : loads.Count == 0 ? limit : $"{load}, and {limit}";
            warnings.Add($"{table.Grid.File.Name}: {cause}. A load and its capacity need the same word in their headers.");
        }

        return matches;

        string Quoted(List<int> found) => string.Join(" and ", found.Select(columns.Quoted));
    }

    /// <summary>What each capacity measures.</summary>
    public static List<string> Measures(Table table, List<LoadMatch> loads, VehicleColumns? vehicles) => loads.ConvertAll(match =>
        match.Load is { } load && Measure.Of(table.Label(load)).Name is { Length: > 0 } name ? name
        : match.Capacity is { } limit ? Measure.Of(vehicles!.Table.Label(limit)).Name
        : "");
}
