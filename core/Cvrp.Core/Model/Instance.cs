namespace Cvrp;

/// <summary>The depots, the stops to serve from them, and the vehicles, all in the user's units.</summary>
public sealed class Instance
{
    /// <summary>In place of a node: the missing end of an open route.</summary>
    internal const int Nowhere = -1;

    private readonly Dictionary<string, int> nodeById = new(StringComparer.Ordinal);
    private readonly Stop[] nodes;
    private readonly Dictionary<Distances, Distances> byNode = [];
    private readonly bool hasStopRules;
    private readonly bool hasOnePlainKind;

    /// <summary>One depot and one kind of vehicle. Costs are unrounded straight lines, or great-circle kilometres on the globe.</summary>
    /// <exception cref="InputException">An id repeats, a location is missing, or a number is out of range.</exception>
    public Instance(Stop depot, IEnumerable<Stop> stops, decimal capacity)
        : this(depot, [.. stops], capacity, (Distances?)null)
    {
    }

    /// <summary>The same with a cost matrix: the depot first, then the stops in order. +∞ is a closed road.</summary>
    /// <exception cref="InputException">An id repeats, the matrix has the wrong size, or a number is out of range.</exception>
    public Instance(Stop depot, IEnumerable<Stop> stops, decimal capacity, double[,] matrix)
        : this(depot, [.. stops], capacity, InstanceRules.FromMatrix(matrix))
    {
    }

    /// <summary>Any depots and kinds of vehicle. A driver's home is a depot too. Without roads, costs follow from the locations.</summary>
    /// <exception cref="InputException">An id repeats or is unknown, a number is out of range, or a rule cannot be meant.</exception>
    public Instance(IEnumerable<Stop> depots, IEnumerable<Stop> stops, IEnumerable<VehicleKind> kinds, Roads? roads)
        : this([.. depots], [.. stops], [.. kinds], roads, int.MaxValue)
    {
    }

    internal Instance(Stop depot, Stop[] stops, decimal capacity, Distances? distances)
        : this([depot], stops, [new("", capacity)], new(distances, null), int.MaxValue)
    {
    }

    // The stops from firstExtraLoad on are further visits to earlier stops.
    private Instance(Stop[] depots, Stop[] stops, VehicleKind[] kinds, Roads? roads, int firstExtraLoad)
    {
        (Depots, Stops, Kinds, Roads) = (depots.AsReadOnly(), stops.AsReadOnly(), kinds.AsReadOnly(), roads);
        InstanceRules.Check(depots, stops, kinds, roads);
        (nodes, FirstExtraLoad) = ([depots[0], .. stops, .. depots.AsSpan(1)], Math.Min(firstExtraLoad, stops.Length + 1));
        for (var node = 0; node < nodes.Length; node++)
        {
            if ((node < FirstExtraLoad || node > stops.Length) && !nodeById.TryAdd(nodes[node].Id, node))
            {
                throw new InputException($"The id {UserText.Quote(nodes[node].Id)} is used twice.") { About = nodes[node] };
            }

            hasStopRules |= nodes[node].HasRules;
        }

        foreach (var table in kinds.Select(kind => kind.Roads).Append(roads).SelectMany(given => new[] { given?.Lengths, given?.Times }))
        {
            if (table is not null && !byNode.ContainsKey(table))
            {
                byNode[table] = depots.Length == 1 ? table : table.Select([.. Enumerable.Range(0, nodes.Length).Select(PlaceOf)]);
            }
        }

        Capacity = kinds.Max(kind => kind.Capacity);
        hasOnePlainKind = depots.Length == 1 && roads?.Times is null && kinds is [var only] && only == new VehicleKind("", Capacity);
        Distances = roads?.Lengths is { } lengths ? byNode[lengths] : InstanceRules.FromLocations(nodes);
        if (!IsPlain)
        {
            ReferenceRules.Check(this);
        }
    }

    /// <summary>The name that the plan carries.</summary>
    public string Name { get; init; } = "instance";

    /// <summary>The first of the <see cref="Depots"/>.</summary>
    public Stop Depot => nodes[0];

    /// <summary>Where routes start, reload and end.</summary>
    public IReadOnlyList<Stop> Depots { get; }

    /// <summary>The visits to make, without the depots.</summary>
    public IReadOnlyList<Stop> Stops { get; }

    /// <summary>The vehicles. An instance with only a capacity has one kind, whose id is empty.</summary>
    public IReadOnlyList<VehicleKind> Kinds { get; }

    /// <summary>What the largest vehicle carries.</summary>
    public decimal Capacity { get; }

    /// <summary>The rules on all vehicles and routes, beside those of each kind.</summary>
    /// <exception cref="InputException">A rule is negative or not finite.</exception>
    public Fleet Fleet { get; init => field = InstanceRules.Checked(value, Stops); } = new();

    /// <summary>As given: by place, the depots first.</summary>
    internal Roads? Roads { get; }

    /// <summary>By node, for vehicles without roads of their own.</summary>
    internal Distances Distances { get; }

    /// <summary>The headers of the planner's own columns, which go on the driver sheets.</summary>
    internal IReadOnlyList<string> ExtraColumns { get; init; } = [];

    /// <summary>What the reader wants the user to know. The plan repeats it.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How the file was read. Empty for an instance that was made in code.</summary>
    internal IReadOnlyList<Reading> ReadAs { get; init; } = [];

