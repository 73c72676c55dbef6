using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Fleets;

/// <summary>Something that adds up along a route, in ticks that are rounded down: its cost, a load, a length or the clock.</summary>
/// <param name="Legs">Between clients.</param>
/// <param name="Start">By client, what the way from the route's start takes.</param>
/// <param name="End">By client, what the way to the route's end takes.</param>
/// <param name="Visit">By client.</param>
/// <param name="Limit">The most for a whole route, rounded up.</param>
internal sealed record Gauge(LegTable Legs, int[] Start, int[] End, int[] Visit, int Limit)
{
    /// <summary>Null unless this is the clock.</summary>
    public Hours? Hours { get; init; }

    /// <summary>What a route takes without waiting.</summary>
    public long Of(int[] route)
    {
        var sum = (long)Start[route[0]] + End[route[^1]];
        for (var at = 0; at < route.Length; at++)
        {
            sum += Visit[route[at]] + (at > 0 ? (long)Legs[route[at - 1], route[at]] : 0);
        }

        return sum;
    }
}

/// <summary>When visits may start, by client.</summary>
/// <param name="Opens">The earliest start.</param>
/// <param name="Closes">The latest start.</param>
/// <param name="Gaps">Between several windows, in order: a visit that cannot start by the first time waits for the second.</param>
/// <param name="Span">The time within which nearly all happens.</param>
internal sealed record Hours(int[] Opens, int[] Closes, (int From, int To)[]?[] Gaps, int Span)
{
    /// <summary>For a gauge that has only its limit.</summary>
    public static Hours Always(Gauge gauge) => new(
        new int[gauge.Visit.Length],
        Array.ConvertAll(gauge.Visit, visit => gauge.Limit - visit),
        new (int, int)[]?[gauge.Visit.Length],
        gauge.Limit);

    /// <summary>The same, with no visit before the quickest path can get there.</summary>
    [MethodImpl(Hot)]
    public Hours Reachable(Track time)
    {
        int[] open = [.. Enumerable.Range(1, time.Legs.Length - 1)];
        var starts = Array.ConvertAll(Opens, _ => Ticks.Most);
        for (var (settled, leaving, count) = (0, 0, open.Length); count > 0;)
        {
            var (legs, nearest) = (time.Legs[settled], 0);
            for (var at = 0; at < count; at++)
            {
                starts[open[at]] = Math.Min(starts[open[at]], Math.Max(Opens[open[at]], leaving + legs[open[at]]));
                nearest = starts[open[at]] < starts[open[nearest]] ? at : nearest;
            }

            (settled, open[nearest]) = (open[nearest], open[--count]);
            leaving = starts[settled] + time.Visit[settled];
        }

        return this with { Opens = starts };
    }

    /// <summary>The same on a clock that runs backwards from the limit, on which a visit starts at its end.</summary>
    public Hours Reversed(Gauge gauge) => new(
        [.. Closes.Select((closes, node) => gauge.Limit - gauge.Visit[node] - closes)],
        [.. Opens.Select((opens, node) => gauge.Limit - gauge.Visit[node] - opens)],
        [.. Gaps.Select((gaps, node) => gaps?.Reverse()
            .Select(gap => (gauge.Limit - gauge.Visit[node] - gap.To, gauge.Limit - gauge.Visit[node] - gap.From)).ToArray())],
        Span);
}
