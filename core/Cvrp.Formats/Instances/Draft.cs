namespace Cvrp.Formats;

/// <summary>The table that a draft's nodes came from.</summary>
/// <param name="Table">Its rows are more than the nodes if orders were added up or the depot was repeated.</param>
/// <param name="FirstRows">For each node, the index of its first row.</param>
internal sealed record NodeOrigin(Table Table, List<int> FirstRows);

/// <summary>What a file says, in the file's order. <see cref="Complete"/> applies the options and makes the instance.</summary>
internal sealed record Draft(InputFile File, Stop[] Nodes, int Depot)
{
    public string? Name { get; init; }

    /// <summary>The depots after the first.</summary>
    public int[] MoreDepots { get; init; } = [];

    public int[] Depots => [Depot, .. MoreDepots];

    /// <summary>Null for any number of vehicles that have only a <see cref="Capacity"/>.</summary>
    public VehicleKind[]? Kinds { get; init; }

    public decimal? Capacity { get; init; }

    /// <summary>The capacity as the file spells it.</summary>
    public string? CapacityText { get; init; }

    public Fleet Fleet { get; init; } = new();

    /// <summary>When null, straight lines or great circles, as the locations are.</summary>
    public Metric? Metric { get; init; }

    public Rounding Rounding { get; init; }

    /// <summary>Row-major costs between the <see cref="Nodes"/>.</summary>
    public double[]? Matrix { get; init; }

    /// <summary>The file of the <see cref="Matrix"/>, if it is another.</summary>
    public InputFile? MatrixSource { get; init; }

    public LegUnit Unit { get; init; }

    /// <summary>Row-major travel times, where they differ from the costs.</summary>
    public double[]? Durations { get; init; }

    /// <inheritdoc cref="Instance.UsesClock"/>
    public bool UsesClock { get; init; }

    /// <summary>The seconds in the file's own unit of time, if it names one.</summary>
    public double? TimeUnit { get; init; }

    /// <summary>By kind: kilometres an hour beside clock times, and else the distance in a unit of time.</summary>
    public Dictionary<string, double> Speeds { get; init; } = [];

    /// <summary>Whether the file asks to be taken as it stands, with no guess and no doubt.</summary>
    public bool IsVerbatim { get; init; }

    public bool HasTimes => UsesClock || Array.Exists(Nodes, stop => stop.HasTimes) || Array.Exists(Kinds ?? [], kind => kind.HasTimes);

    public IReadOnlyList<string> ExtraColumns { get; init; } = [];

    public IReadOnlyList<Reading> ReadAs { get; init; } = [];

    public NodeOrigin? Origin { get; init; }

    /// <summary>Each node's line, in a file that is no table but has one line for each.</summary>
    public int[]? Lines { get; init; }

    /// <summary>The single orders of each node that is a sum of several.</summary>
    public Dictionary<int, Stop[]> Orders { get; init; } = [];

    /// <summary>Whether the user has named the columns of the coordinates, and so vouches for them.</summary>
    public bool IsPlaceAssigned { get; init; }

    /// <summary>The rows of the stops' file. A matrix without ids has one for each of these, or one for each node.</summary>
    public int RowCount => Origin?.Table.Rows.Count ?? Nodes.Length;

    /// <summary>The file, and the node's line if it is known, to begin a message with.</summary>
    public string PlaceOf(int node) => Origin is null ? File.Name : $"{File.Name}, {Origin.Table.Grid.PlaceOf(PositionOf(node))}";

    public InputException Fault(int node, string cause) =>
        Origin is not null ? Origin.Table.Grid.Fault(PositionOf(node), cause)
        : Lines is not null ? File.Fault($"line {Lines[node]}", cause)
        : File.Fault(cause);

    public static InputException NoCapacity(InputFile file) => file.Fault("the vehicles' capacity is not given; add --capacity");

    public Instance Complete(ReadOptions options, List<string> warnings)
    {
        var kinds = Kinds ?? [new("", options.Capacity ?? Capacity ?? throw NoCapacity(File))];
        if (!IsVerbatim)
        {
            Plausibility.Judge(this, options, warnings);
        }

        // A server is asked last, so that a wrong file costs no request.
        var draft = Travel.WithServer(this, options, warnings);
        return draft.Build(Travel.Paced(draft, kinds, options, warnings), options, warnings);
    }

