using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Fills a route's rows of times, from its row of travel times.</summary>
internal sealed class TimeRows(FleetSpace fleet)
{
    private readonly RowLayout rows = fleet.Rows;
    private readonly Timing[] timings = fleet.Timings;
    private readonly int clients = fleet.Rules.Clients;
    private float[] dueByBreaks = [];

    /// <summary>The earliest start of work for an arrival. It may be after the last window.</summary>
    [MethodImpl(Inline)]
    public static float Start(in Timing timing, float arrival)
    {
        var opens = timing.Opens;
        for (var at = 1; timing.Windows is { } windows && at + 1 < windows.Length && arrival > windows[at]; at += 2)
        {
            opens = windows[at + 1];
        }

        return float.MaxNative(arrival, opens);
    }

    /// <summary>The route's ends are at positions 0 and <paramref name="end"/>.</summary>
    [MethodImpl(Hot)]
    public void Fill(RouteBlock block, int end, QuickKind kind)
    {
        var (nodes, travel, ready, due, all) = (block.Nodes, block.Row(rows.Travel), block.Row(rows.Ready), block.Row(rows.Due), timings);
        var (hasReleases, extra, reload) = (rows.TripBusy >= 0, kind.ExtraService, kind.ReloadTime);
        var (time, latest) = (hasReleases && kind.Exact.Done.Length == 0
            ? float.MaxNative(kind.Opens, Release(nodes, 0, end))
            : kind.Opens, kind.LatestEnd);

        // The two passes do not depend on each other, so one loop hides each one's latency behind the other.
        for (var (ahead, back) = (1, end - 1); ahead < end; ahead++, back--)
        {
            var (next, previous) = (nodes.Int(ahead), nodes.Int(back));
            (ready[ahead], due[back + 1]) = (time, latest);
            ref readonly var onward = ref all[next];
            ref readonly var backward = ref all[previous];
            time = Start(onward, time + travel[ahead]);
            time = IsStop(next)
                ? time + (onward.Work + extra)
                : (hasReleases ? float.MaxNative(time, Release(nodes, ahead, end)) : time) + reload;
            latest = LatestStart(backward, latest - (travel[back + 1] + (IsStop(previous) ? backward.Work + extra : reload)));
        }

        (ready[end], due[1]) = (time, latest);
        if (kind.Breaks.Length > 0)
        {
            AddBreaks(block, end, kind);
        }

        if (rows.Busy >= 0)
        {
            FillDuration(block, end, kind);
        }

        if (hasReleases)
        {
            FillTrips(block, end, kind);
        }
    }

    [MethodImpl(Inline)]
    public float Work(QuickKind kind, int node) => IsStop(node) ? timings[node].Work + kind.ExtraService : kind.ReloadTime;

    [MethodImpl(Inline)]
    private static float LatestStart(in Timing timing, float by)
    {
        var closes = timing.Closes;
        if (timing.Windows is { } windows)
        {
            for (var at = windows.Length - 2; at > 0 && by < windows[at]; at -= 2)
            {
                closes = windows[at - 1];
            }
        }

        return float.MinNative(by, closes);
    }

    [MethodImpl(Inline)]
    private bool IsStop(int node) => (uint)(node - 1) < (uint)clients;

    [MethodImpl(Inline)]
    private float Release(Cells nodes, int depot, int end)
    {
        var release = 0f;
        for (var at = depot + 1; at < end && IsStop(nodes.Int(at)); at++)
        {
            release = float.MaxNative(release, timings[nodes.Int(at)].Release);
        }

        return release;
    }

    [MethodImpl(Hot)]
    private void FillDuration(RouteBlock block, int end, QuickKind kind)
    {
        var (nodes, travel, busy, latest, finish) =
            (block.Nodes, block.Row(rows.Travel), block.Row(rows.Busy), block.Row(rows.Latest), block.Row(rows.Finish));
        var (sum, start, rest, earliestEnd) = (0f, kind.LatestStart, 0f, 0f);
        for (var (ahead, back) = (1, end - 1); ahead < end; ahead++, back--)
        {
            (busy[ahead], latest[ahead], finish[back + 1]) = (sum, start, earliestEnd);
            sum += travel[ahead];
            start = float.MinNative(start, timings[nodes.Int(ahead)].Closes - sum);
            sum += Work(kind, nodes.Int(ahead));
            rest += travel[back + 1] + Work(kind, nodes.Int(back));
            earliestEnd = float.MaxNative(earliestEnd, timings[nodes.Int(back)].Opens + rest);
        }

        (busy[end], latest[end], finish[1]) = (sum, start, earliestEnd);
        var totals = block.Row(rows.Totals);
        var span = block.Row(rows.Ready)[end] + travel[end] - float.MinNative(kind.LatestStart, block.Row(rows.Due)[1] - travel[1]);
        totals[Total.Busy] = sum + travel[end];
        totals[Total.Duration] = totals[Total.RoughDuration] = float.MaxNative(totals[Total.Busy] + kind.Resting, span);
    }

