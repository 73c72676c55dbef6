namespace Cvrp;

/// <summary>A depot, the stops to serve from it, and the vehicles, all in the user's units.</summary>
public sealed class Instance
{
    private readonly Dictionary<string, int> nodeById = new(StringComparer.Ordinal);

    /// <summary>An instance whose costs are unrounded straight lines, or great-circle kilometres on the globe.</summary>
    /// <exception cref="InputException">An id repeats, a location is missing, or a number is out of range.</exception>
    public Instance(Stop depot, IEnumerable<Stop> stops, decimal capacity)
        : this(depot, [.. stops], capacity, (Distances?)null)
    {
    }

    /// <summary>An instance with a cost matrix: the depot first, then the stops in order. +∞ is a closed road.</summary>
    /// <exception cref="InputException">An id repeats, the matrix has the wrong size, or a number is out of range.</exception>
    public Instance(Stop depot, IEnumerable<Stop> stops, decimal capacity, double[,] matrix)
        : this(depot, [.. stops], capacity, InstanceRules.FromMatrix(matrix))
    {
    }

    /// <summary>The stops from <paramref name="firstExtraLoad"/> on are further visits to earlier stops.</summary>
    internal Instance(Stop depot, Stop[] stops, decimal capacity, Distances? distances, int firstExtraLoad = int.MaxValue)
    {
        (Depot, Stops, Capacity) = (depot, stops.AsReadOnly(), capacity);
        FirstExtraLoad = Math.Min(firstExtraLoad, stops.Length + 1);
        InstanceRules.Check(depot, stops, capacity, distances);
        for (var node = 0; node < FirstExtraLoad; node++)
        {
            if (!nodeById.TryAdd(this[node].Id, node))
            {
                throw new InputException($"The id {UserText.Quote(this[node].Id)} is used twice.");
            }
        }

        Distances = distances ?? InstanceRules.FromLocations([depot, .. stops]);
    }

    /// <summary>The name that the plan carries.</summary>
    public string Name { get; init; } = "instance";

    /// <summary>Where every route starts and ends.</summary>
    public Stop Depot { get; }

    /// <summary>The visits to make, without the depot.</summary>
    public IReadOnlyList<Stop> Stops { get; }

    /// <summary>What one vehicle carries.</summary>
    public decimal Capacity { get; }

    /// <summary>The rules on vehicles and routes.</summary>
    /// <exception cref="InputException">A rule is negative or not finite.</exception>
    public Fleet Fleet { get; init => field = InstanceRules.Checked(value); } = new();

    internal Distances Distances { get; }

    /// <summary>The headers of the planner's own columns, which go on the driver sheets.</summary>
    internal IReadOnlyList<string> ExtraColumns { get; init; } = [];

    /// <summary>What the reader wants the user to know. The plan repeats it.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How the file was read. Empty for an instance that was made in code.</summary>
    internal IReadOnlyList<Reading> ReadAs { get; init; } = [];

    /// <summary>The first node that <see cref="SplitOversized"/> added, or the number of nodes.</summary>
    internal int FirstExtraLoad { get; }

    internal bool IsSplit => FirstExtraLoad <= Stops.Count;

    /// <summary>So many of the last stops are full loads that go straight there and back.</summary>
    internal int DirectLoads { get; private init; }

    /// <summary>Node 0 is the depot, and node i the i-th stop.</summary>
    internal Stop this[int node] => node == 0 ? Depot : Stops[node - 1];

    /// <summary>
    /// Splits each demand above the capacity into full loads and a remainder, or more finely if the vehicles cannot hold those.
    /// A plan then names such a stop once a visit, and its lower bound is for plans with these visits.
    /// </summary>
    /// <exception cref="InputException">The visits would exceed the limit on stops.</exception>
    public Instance SplitOversized()
    {
        if (Stops.All(stop => stop.Demand <= Capacity))
        {
            return this;
        }

        var (visits, directLoads) = LoadSplit.Of(this);
        Stop[] stops = [.. visits.Select(visit => this[visit.Node] with { Demand = visit.Amount })];
        return new(Depot, stops, Capacity, Distances.Select([0, .. visits.Select(visit => visit.Node)]), FirstExtraLoad)
        {
            DirectLoads = directLoads,
            Name = Name,
            Fleet = Fleet,
            ExtraColumns = ExtraColumns,
            Warnings = Warnings,
            ReadAs = ReadAs,
        };
    }

    /// <summary>The node with this id, or -1. For a split stop, the node that holds the remainder.</summary>
    internal int NodeOf(string id) => nodeById.GetValueOrDefault(id, -1);

    /// <summary>Turns routes of ids into routes of nodes, with -1 for an unknown id.</summary>
    internal int[][] NodesOf(IEnumerable<IEnumerable<string>> routes)
    {
        int[][] nodes = [.. routes.Select(route => route.Select(NodeOf).ToArray())];
        if (IsSplit)
        {
            VisitMatching.Apply(this, nodes);
        }

        return nodes;
    }
}
