using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>A kind of vehicle in single precision. Its limits are a little generous.</summary>
internal sealed class QuickKind(Kind kind, Legs legs, Legs? times, Func<double, float> opening, Func<double, float> closing)
{
    public readonly Kind Exact = kind;
    public readonly Legs Legs = legs;

    /// <summary>Null where travel times follow the lengths.</summary>
    public readonly Legs? Times = times;
    public readonly float Pace = (float)(1 / kind.Speed);
    public readonly float DistanceCost = (float)kind.DistanceCost;
    public readonly float DrivingCost = (float)kind.DrivingCost;
    public readonly float TimeCost = (float)kind.TimeCost;
    public readonly float ExtraService = (float)kind.ExtraService;
    public readonly float ReloadTime = (float)kind.ReloadTime;
    public readonly float Opens = opening(kind.Leaving.Opens);
    public readonly float LatestStart = closing(kind.Leaving.Closes);
    public readonly float LatestEnd = closing(kind.LatestEnd);
    public readonly float MaxDuration = FleetSpace.Generous(kind.MaxDuration)
        + (1e-6f * (kind.LatestEnd < 1e15 ? closing(kind.LatestEnd) : 0));
    public readonly float Resting = (float)kind.Breaks.Sum(rest => rest.Duration);
    public readonly bool HasLimits = Math.Min(kind.MaxLength, Math.Min(kind.MaxDistance, kind.MaxDriving)) < double.PositiveInfinity;

    public readonly Timing[] Breaks = Array.ConvertAll(kind.Breaks, rest => rest.Windows is [var first, ..]
        ? new Timing(opening(first.Opens), closing(rest.Windows[^1].Closes), (float)rest.Duration, 0, null)
        : new(0, FleetSpace.Never, (float)rest.Duration, 0, null));

    /// <summary>Whether it drives closed routes on these legs, in times that follow them.</summary>
    [MethodImpl(Inline)]
    public bool Follows(Legs others) => Legs == others && Times is null && (Exact.Start | Exact.End) >= 0;

    [MethodImpl(Inline)]
    public float Travel(int from, int to) => (from | to) < 0 ? 0 : Pace * (Times ?? Legs)[from, to];

    /// <summary>Never above the true cost of the leg.</summary>
    [MethodImpl(Inline)]
    public float Rough(int from, int to) =>
        (from | to) < 0 ? 0 : (DistanceCost * Legs[from, to]) + (DrivingCost > 0 ? DrivingCost * Travel(from, to) : 0);
}
