namespace Cvrp.Formats;

/// <summary>What a column is for.</summary>
internal enum Role
{
    /// <summary>The planner's own, passed on to the driver sheets.</summary>
    Note,
    Id,
    Demand,
    X,
    Y,
    Lat,
    Lon,

    /// <summary>Both coordinates in one cell, in this order. So are the next two.</summary>
    LatLon,
    LonLat,
    XY,
    Type,
    Capacity,
    Vehicles,

    /// <summary>The time of a visit.</summary>
    Service,

    /// <summary>Both coordinates in one cell, of a kind that the header leaves open.</summary>
    Place,

    /// <summary>A word for the demand with a unit that is no load, as in "Amount (EUR)".</summary>
    OtherMeasure,

    /// <summary>Whole windows. It is the first of the rules, and those up to <see cref="Release"/> are about time.</summary>
    Window,
    Opens,
    Closes,
    Setup,
    Release,
    Pickup,

    /// <summary>The id of the stop where a shipment ends.</summary>
    DeliverTo,

    /// <summary>A name that the two rows of a shipment share.</summary>
    Shipment,
    Skills,

    /// <summary>The kinds of vehicle that may serve the stop.</summary>
    Allowed,

    /// <summary>The depots whose vehicles may serve it.</summary>
    Depot,
    Prize,
    Priority,

    /// <summary>A priority in which 1 comes first.</summary>
    Rank,
    Optional,
    Required,

    /// <summary>The first of the rules that belong in the table of vehicles.</summary>
    RouteEnd,
    VehicleKinds,
}

/// <summary>How far a header alone can be trusted, from most to least.</summary>
internal enum Certainty
{
    /// <summary>The user has named the role.</summary>
    Assigned,

    /// <summary>The whole header is a known name.</summary>
    Firm,

    /// <summary>The same, but the name has another meaning too: Länge is a longitude or a length.</summary>
    Twofold,

    /// <summary>The header only suggests the role, and the values must bear it out.</summary>
    Loose,
}

/// <summary>A column's claim to a role. Among columns with one role, the lowest rank wins.</summary>
internal sealed record Claim(Role Role, Certainty Certainty, int Rank)
{
    public static Claim None { get; } = new(Role.Note, Certainty.Loose, int.MaxValue);
}
