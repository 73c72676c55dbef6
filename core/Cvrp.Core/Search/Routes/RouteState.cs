namespace Cvrp.Search;

/// <summary>A working route's cells and totals.</summary>
internal struct RouteState
{
    public RouteBlock Block;
    public long Load;

    /// <summary>The part of the load that is <see cref="SearchSpace.Bulk"/>.</summary>
    public long Bulk;

    public long Capacity;

    /// <summary>The sum of its legs, without the vehicle cost.</summary>
    public double Driven;

    /// <summary>Its clients and reloads.</summary>
    public int Count;

    public int Kind;

    /// <summary>The route's own factor on the price of overload.</summary>
    public float Weight;

    /// <summary>Its entry in <see cref="WorkingRoutes{TLanes}.Room"/>.</summary>
    public float Room;
}

/// <summary>What the working routes must know of a kind of vehicle.</summary>
/// <param name="Start">A depot's node. The first depot stands in for an open end.</param>
/// <param name="End">Likewise.</param>
/// <param name="Capacity">For <see cref="SearchSpace.Demand"/>.</param>
/// <param name="CostPerLength">About what a unit of length costs.</param>
/// <param name="FixedCost">What using it costs.</param>
internal readonly record struct RouteFrame(int Start, int End, long Capacity, double CostPerLength, double FixedCost);
