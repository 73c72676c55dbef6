namespace Cvrp.Search;

/// <summary>A working route's cells and totals.</summary>
internal struct RouteState
{
    public RouteBlock Block;
    public long Load;

    /// <summary>The part of the load that is <see cref="SearchSpace.Bulk"/>.</summary>
    public long Bulk;

    /// <summary>The sum of its legs, without the vehicle cost.</summary>
    public double Driven;

    public int Count;

    /// <summary>The route's own factor on the price of overload.</summary>
    public float Weight;
}
