namespace Cvrp;

/// <summary>A place to serve, or a depot. Times are in the unit of the travel times.</summary>
/// <param name="Id">The name by which plans refer to the stop.</param>
/// <param name="Demand">How much of a vehicle's capacity it takes, from a depot. A stop with zero demand is still visited.</param>
/// <param name="Location">Where it is. Optional when the costs come from a matrix.</param>
public sealed record Stop(string Id, decimal Demand = 0, Location? Location = null)
{
    /// <summary>What it takes of <see cref="VehicleKind.MoreCapacities"/>. Missing entries are zero.</summary>
    public IReadOnlyList<decimal> MoreDemands { get; init; } = [];

    /// <summary>What is loaded here, for each capacity from the first. It goes to a depot, or to <see cref="DeliverTo"/>.</summary>
    public IReadOnlyList<decimal> Pickups { get; init; } = [];

    /// <summary>Makes a shipment: the id of the stop to which the same trip then takes the <see cref="Pickups"/>.</summary>
    public string? DeliverTo { get; init; }

    /// <summary>When work may start, in order; none means any time. A depot may have one, for leaving, reloading and returning.</summary>
    public IReadOnlyList<TimeWindow> Windows { get; init; } = [];

    /// <summary>How long the visit takes.</summary>
    public double Service { get; init; }

    /// <summary>What it takes more, unless the vehicle comes from the same place.</summary>
    public double Setup { get; init; }

    /// <summary>When its goods are at the depot. The trip that serves it is loaded no earlier.</summary>
    public double Release { get; init; }

    /// <summary>Lets a plan leave the stop out, and adds this to its cost if it does.</summary>
    public double? Prize { get; init; }

    /// <summary>
    /// From 0 to 100. Lets a plan leave the stop out when not all fits. Plans rank by the sum of the priorities that they serve,
    /// then by the number of such stops, and then by cost.
    /// </summary>
    public int? Priority { get; init; }

    /// <summary>The vehicle needs all of these among its <see cref="VehicleKind.Skills"/>.</summary>
    public IReadOnlyList<string> Skills { get; init; } = [];

    /// <summary>The ids of the kinds of vehicle that may serve it. Null allows all.</summary>
    public IReadOnlyList<string>? AllowedVehicles { get; init; }

    /// <summary>The planner's own cells, one for each of <see cref="Instance.ExtraColumns"/>.</summary>
    internal IReadOnlyList<string> Extras { get; init; } = [];

    /// <summary>For <see cref="Setup"/>, in a format that numbers its places: stops share a place just when they share this.</summary>
    internal int? Place { get; init; }

    /// <summary>In a re-plan, the id of the vehicle that had it.</summary>
    internal string? EarlierVehicle { get; init; }

    internal bool IsOptional => Prize is not null || Priority is not null;

    internal bool Delivers => Demand > 0 || MoreDemands.Any(amount => amount > 0);

    internal bool HasTimes => Windows.Count > 0 || Service > 0 || Setup > 0 || Release > 0;

    internal bool HasRules =>
        HasTimes || IsOptional || MoreDemands.Count + Pickups.Count + Skills.Count > 0 || DeliverTo is not null
            || AllowedVehicles is not null;

    internal decimal DemandOf(int capacity) => capacity == 0 ? Demand : capacity <= MoreDemands.Count ? MoreDemands[capacity - 1] : 0;

    internal decimal PickupOf(int capacity) => capacity < Pickups.Count ? Pickups[capacity] : 0;
}

/// <summary>A stretch of time, with both ends. A night goes on past 24 hours.</summary>
/// <param name="Opens">From 0 on.</param>
/// <param name="Closes">No earlier than it opens; +∞ for never.</param>
public readonly record struct TimeWindow(double Opens, double Closes)
{
    internal static TimeWindow Always => new(0, double.PositiveInfinity);
}
