namespace Cvrp.Bounds.Fleets;

/// <summary>Trips that are priced together. Whatever one of them can do, the family can, at no more cost.</summary>
/// <param name="Trips">All first, or all later.</param>
/// <param name="Most">How many of them a plan can have.</param>
/// <param name="Allows">By node.</param>
/// <param name="Cost">With the fixed cost on the way from the start.</param>
/// <param name="Clock">Null if no window can bind.</param>
/// <param name="Limits">At least one. The pricing heeds those that turn out to matter.</param>
internal sealed record Family(Trip[] Trips, int Most, bool[] Allows, Gauge Cost, Gauge? Clock, Gauge[] Limits)
{
    public bool IsFirst => Trips[0].IsFirst;
}
