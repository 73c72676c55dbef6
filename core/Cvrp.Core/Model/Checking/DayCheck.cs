namespace Cvrp;

/// <summary>
/// Finds a route's times. A forward pass gives the earliest end for a departure, over all places for the breaks, and a
/// backward pass the latest departure for that end.
/// </summary>
internal sealed class DayCheck
{
    private readonly Instance instance;
    private readonly VehicleKind kind;
    private readonly IReadOnlyList<Break> breaks;
    private readonly TimeWindow leaving;

    // The route's stops and reloads, and last its end.
    private readonly List<Call> steps = [];

    public DayCheck(Instance instance, VehicleKind kind, List<int> nodes)
    {
        (this.instance, this.kind, breaks) = (instance, kind, kind.Breaks);
        var (shift, at, end) = (kind.Shift ?? TimeWindow.Always, instance.StartOf(kind), instance.EndOf(kind));
        leaving = kind.Begun is { Departure: var left }
            ? new(left, left)
            : new(Math.Max(Math.Max(shift.Opens, HoursOf(at).Opens), ReleaseFrom(0)), HoursOf(at).Closes);
        foreach (var (index, node) in nodes.Index())
        {
            var stop = instance[node];
            var setup = at != Instance.Nowhere && instance.IsSamePlace(at, node) ? 0 : stop.Setup;
            var service = stop.Service + (instance.IsTimeDistance(kind) ? instance.Fleet.ServiceTime : 0);
            var past = kind.Begun?.NotBefore.ElementAtOrDefault(index) ?? 0;
            steps.Add(instance.IsDepot(node)
                ? new(node, Travel(at, node),
                    [HoursOf(node) with { Opens = Math.Max(Math.Max(HoursOf(node).Opens, past), ReleaseFrom(index + 1)) }], kind.ReloadTime)
                : new(node, Travel(at, node), stop.Windows, setup + service));
            at = node;
        }

        steps.Add(new(end, Travel(at, end), [new(0, Math.Min(shift.Closes, HoursOf(end).Closes))], 0));

        double ReleaseFrom(int index) =>
            nodes.Skip(index).TakeWhile(node => !instance.IsDepot(node)).Select(node => instance[node].Release).DefaultIfEmpty().Max();
    }

    /// <summary>If the rules allow none, the times of a vehicle that goes on regardless, without breaks.</summary>
    public Timetable Timetable(List<string> faults)
    {
        var wantsShortest = kind.TimeCost > 0 || kind.MaxDuration is not null;
        Timetable? best = null;
        for (var day = Forward(leaving.Opens); day is not null;)
        {
            var later = Forward(Math.Max(day.Departure, LatestDeparture(day.End)));
            day = later?.End <= Leeway.OnClock(day.End) ? later : day;
            best = best is null || day.End - day.Departure < best.End - best.Departure - (Leeway.OfClock * day.End) ? day : best;

            // Leaving any later misses a window, but the next window may mean less waiting.
            var waiting = day.End - day.Departure - steps.Sum(step => step.Travel + step.Work) - breaks.Sum(rest => rest.Duration);
            day = wantsShortest && waiting > 1e-9 * day.End ? Forward(day.Departure + (1e-11 * day.End)) : null;
        }

        if (best is not null && best.End - best.Departure > kind.MaxDuration + (2 * Leeway.OfClock * best.End))
        {
            faults.Add(
                $"has a working day of {Clock.Span(instance, best.End - best.Departure)}, above the limit "
                + $"{Clock.Span(instance, kind.MaxDuration!.Value)}");
        }

        return best ?? Regardless(faults);
    }

    private static double? Earliest(IReadOnlyList<TimeWindow> windows, double ready) => windows.Count == 0 ? ready
        : windows.Where(window => Math.Max(ready, window.Opens) <= Leeway.OnClock(window.Closes))
            .Min(window => (double?)Math.Max(ready, window.Opens));

    private static double Latest(IReadOnlyList<TimeWindow> windows, double by, double leeway) => windows.Count == 0 ? by
        : windows.Where(window => window.Opens <= by + leeway).Max(window => (double?)Math.Min(by, window.Closes))
            ?? double.NegativeInfinity;

    private TimeWindow HoursOf(int depot) =>
        depot != Instance.Nowhere && instance[depot].Windows is [var hours] ? hours : TimeWindow.Always;

