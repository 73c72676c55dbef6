using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Fleets;

/// <summary>A gauge in one direction. Row 0 of the legs leaves the depot.</summary>
internal sealed record Track(int[][] Legs, int[] Home, int[] Visit, int Limit)
{
    public Track(Gauge gauge, bool reversed)
        : this(
            [reversed ? gauge.End : gauge.Start, .. gauge.Legs.Rows(reversed).AsSpan(1)],
            reversed ? gauge.Start : gauge.End,
            gauge.Visit,
            gauge.Limit)
    {
    }
}

/// <summary>
/// What a family's paths must keep to, from the start on or from the end back. The main gauge orders them, and is called time.
/// </summary>
internal sealed record Course
{
    public const int MostSideGauges = 2;

    /// <summary>The first gauge is the main one, and the hours are its own in this direction.</summary>
    public Course(Family family, Track cost, IReadOnlyList<Gauge> gauges, Hours hours, bool reversed)
    {
        var zeros = new int[family.Allows.Length];
        var none = new Gauge(new(cost.Legs.Length - 1, [], 0, Deadline.Never), zeros, zeros, zeros, 0);
        (Allows, Cost, Time, SideGauges) = (family.Allows, cost, new(gauges[0], reversed), gauges.Count - 1);
        (First, Second) = (new(gauges.ElementAtOrDefault(1) ?? none, reversed), new(gauges.ElementAtOrDefault(2) ?? none, reversed));
        (Opens, Closes, Gaps, Span) = hours;
    }

    public bool[] Allows { get; }

    public Track Cost { get; init; }

    public Track Time { get; }

    public Track First { get; }

    public Track Second { get; }

    public int SideGauges { get; }

    public int[] Opens { get; }

    public int[] Closes { get; }

    public (int From, int To)[]?[] Gaps { get; }

    /// <inheritdoc cref="Hours.Span"/>
    public int Span { get; }

    /// <summary>When a visit can start. It may be too late.</summary>
    [MethodImpl(Inline)]
    public int StartAt(int node, int arrival)
    {
        var start = Math.Max(arrival, Opens[node]);
        if (Gaps[node] is { } gaps)
        {
            foreach (var (from, to) in gaps)
            {
                start = start > from && start < to ? to : start;
            }
        }

        return start;
    }
}
