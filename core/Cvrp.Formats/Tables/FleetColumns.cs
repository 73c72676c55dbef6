namespace Cvrp.Formats;

/// <summary>The columns of a table of stops that state one rule for all vehicles. Each counts only where no option does.</summary>
internal sealed class FleetColumns(Table table, Columns columns, TableNumbers numbers, ReadOptions options)
{
    public int? Capacity { get; } = options.Capacity is null ? columns.Find(Role.Capacity) : null;

    public int? Vehicles { get; } = options.Vehicles is null ? columns.Find(Role.Vehicles) : null;

    public int? Service { get; } = RuleColumns.NeedsServiceTime(options) ? columns.Find(Role.Service) : null;

    public Draft AddTo(Draft draft, DepotSearch depot)
    {
        var stops = Service is null ? [] : table.Rows.Where((_, index) => index != depot.Depot && !depot.Again.Contains(index)).ToList();
        return draft with
        {
            Capacity = options.Capacity ?? Shared(Capacity, table.Rows, "capacities that differ between rows"),
            CapacityText = Capacity is not { } column ? options.CapacityText
                : table.Grid.HasSemicolons ? null : table.Rows.Find(row => row[column].Length > 0)?[column],
            Fleet = new()
            {
                Vehicles = CountOfVehicles(),
                ServiceTime = (double)(Shared(Service, stops, "service times that differ between stops") ?? 0),
            },
        };
    }

    private int? CountOfVehicles() => Shared(Vehicles, table.Rows, "numbers of vehicles that differ between rows") switch
    {
        null => null,
        >= 1 and <= int.MaxValue and var count when decimal.IsInteger(count) => (int)count,
        var other => throw columns.Fault(
            $"{columns.Quoted(Vehicles!.Value)} is {other}; it must be a whole number from 1", [Vehicles.Value]),
    };

    private decimal? Shared(int? found, List<Row> rows, string ifSeveral)
    {
        if (found is not { } column)
        {
            return null;
        }

        // One row may state a rule for all, but under a header such as "Unloading" an empty cell is no time at all.
        var isBlankZero = columns[column] is { Role: Role.Service, Certainty: Certainty.Loose };
        var values = rows.Where(row => isBlankZero || row[column].Length > 0).Select(ValueIn).OfType<decimal>().Distinct().ToList();
        return values.Count > 1 ? throw columns.Unsupported([column], ifSeveral) : values is [var only] ? only : null;

        decimal? ValueIn(Row row) =>
            row[column].Length == 0 ? 0 : numbers.Read<decimal>(row, column, columns.Quoted(column), NumberSpelling.ReadDemand);
    }
}
