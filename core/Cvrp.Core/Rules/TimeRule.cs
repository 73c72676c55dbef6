using System.Runtime.CompilerServices;

namespace Cvrp.Rules;

/// <summary>
/// One way to time the start of a route, after Vidal and others (2013). Leaving at t ≤ <paramref name="Latest"/>, the vehicle is
/// done at the later of t + <paramref name="Busy"/> and <paramref name="Ready"/>.
/// </summary>
/// <param name="Ready">The earliest time at which it is done.</param>
/// <param name="Latest">The latest departure that keeps the chosen windows.</param>
/// <param name="Busy">The time that it takes without waiting.</param>
/// <param name="Breaks">How many breaks it has taken.</param>
internal readonly record struct TimeSegment(double Ready, double Latest, double Busy, int Breaks)
{
    public double Duration => Math.Max(Busy, Ready - Latest);

    [MethodImpl(Inline)]
    public bool CanStartIn(TimeWindow window) => double.MaxNative(Ready, window.Opens) <= Leeway.OnClock(window.Closes);

    [MethodImpl(Inline)]
    public TimeSegment After(double travel) => new(Ready + travel, Latest, Busy + travel, Breaks);

    [MethodImpl(Inline)]
    public TimeSegment After(TimeWindow window, double work) =>
        new(double.MaxNative(Ready, window.Opens) + work, double.MinNative(Latest, window.Closes - Busy), Busy + work, Breaks);
}

/// <summary>Windows, shifts, release times, breaks and the longest working day.</summary>
internal sealed class TimeRule(RuleSet rules)
{
    // Each choice of windows and of legs for the breaks is a segment of its own, unless another is as good.
    private List<TimeSegment> segments = [];
    private List<TimeSegment> next = [];
    private bool wantsShortest;

    /// <summary>
    /// The travel times are those of the legs into each node, and then to the end. The duration is the least only if it counts.
    /// </summary>
    [MethodImpl(Hot)]
    public Rule Broken(Kind kind, ReadOnlySpan<int> nodes, ReadOnlySpan<double> travel, out double duration)
    {
        wantsShortest = kind.TimeCost > 0 || kind.MaxDuration < double.PositiveInfinity || rules.Balance > 0;
        var leaving = kind.Done.Length > 0 ? kind.Leaving : kind.Leaving with { Opens = Math.Max(kind.Leaving.Opens, Release(nodes)) };
        var (segment, index) = (new TimeSegment(0, double.PositiveInfinity, 0, 0), 0);
        var isOnTime = segment.CanStartIn(leaving);
        segment = segment.After(leaving, 0);

        // Until there is a choice, one segment is all.
        for (; isOnTime && kind.Breaks.Length == 0 && index < nodes.Length && rules.Errands[nodes[index]].Windows is [var window]; index++)
        {
            window = rules.IsDepot(nodes[index]) ? Loading(kind, nodes, index) : window;
            segment = segment.After(travel[index]);
            isOnTime = segment.CanStartIn(window);
            segment = segment.After(window, Work(kind, nodes, index));
        }

        segments.Clear();
        segments.Add(segment);
        for (; isOnTime && index <= nodes.Length; index++)
        {
            ReadOnlySpan<TimeWindow> windows = index == nodes.Length ? [new(0, kind.LatestEnd)]
                : rules.IsDepot(nodes[index]) ? [Loading(kind, nodes, index)]
                : rules.Errands[nodes[index]].Windows;
            isOnTime = Extend(kind, travel[index], windows, index < nodes.Length ? Work(kind, nodes, index) : 0);
        }

        (duration, var end) = (double.PositiveInfinity, 0.0);
        foreach (var day in segments)
        {
            (duration, end) = isOnTime && day.Breaks == kind.Breaks.Length && day.Duration < duration
                ? (day.Duration, day.Ready)
                : (duration, end);
        }

        return duration == double.PositiveInfinity ? Rule.Window
            : duration > kind.MaxDuration + (Leeway.OfClock * end) ? Rule.Duration : Rule.None;
    }

    [MethodImpl(Inline)]
    private double Work(Kind kind, ReadOnlySpan<int> nodes, int index)
    {
        var (errand, from) = (rules.Errands[nodes[index]], index > 0 ? nodes[index - 1] : kind.Start);
        var setup = errand.Setup > 0 && from != Instance.Nowhere && rules.Instance.IsSamePlace(from, nodes[index]) ? 0 : errand.Setup;
        return rules.IsDepot(nodes[index]) ? kind.ReloadTime : setup + (errand.Service + kind.ExtraService);
    }

    private TimeWindow Loading(Kind kind, ReadOnlySpan<int> nodes, int index)
    {
        var (hours, past) = (rules.Errands[nodes[index]].Windows[0], index < kind.NotBefore.Length ? kind.NotBefore[index] : 0);
        return hours with { Opens = Math.Max(Math.Max(hours.Opens, past), Release(nodes[(index + 1)..])) };
    }

    [MethodImpl(Inline)]
    private double Release(ReadOnlySpan<int> trip)
    {
        var release = 0.0;
        for (var index = 0; index < trip.Length && !rules.IsDepot(trip[index]); index++)
        {
            release = double.MaxNative(release, rules.Errands[trip[index]].Release);
        }

        return release;
    }

    [MethodImpl(Hot)]
    private bool Extend(Kind kind, double travel, ReadOnlySpan<TimeWindow> windows, double work)
    {
        next.Clear();
        foreach (var segment in segments)
        {
            Drive(kind, segment, segment.After(travel), windows, work);
        }

        (segments, next) = (next, segments);
        return segments.Count > 0;
    }

    // A break may split the leg, so it need only start after the last stop, and the vehicle drives while it waits for the window.
    [MethodImpl(Hot)]
    private void Drive(Kind kind, TimeSegment standing, TimeSegment arrived, ReadOnlySpan<TimeWindow> windows, double work)
    {
        foreach (var window in windows)
        {
            if (arrived.CanStartIn(window))
            {
                Keep(arrived.After(window, work));
            }
        }

        if (arrived.Breaks < kind.Breaks.Length && kind.Breaks[arrived.Breaks] is var rest)
        {
            for (var index = 0; index < Math.Max(1, rest.Windows.Count); index++)
            {
                if ((rest.Windows.Count > 0 ? rest.Windows[index] : TimeWindow.Always) is var window && standing.CanStartIn(window))
                {
                    var rested = standing.After(window, rest.Duration);
                    var ready = Math.Max(arrived.Ready + rest.Duration, rested.Ready);
                    Drive(kind, rested, new(ready, rested.Latest, arrived.Busy + rest.Duration, arrived.Breaks + 1), windows, work);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private void Keep(TimeSegment segment)
    {
        for (var index = next.Count - 1; index >= 0; index--)
        {
            if (Beats(next[index], segment))
            {
                return;
            }

            if (Beats(segment, next[index]))
            {
                next[index] = next[^1];
                next.RemoveAt(next.Count - 1);
            }
        }

        next.Add(segment);
    }

    [MethodImpl(Inline)]
    private bool Beats(in TimeSegment one, in TimeSegment other) =>
        one.Breaks == other.Breaks && one.Ready <= other.Ready && (!wantsShortest || one.Latest >= other.Latest);
}