    /// <summary>Whether times are seconds after midnight, to be shown as on a clock.</summary>
    internal bool UsesClock { get; init; }

    /// <summary>The first node that <see cref="SplitOversized"/> added, or the one after the last stop.</summary>
    internal int FirstExtraLoad { get; }

    internal bool IsSplit => FirstExtraLoad <= Stops.Count;

    /// <summary>So many of the last stops are full loads that go straight there and back.</summary>
    internal int DirectLoads { get; private init; }

    /// <summary>The simple case: one depot, one capacity, and no rules but those of the <see cref="Fleet"/>.</summary>
    internal bool IsPlain => !hasStopRules && hasOnePlainKind;

    /// <summary>Whether anything is said about time.</summary>
    internal bool HasTimes => Roads?.Times is not null || Kinds.Any(kind => kind.HasTimes) || Array.Exists(nodes, stop => stop.HasTimes);

    /// <summary>How many capacities hold at once.</summary>
    internal int Capacities => 1 + Kinds[0].MoreCapacities.Count;

    /// <summary>The ids of the stops where shipments end.</summary>
    internal HashSet<string> Destinations => field ??= [.. Stops.Select(stop => stop.DeliverTo).OfType<string>()];

    internal int NodeCount => nodes.Length;

    /// <summary>Node 0 is the first depot, node i the i-th stop, and the other depots follow.</summary>
    internal Stop this[int node] => nodes[node];

    /// <summary>
    /// Splits each demand above the capacity into full loads and a remainder, or more finely if the vehicles cannot hold those.
    /// A plan then names such a stop once a visit, and its lower bound is for plans with these visits.
    /// </summary>
    /// <exception cref="InputException">The visits would exceed the limit on stops, or such a stop has rules that cannot be shared
    /// out.</exception>
    public Instance SplitOversized()
    {
        if (Stops.All(stop => stop.Demand <= Capacity))
        {
            return this;
        }

        var (visits, directLoads) = LoadSplit.Of(this);
        Stop[] stops = [.. visits.Select(visit => this[visit.Node] with { Demand = visit.Amount })];
        int[] places = [.. Enumerable.Range(0, Depots.Count), .. visits.Select(visit => PlaceOf(visit.Node))];
        var spread = Kinds.Select(kind => kind.Roads).Append(Roads).OfType<Roads>().Distinct()
            .ToDictionary(roads => roads, roads => new Roads(roads.Lengths?.Select(places), roads.Times?.Select(places)));
        VehicleKind[] kinds = [.. Kinds.Select(kind => kind.Roads is null ? kind : kind with { Roads = spread[kind.Roads] })];
        return Copy(stops, kinds, Roads is null ? null : spread[Roads], directLoads);
    }

    /// <summary>The same places with other rules.</summary>
    internal Instance With(Stop[] stops, VehicleKind[] kinds) => Copy(stops, kinds, Roads, 0);

    /// <summary>The node with this id, or -1. For a split stop, the node that holds the remainder.</summary>
    internal int NodeOf(string id) => nodeById.GetValueOrDefault(id, -1);

    /// <summary>Turns routes of ids into routes of nodes, with -1 for an unknown id.</summary>
    internal int[][] NodesOf(IEnumerable<IEnumerable<string>> routes)
    {
        int[][] found = [.. routes.Select(route => route.Select(NodeOf).ToArray())];
        if (IsSplit)
        {
            VisitMatching.Apply(this, found);
        }

        return found;
    }

    internal bool IsDepot(int node) => node == 0 || node > Stops.Count;

    internal int StartOf(VehicleKind kind) => kind.OpenStart ? Nowhere : kind.Start is null ? 0 : NodeOf(kind.Start);

    internal int EndOf(VehicleKind kind) => kind.OpenEnd ? Nowhere : (kind.End ?? kind.Start) is { } id ? NodeOf(id) : 0;

    internal Distances LengthsOf(VehicleKind kind) => kind.Roads?.Lengths is { } own ? byNode[own] : Distances;

    /// <summary>By node, before the kind's speed divides them.</summary>
    internal Distances TimesOf(VehicleKind kind) => (kind.Roads?.Times ?? Roads?.Times) is { } times ? byNode[times] : LengthsOf(kind);

    /// <summary>
    /// Where a unit of distance takes a unit of time, service times count toward the route length limit and the clock alike.
    /// </summary>
    internal bool IsTimeDistance(VehicleKind kind) => kind.Speed == 1 && TimesOf(kind) == LengthsOf(kind);

    internal bool IsSamePlace(int one, int other) =>
        nodes[one].Place is { } place ? place == nodes[other].Place
        : nodes[one].Location is { } at && nodes[other].Location is { } there ? at == there
        : Distances[one, other] == 0;

    /// <summary>A node's number when the depots come first.</summary>
    internal int PlaceOf(int node) => node == 0 ? 0 : node <= Stops.Count ? node + Depots.Count - 1 : node - Stops.Count;

    private Instance Copy(Stop[] stops, VehicleKind[] kinds, Roads? roads, int directLoads) =>
        new([.. Depots], stops, kinds, roads, FirstExtraLoad)
        {
            DirectLoads = directLoads,
            Name = Name,
            Fleet = Fleet,
            ExtraColumns = ExtraColumns,
            Warnings = Warnings,
            ReadAs = ReadAs,
            UsesClock = UsesClock,
        };
}
