namespace Cvrp;

/// <summary>Rules on all vehicles. The default is any number of free vehicles with no limit on a route's length.</summary>
public sealed record Fleet
{
    /// <summary>The most routes that a plan may have.</summary>
    public int? Vehicles { get; init; }

    /// <summary>The most that a route's legs and service times may add up to, in cost units.</summary>
    public double? MaxRouteLength { get; init; }

    /// <summary>What each visit adds to a route's length. It is no part of the cost.</summary>
    public double ServiceTime { get; init; }

    /// <summary>What each route adds to the cost. It is no part of the route's length.</summary>
    public double VehicleCost { get; init; }

    /// <summary>Where in a trip the pickups that go to a depot may come.</summary>
    public Backhauls Backhauls { get; init; }
}

/// <summary>Where in a trip the pickups that go to a depot may come.</summary>
public enum Backhauls
{
    /// <summary>Anywhere, as long as the load fits on every leg.</summary>
    Mixed,

    /// <summary>After all its deliveries.</summary>
    Last,

    /// <summary>After all its deliveries, and never as its first stop.</summary>
    LastAfterDelivery,
}
