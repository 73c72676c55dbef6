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

    /// <summary>The table that the <see cref="Kinds"/> came from.</summary>
    public VehicleDraft? Vehicles { get; init; }

    /// <summary>The file's speed for the vehicles that state none.</summary>
    public double? Speed { get; init; }

    /// <summary>By kind, its own roads.</summary>
    public Dictionary<string, RoadProfile> Profiles { get; init; } = [];

    /// <summary>Whether the file says that its travel times are a road server's.</summary>
    public bool NeedsRoadTimes { get; init; }

    /// <summary>Whether the file asks for what <see cref="ReadOptions.SplitOversized"/> does.</summary>
    public bool IsSplit { get; init; }

    /// <summary>Whether the file asks to be taken as it stands, with no guess and no doubt.</summary>
    public bool IsVerbatim { get; init; }

    public bool HasTimes => UsesClock || Array.Exists(Nodes, stop => stop.HasTimes) || Array.Exists(Kinds ?? [], kind => kind.HasTimes)
        || Speed is not null || Vehicles?.Speeds.Count > 0;

    public IReadOnlyList<string> ExtraColumns { get; init; } = [];

    public IReadOnlyList<Reading> ReadAs { get; init; } = [];

    public NodeOrigin? Origin { get; init; }

    /// <summary>Each node's line, in a file that is no table but has one line for each.</summary>
    public int[]? Lines { get; init; }

    /// <summary>The single orders of each node that is a sum of several.</summary>
    public Dictionary<int, Stop[]> Orders { get; init; } = [];

    /// <summary>The nodes whose <see cref="Orders"/> are stops of their own, since their rules differ.</summary>
    public HashSet<int> Parted { get; init; } = [];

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
        return new InstanceBuilder(Travel.WithServer(this, options, warnings), options, warnings).Build(kinds);
    }

    /// <summary>The id of a customer's further stop, such as <c>Pear Hotel #2</c>.</summary>
    public static string FreeId(string id, int from, HashSet<string> taken) =>
        Enumerable.InfiniteSequence(from, 1).Select(number => $"{id} #{number}").First(taken.Add);

    private int PositionOf(int node) => Origin!.Table.Rows[Origin.FirstRows[node]].Position;
}
