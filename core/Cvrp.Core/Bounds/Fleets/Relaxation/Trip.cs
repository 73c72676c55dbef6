using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>A kind's first trip that serves a stop, or its later ones. Without reloads, the first is the whole route.</summary>
internal sealed record Trip(Kind Kind, bool IsFirst)
{
    // What a vehicle has begun may start with a reload.
    public int[] Starts { get; } = !IsFirst ? Kind.Reloads : Kind.Done.Length > 0 ? [Kind.Start, .. Kind.Reloads] : [Kind.Start];

    public int[] Ends { get; } = [Kind.End, .. Kind.Reloads];

    /// <summary>The vehicle leaves no earlier.</summary>
    public double Opens { get; init; } = Kind.Leaving.Opens;

    public double LatestEnd { get; init; } = Kind.LatestEnd;

    public double Rest { get; } = Kind.Breaks.Sum(rest => rest.Duration);
}