    [MethodImpl(Hot)]
    private void FillTrips(RouteBlock block, int end, QuickKind kind)
    {
        var (nodes, travel, due, busy, latest) =
            (block.Nodes, block.Row(rows.Travel), block.Row(rows.Due), block.Row(rows.TripBusy), block.Row(rows.TripLatest));
        var (sum, loading) = (0f, float.MinNative(kind.LatestStart, due[1] - travel[1]));
        for (var at = 1; at <= end; at++)
        {
            (busy[at], latest[at]) = (sum, loading);
            (sum, loading) = IsStop(nodes.Int(at)) ? (sum + travel[at] + Work(kind, nodes.Int(at)), loading) : (kind.ReloadTime, due[at]);
        }
    }

    // Both passes again, for each number of breaks taken. The rows get the most generous of the ways that can be driven to the end.
    [MethodImpl(Hot)]
    private void AddBreaks(RouteBlock block, int end, QuickKind kind)
    {
        var (nodes, travel, ready, due, breaks) =
            (block.Nodes, block.Row(rows.Travel), block.Row(rows.Ready), block.Row(rows.Due), kind.Breaks);
        var ways = breaks.Length + 1;
        dueByBreaks = dueByBreaks.Length >= (end + 1) * ways ? dueByBreaks : new float[2 * (end + 1) * ways];
        var dues = dueByBreaks;
        for (var at = end; at >= 1; at--)
        {
            for (var taken = 0; taken < ways; taken++)
            {
                var leaving = -FleetSpace.Never;
                for (var (more, resting, rested, by) = (taken, 0f, 0f, FleetSpace.Never); at < end && more < ways; more++)
                {
                    var arrival = dues[((at + 1) * ways) + more];
                    leaving = rested <= arrival
                        ? float.MaxNative(leaving, float.MinNative(by, arrival - travel[at + 1] - resting)) : leaving;
                    if (more < breaks.Length)
                    {
                        (by, rested) = (float.MinNative(by, breaks[more].Closes - resting), float.MaxNative(rested, breaks[more].Opens)
                            + breaks[more].Work);
                        resting += breaks[more].Work;
                    }
                }

                dues[(at * ways) + taken] = at == end ? (taken == breaks.Length ? kind.LatestEnd : -FleetSpace.Never)
                    : LatestStart(timings[nodes.Int(at)], leaving - Work(kind, nodes.Int(at))) is var start
                        && start >= timings[nodes.Int(at)].Opens ? start
                    : -FleetSpace.Never;
            }
        }

        Span<float> times = stackalloc float[Limits.Breaks + 1];
        times.Fill(FleetSpace.Never);
        times[0] = ready[1];
        for (var at = 1; at <= end; at++)
        {
            var (earliest, latest) = (FleetSpace.Never, -FleetSpace.Never);
            for (var taken = ways - 1; taken >= 0; taken--)
            {
                var soonest = FleetSpace.Never;
                for (var before = 0; before <= taken; before++)
                {
                    var (free, arrival) = (times[before], times[before] + travel[at]);
                    for (var rest = before; rest < taken; rest++)
                    {
                        free = free > breaks[rest].Closes
                            ? FleetSpace.Never
                            : float.MaxNative(free, breaks[rest].Opens) + breaks[rest].Work;
                        arrival = float.MaxNative(arrival + breaks[rest].Work, free);
                    }

                    if (arrival <= dues[(at * ways) + taken])
                    {
                        (soonest, earliest) = (float.MinNative(soonest, arrival), float.MinNative(earliest, times[before]));
                        latest = float.MaxNative(latest, dues[(at * ways) + taken]);
                    }
                }

                times[taken] = at < end ? Start(timings[nodes.Int(at)], soonest) + Work(kind, nodes.Int(at)) : 0;
            }

            // A route that a removal has made late keeps its rows without breaks, so that an insertion can still mend it.
            (ready[at], due[at]) = earliest < FleetSpace.Never
                ? (float.MaxNative(earliest, ready[at]), float.MinNative(latest, due[at]))
                : (ready[at], due[at]);
        }
    }
}