    // A closed road is a fault of its own.
    private double Travel(int from, int to) =>
        from != Instance.Nowhere && to != Instance.Nowhere
            && instance.TimesOf(kind)[from, to] / kind.Speed is < double.PositiveInfinity and var time ? time : 0;

    private Timetable? Forward(double departure)
    {
        // By the number of breaks taken, the way that leaves the last step first.
        var ways = new Way?[breaks.Count + 1];
        ways[0] = departure <= Leeway.OnClock(leaving.Closes) ? new(null, new(departure, departure, departure), []) : null;
        foreach (var (index, step) in steps.Index())
        {
            var next = new Way?[ways.Length];
            foreach (var (taken, way) in ways.Index().Where(way => way.Item is not null))
            {
                var (free, arrival, rests) = (way!.Times.Departure, way.Times.Departure + step.Travel, Array.Empty<BreakTimes>());
                for (var count = taken; ; count++)
                {
                    if (Earliest(step.Windows, arrival) is { } start && !(next[count]?.Times.Departure < start + step.Work))
                    {
                        next[count] = new(way, new(arrival, start, start + step.Work), rests);
                    }

                    if (count == breaks.Count || Earliest(breaks[count].Windows, free) is not { } rest)
                    {
                        break;
                    }

                    free = rest + breaks[count].Duration;
                    (arrival, rests) = (Math.Max(arrival + breaks[count].Duration, free), [.. rests, new(index, rest, free)]);
                }
            }

            ways = next;
        }

        List<Way> path = [];
        for (var way = ways[^1]; way?.Before is not null; way = way.Before)
        {
            path.Add(way);
        }

        path.Reverse();
        return path.Count == 0
            ? null
            : new(
                departure, path[^1].Times.Arrival, [.. path.SkipLast(1).Select(way => way.Times)], [.. path.SelectMany(way => way.Rests)]);
    }

    private double LatestDeparture(double end)
    {
        // By the number of breaks taken, the latest time to leave the step at hand.
        double[] latest = [.. Enumerable.Repeat(double.NegativeInfinity, breaks.Count), end];
        foreach (var step in Enumerable.Reverse(steps))
        {
            var before = Array.ConvertAll(latest, _ => double.NegativeInfinity);
            for (var taken = 0; taken <= breaks.Count; taken++)
            {
                var arrival = Latest(step.Windows, latest[taken] - step.Work, Leeway.OfClock * end);
                var (byRoad, byRests) = (arrival - step.Travel, arrival);
                for (var count = taken; count >= 0; count--)
                {
                    before[count] = Math.Max(before[count], Math.Min(byRoad, byRests));
                    if (count > 0 && breaks[count - 1] is var rest)
                    {
                        (byRoad, byRests) = (byRoad - rest.Duration, Latest(rest.Windows, byRests - rest.Duration, Leeway.OfClock * end));
                    }
                }
            }

            latest = before;
        }

        return Math.Min(latest[0], leaving.Closes);
    }

    private Timetable Regardless(List<string> faults)
    {
        List<StopTimes> times = [];
        var time = leaving.Opens;
        var fault = time > Leeway.OnClock(leaving.Closes)
            ? $"cannot leave before {Clock.Time(instance, time)}, when its depot is closed" : null;
        foreach (var (index, step) in steps.Index())
        {
            var (arrival, start) = (time + step.Travel, Earliest(step.Windows, time + step.Travel));
            if (start is null && Math.Max(arrival, step.Windows[^1].Opens) is var late)
            {
                var what = index == steps.Count - 1 ? "end" : $"start at {UserText.Quote(instance[step.Node].Id)}";
                fault ??= $"cannot {what} before {Clock.Time(instance, late)}, and must by {Clock.Time(instance, step.Windows[^1].Closes)}";
            }

            times.Add(new(arrival, start ?? arrival, time = (start ?? arrival) + step.Work));
        }

        faults.Add(fault ?? "cannot take its breaks within their windows and be on time");
        return new(leaving.Opens, time, times[..^1], []);
    }

    private sealed record Call(int Node, double Travel, IReadOnlyList<TimeWindow> Windows, double Work);

    private sealed record Way(Way? Before, StopTimes Times, BreakTimes[] Rests);
}
