namespace Cvrp.Formats;

/// <summary>
/// The columns of a table of stops that state one rule for all vehicles, or for those of each depot. Each counts only where no
/// option does.
/// </summary>
internal sealed class FleetColumns
{
    private const string OwnTable = "; give the vehicles a table of their own, which --fleet names";

    private readonly Table table;
    private readonly Columns columns;
    private readonly TableNumbers numbers;
    private readonly ReadOptions options;
    private readonly DepotSearch depots;
    private readonly List<int> starts;

    public FleetColumns(RuleLayout layout, Columns columns, TableNumbers numbers, DepotSearch depots, ReadOptions options)
    {
        (table, this.columns, this.numbers, this.depots, this.options) = (layout.Table, columns, numbers, depots, options);
        starts = options.Depot is null ? depots.All.FindAll(row => row != depots.End) : [depots.Depot];
        Capacity = options.Capacity is null ? columns.Find(Role.Capacity) : null;
        Vehicles = options.Vehicles is null ? columns.Find(Role.Vehicles) : null;
        Service = RuleColumns.NeedsServiceTime(options) && layout.Service is null ? columns.Find(Role.Service) : null;
        var capacity = IsByDepot(Capacity) ? null : Shared(Capacity, table.Rows, $"the capacities differ between rows{OwnTable}");
        Capacities = options.Capacities ?? table.Json?.Capacities
            ?? (capacity is { } shared ? [shared] : columns.HasGoods(layout) ? null : [1]);
    }

    public int? Capacity { get; }

    public int? Vehicles { get; }

    public int? Service { get; }

    /// <summary>For the vehicles that have none of their own. Stops without goods need none.</summary>
    public decimal[]? Capacities { get; }

    /// <summary>Without a table of vehicles, each depot has as many as it needs. Null if they have only a capacity.</summary>
    public VehicleKind[]? KindsOfDepots(string[] ids) => depots.Others.Count == 0 && !(Capacities?.Length > 1) ? null :
    [
        .. starts.Select(row => new VehicleKind(
            starts.Count > 1 ? ids[row] : "", OfDepot(Capacity, row) ?? Capacities?[0] ?? throw Draft.NoCapacity(table.Grid.File))
        {
            Count = Count(OfDepot(Vehicles, row), 0),
            MoreCapacities = Capacities is [_, _, ..] ? Capacities[1..] : [],
            Start = starts.Count > 1 ? ids[row] : null,
            End = depots.End is { } end ? ids[end] : null,
        }),
    ];

    public Draft AddTo(Draft draft)
    {
        var stops = Service is null ? [] : table.Rows.Where((_, index) => !depots.IsDepot(index)).ToList();
        return draft with
        {
            Capacity = Capacities?[0],
            CapacityText = Capacity is not { } column ? options.CapacityText
                : table.Grid.HasSemicolons ? null : table.Rows.Find(row => row[column].Length > 0)?[column],
            Fleet = new()
            {
                Vehicles = IsByDepot(Vehicles)
                    ? null
                    : Count(Shared(Vehicles, table.Rows, $"the numbers of vehicles differ between rows{OwnTable}"), 1),
                ServiceTime = (double)(Shared(Service, stops, "the service times differ between stops") ?? 0),
            },
        };
    }

    private bool IsByDepot(int? found) => found is { } column && starts.Count > 1 && options.VehicleTable is null
        && table.Rows.Index().All(row => row.Item[column].Length > 0 == starts.Contains(row.Index));

    private decimal? OfDepot(int? column, int row) => IsByDepot(column) ? ValueIn(table.Rows[row], column!.Value) ?? 1 : null;

    private int? Count(decimal? value, int least) => value switch
    {
        null => null,
        <= int.MaxValue and var count when count >= least && decimal.IsInteger(count) => (int)count,
        var other => throw columns.Fault(
            $"{columns.Quoted(Vehicles!.Value)} is {other}; it must be a whole number from 1", [Vehicles.Value]),
    };

    private decimal? Shared(int? found, List<Row> rows, string ifSeveral)
    {
        if (found is not { } column)
        {
            return null;
        }

        var values = rows.Where(row => !ColumnValues.IsBlank(row[column])).Select(row => ValueIn(row, column)).OfType<decimal>().Distinct()
            .ToList();
        return values.Count > 1 ? throw columns.Refusal([column], ifSeveral) : values is [var only] ? only : null;
    }

    private decimal? ValueIn(Row row, int column) => numbers.Read<decimal>(row, column, columns.Quoted(column), NumberSpelling.ReadDemand);
}
