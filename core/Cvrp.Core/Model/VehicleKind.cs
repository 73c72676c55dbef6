namespace Cvrp;

/// <summary>Vehicles that are alike. Each drives at most one route, and costs nothing if it stays at home.</summary>
/// <param name="Id">A lone vehicle has this name in plans, and several have <c>Id-1</c>, <c>Id-2</c> and so on.</param>
/// <param name="Capacity">What one carries.</param>
public sealed record VehicleKind(string Id, decimal Capacity)
{
    /// <summary>How many there are. Null for any number.</summary>
    public int? Count { get; init; }

    /// <summary>Further capacities that hold at once, such as pallets beside kilograms. All kinds have equally many.</summary>
    public IReadOnlyList<decimal> MoreCapacities { get; init; } = [];

    /// <summary>What using one costs.</summary>
    public double FixedCost { get; init; }

    /// <summary>For each unit of distance.</summary>
    public double DistanceCost { get; init; } = 1;

    /// <summary>For each unit of travel time.</summary>
    public double DrivingCost { get; init; }

    /// <summary>For each unit of the working day, from leaving to returning.</summary>
    public double TimeCost { get; init; }

    /// <summary>Divides the travel times. Where <see cref="Cvrp.Roads"/> has none, it is the distance in a unit of time.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Its own distances or travel times. What is missing here comes from the instance.</summary>
    public Roads? Roads { get; init; }

    /// <summary>The id of the depot where it starts. Null for the first.</summary>
    public string? Start { get; init; }

    /// <summary>The id of the depot where it ends. Null for <see cref="Start"/>.</summary>
    public string? End { get; init; }

    /// <summary>Whether the route starts at its first stop, already loaded.</summary>
    public bool OpenStart { get; init; }

    /// <summary>Whether the route ends at its last stop.</summary>
    public bool OpenEnd { get; init; }

    /// <summary>The earliest start and the latest end of its route.</summary>
    public TimeWindow? Shift { get; init; }

    /// <summary>The longest working day, with waiting and breaks. It may start at any time in the shift.</summary>
    public double? MaxDuration { get; init; }

    /// <summary>The longest distance.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>The longest travel time.</summary>
    public double? MaxDriving { get; init; }

    /// <summary>The most stops, reloads not counted.</summary>
    public int? MaxStops { get; init; }

    /// <summary>What it offers to the stops' <see cref="Stop.Skills"/>.</summary>
    public IReadOnlyList<string> Skills { get; init; } = [];

    /// <summary>The ids of the depots where it may unload and load again, as often as it likes.</summary>
    public IReadOnlyList<string> ReloadDepots { get; init; } = [];

    /// <summary>How long a reload takes.</summary>
    public double ReloadTime { get; init; }

    /// <summary>A vehicle that is used takes all of these, in this order, at stops or on the road.</summary>
    public IReadOnlyList<Break> Breaks { get; init; } = [];

    /// <summary>In a re-plan, what this one vehicle has begun.</summary>
    internal Begun? Begun { get; init; }

    /// <summary>In a re-plan, the names of its vehicles that have become kinds of their own.</summary>
    internal IReadOnlySet<string>? TakenNames { get; init; }

    internal bool HasTimes => Speed != 1 || Roads?.Times is not null || Shift is not null || Breaks.Count > 0
        || DrivingCost + TimeCost + ReloadTime > 0 || (MaxDuration ?? MaxDriving) is not null;

    /// <summary>Endless if <see cref="Count"/> is null. With an empty id they are plain numbers.</summary>
    internal IEnumerable<string> Names => Count == 1 && Id != "" && TakenNames is null ? [Id] : Enumerable.Range(1, int.MaxValue)
        .Select(number => Id == "" ? $"{number}" : $"{Id}-{number}").Where(name => TakenNames?.Contains(name) != true)
        .Take(Count ?? int.MaxValue);

    internal decimal CapacityOf(int capacity) => capacity == 0 ? Capacity : MoreCapacities[capacity - 1];

    internal bool Admits(Stop stop) => stop.AllowedVehicles?.Contains(Id) != false && stop.Skills.All(Skills.Contains);
}

/// <summary>A driver's rest.</summary>
/// <param name="Duration">How long it lasts.</param>
/// <param name="Windows">When it may start, in order; none means any time.</param>
public sealed record Break(double Duration, IReadOnlyList<TimeWindow> Windows);

/// <summary>The part of a vehicle's day that a re-plan cannot change.</summary>
/// <param name="Departure">When it left.</param>
/// <param name="Done">The stops and reloads that its route must start with.</param>
/// <param name="Aboard">The other stops whose goods it has loaded for this trip. Null if it has yet to load.</param>
/// <param name="NotBefore">
/// When work starts at the earliest, for each of <paramref name="Done"/>. One entry more means that the vehicle is on its way home:
/// its route can go on only with a reload there, from that time.
/// </param>
internal sealed record Begun(double Departure, IReadOnlyList<string> Done, IReadOnlySet<string>? Aboard, IReadOnlyList<double> NotBefore);
