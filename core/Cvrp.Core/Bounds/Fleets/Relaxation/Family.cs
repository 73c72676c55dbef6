namespace Cvrp.Bounds.Fleets;

/// <summary>Trips that are priced together. Whatever one of them can do, the family can, at no more cost.</summary>
/// <param name="Trips">All first, or all later.</param>
/// <param name="Group">Counted from 0. Families of the same vehicles, which leave at other times, share it.</param>
/// <param name="Most">How many trips of its group a plan can have.</param>
/// <param name="Allows">By node.</param>
/// <param name="Cost">With the fixed cost on the way from the start.</param>
/// <param name="Clock">Null if no window can bind.</param>
/// <param name="Limits">The last counts the stops. The pricing heeds those that turn out to matter.</param>
internal sealed record Family(Trip[] Trips, int Group, int Most, bool[] Allows, Gauge Cost, Gauge? Clock, Gauge[] Limits)
{
    public bool IsFirst => Trips[0].IsFirst;

    /// <summary>Whether some clients take nothing of a load, so that paths could circle among them without end.</summary>
    public bool Stalls(Gauge gauge) => gauge.Legs.IsEmpty && gauge.Visit.Where((visit, node) => visit == 0 && Allows[node]).Any();
}