    private Instance Build(VehicleKind[] kinds, ReadOptions options, List<string> warnings)
    {
        var (depots, capacity) = (Depots, kinds.Max(kind => kind.Capacity));
        List<int> order = [.. depots];
        var nodes = order.ConvertAll(depot => Nodes[depot] with { Demand = 0 });
        HashSet<string>? taken = null;
        for (var node = 0; node < Nodes.Length; node++)
        {
            if (Nodes[node].Demand > capacity && !options.SplitOversized && Orders.TryGetValue(node, out var orders))
            {
                var isFirst = taken is null;
                nodes.AddRange(Apart(orders, taken ??= [.. Nodes.Select(stop => stop.Id)]));
                order.AddRange(Enumerable.Repeat(node, orders.Length));
                if (isFirst)
                {
                    warnings.Add(
                        $"{PlaceOf(node)}: the orders of {UserText.Quote(Nodes[node].Id)} do not fit in one vehicle. Each order of such "
                        + $"a customer is a stop of its own, such as {UserText.Quote(nodes[^1].Id)}.");
                }
            }
            else if (Array.IndexOf(depots, node) < 0)
            {
                nodes.Add(Nodes[node]);
                order.Add(node);
            }
        }

        var distances = Matrix is null ? FromLocations(nodes, options) : FromMatrix(Matrix, [.. order], options);
        var times = Durations is null ? null : InOrder(Durations, [.. order]);
        try
        {
            Instance instance = new(nodes[..depots.Length], nodes[depots.Length..], kinds, new Roads(distances, times))
            {
                Name = string.IsNullOrWhiteSpace(Name) ? Path.GetFileNameWithoutExtension(File.Name) : Name,
                Fleet = new()
                {
                    Vehicles = options.Vehicles ?? Fleet.Vehicles,
                    MaxRouteLength = options.MaxRouteLength ?? Fleet.MaxRouteLength,
                    ServiceTime = options.ServiceTime ?? Fleet.ServiceTime,
                    VehicleCost = options.VehicleCost ?? Fleet.VehicleCost,
                    Backhauls = options.Backhauls ?? Fleet.Backhauls,
                },
                ExtraColumns = ExtraColumns,
                Warnings = warnings,
                ReadAs = ReadAs,
                UsesClock = UsesClock,
            };
            return options.SplitOversized ? instance.SplitOversized() : instance;
        }
        catch (InputException error)
        {
            throw error.About is Stop stop && nodes.FindLastIndex(other => other.Id == stop.Id) is >= 0 and var at
                ? Fault(order[at], error.Message.TrimEnd('.'))
                : new InputException($"{File.Name}: {error.Message}", error);
        }
    }

    /// <summary>The orders as stops, each with an id that no other has.</summary>
    private static Stop[] Apart(Stop[] orders, HashSet<string> taken) =>
    [
        orders[0],
        .. orders.Skip(1).Select((order, index) =>
            order with { Id = Enumerable.InfiniteSequence(index + 2, 1).Select(number => $"{order.Id} #{number}").First(taken.Add) }),
    ];

    private int PositionOf(int node) => Origin!.Table.Rows[Origin.FirstRows[node]].Position;

    private Distances FromMatrix(double[] cells, int[] order, ReadOptions options)
    {
        for (var cell = 0; options.Rounding > Rounding.None && cell < cells.Length; cell++)
        {
            // A cost that was written with one decimal may be just below it in binary.
            cells[cell] = options.CutToTenths ? Math.Floor(cells[cell] * (10 + 1e-14)) / 10 : Math.Floor(cells[cell] + 0.5);
        }

        return InOrder(cells, order);
    }

    private Distances InOrder(double[] cells, int[] order)
    {
        MatrixFile.RequireSize(File, order.Length);
        Distances distances = new(cells, Nodes.Length);
        return order.SequenceEqual(Enumerable.Range(0, Nodes.Length)) ? distances : distances.Select(order);
    }

    private Distances FromLocations(List<Stop> nodes, ReadOptions options)
    {
        var locations = new Location[nodes.Count];
        for (var node = 0; node < locations.Length; node++)
        {
            locations[node] = nodes[node].Location
                ?? throw File.Fault($"{UserText.Quote(nodes[node].Id)} has no coordinates; add them, or give --matrix");
        }

        var metric = Metric ?? (locations[0].IsGeographic ? Cvrp.Metric.GreatCircle : Cvrp.Metric.Euclidean);
        return new(locations, metric, options.Rounding ?? Rounding);
    }
}
