using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>How much a labelling compares before it drops a path.</summary>
internal enum Effort
{
    /// <summary>Costs and coarse levels of the gauges.</summary>
    Rough,

    /// <summary>Costs, gauges, and a part of the tolls.</summary>
    Careful,

    /// <summary>Memories and triples too. Only this proves anything.</summary>
    Exact,
}

/// <summary>The prices and the reach of one labelling.</summary>
/// <param name="Course">What the paths keep to.</param>
/// <param name="Gains">By node, what a visit takes off the cost.</param>
/// <param name="Tolls">Of the triples.</param>
/// <param name="Effort">How much is compared.</param>
/// <param name="Ceiling">Only routes that cost less are of interest.</param>
internal sealed record Quest(Course Course, int[] Gains, Tolls Tolls, Effort Effort, int Ceiling)
{
    /// <summary>By client, the only ones that may follow. Null for all.</summary>
    public ushort[][]? Shortlists { get; init; }
}

/// <summary>
/// A labelling in one direction: paths grow in the order of time, and one that another beats is dropped. At the middle they are
/// joined to the paths of the other direction. A run gives false if time or memory ran out, or paths circled without end.
/// </summary>
internal sealed class Paths<TLanes>(int nodes, Neighbourhoods neighbourhoods)
    where TLanes : struct, ILanes<TLanes>
{
    // With their shelves, these take about 100 bytes a path and 30 a waiting one.
    private const int MostPaths = 1 << 20;
    private const int MostWaiting = 3_000_000;
    private const int BitsOfBuckets = 8;
    private const int Buckets = 4 << BitsOfBuckets;
    private const int FewestNodesForLookouts = 150;
    private const int Margin = 1 << 15;
    private const int Unbeaten = (2 * Ticks.Most) + 1;

    // Paths wait for the start of their visit to be compared, and for its end to go on.
    private readonly List<Trail>?[] waiting = new List<Trail>?[Buckets];
    private readonly List<int>?[] leaving = new List<int>?[Buckets];
    private readonly Stack<List<Trail>> spare = [];
    private readonly List<int> fresh = [];

    // Before a visit: a cost that a kept path beats, and one that no path of the other direction makes up for.
    private readonly Ceilings beaten = new();
    private readonly Ceilings hopeless = new();
    private readonly ushort[] scratch = new ushort[nodes];
    private readonly Lookout[] lookouts = new Lookout[nodes];
    private long[] keys = [];
    private int[] lastArrivals = [];
    private Quest quest = null!;
    private Course course = null!;
    private Shelves<TLanes>? other;
    private bool goesOn;
    private bool isComplete;
    private bool[][]? used;
    private int shift;
    private int heededMemory;
    private int tollShift;
    private int bucket;
    private int waitingCount;

    public Shelves<TLanes> Kept { get; } = new(nodes);

    /// <summary>
    /// After <see cref="Meet"/>, by the first node past the middle or else the last: the cheapest route's cost and halves.
    /// </summary>
    public (int Cost, int Own, int Other)[] Best { get; } = new (int, int, int)[nodes];

    /// <summary>In steps of a few nanoseconds, over all runs.</summary>
    public long Work => Kept.Work;

    /// <summary>Finds the paths whose last visit ends by a time.</summary>
    public bool Reach(Quest quest, int time, Deadline deadline) => Run(quest, time, null, false, null, deadline);

    /// <summary>Finds the <see cref="Best"/> routes. The other direction must have reached all that starts after the middle.</summary>
    public bool Meet(Quest quest, int middle, Paths<TLanes> opposite, Deadline deadline) =>
        Run(quest, middle, opposite.Kept, false, null, deadline);

    /// <summary>
    /// Goes on past the middle with the paths that the other direction completes below the ceiling, and may mark their legs.
    /// </summary>
    public bool Cross(Quest quest, int middle, Paths<TLanes> opposite, bool[][]? legs, Deadline deadline) =>
        Run(quest, middle, opposite.Kept, true, legs, deadline);

    private bool Run(Quest given, int middle, Shelves<TLanes>? opposite, bool crosses, bool[][]? legs, Deadline deadline)
    {
        (quest, course, other, goesOn, used, isComplete, waitingCount) = (given, given.Course, opposite, crosses, legs, true, 0);
        var isCoarse = quest.Effort == Effort.Rough && course.Span > 1 << BitsOfBuckets;
        shift = Math.Max(0, int.Log2(course.Span) + 1 - BitsOfBuckets) + (isCoarse ? 1 : 0);
        (heededMemory, tollShift) = quest.Effort switch
        {
            Effort.Exact => (~0, 0),
            Effort.Careful => (course.SideGauges == 0 ? ~0 : 0, 1),
            _ => (0, 31),
        };
        Prepare(middle);
        Kept.Clear();
        bucket = 0;
        Extend(Kept.Add(default, default));
        for (; bucket < Buckets; bucket++)
        {
            // No route takes more steps than there are clients, so paths that go on within one bucket for longer are circling.
            for (var wave = 0; waiting[bucket] is not null || leaving[bucket]?.Count > 0; wave++)
            {
                isComplete &= wave <= 2 * nodes && !deadline.HasPassed;
                Compare(deadline);
                foreach (var id in CollectionsMarshal.AsSpan(leaving[bucket]))
                {
                    isComplete &= (waitingCount < MostWaiting || Purge()) && (id % 256 != 0 || !deadline.HasPassed);
                    if (isComplete)
                    {
                        Extend(id);
                    }
                }

                leaving[bucket]?.Clear();
            }

            fresh.ForEach(id => Note(Kept[id], Kept.OpenAt(id)));
            fresh.Clear();
        }

        if ((other is null || goesOn) && !deadline.HasPassed)
        {
            Kept.Sort();
        }

        return isComplete && !deadline.HasPassed;
    }

    [MethodImpl(Hot)]
    private void Prepare(int middle)
    {
        Array.Fill(Best, (quest.Ceiling, -1, -1));
        beaten.Reset(course, Unbeaten, quest.Effort == Effort.Rough ? 4 : 6);
        hopeless.Reset(course, other is null ? int.MinValue : Unbeaten, 6);
        lastArrivals = new int[course.Allows.Length];
        for (var node = 1; node < nodes; node++)
        {
            lookouts[node].Left = -1;
            var last = middle - (other is null ? course.Time.Visit[node] : 0);
            lastArrivals[node] = course.Opens[node] > last ? -1 : last;
            foreach (var (from, to) in course.Gaps[node] ?? [])
            {
                lastArrivals[node] = from < last && last < to ? Math.Min(from, lastArrivals[node]) : lastArrivals[node];
            }
        }

        for (var id = 1; id < other?.Count; id++)
        {
            ref readonly var step = ref other[id];
            hopeless.Lower(step.Node, step.First, step.Second, step.Cost, wholly: false);
        }
    }

    // The stretch between the first times and the last, if there is one, is a single bucket.
    [MethodImpl(Inline)]
    private int BucketOf(int time) =>
        (Math.Min(time, 2 * course.Span) + Math.Max(0, time - Math.Max(2 * course.Span, course.Time.Limit - course.Span))) >> shift;

    [MethodImpl(Hot)]
    private void Extend(int id)
    {
        var step = Kept[id];
        if (id > 0 && quest.Shortlists is { } shortlists)
        {
            TrySome(id, step, shortlists[step.Node]);
        }
        else if (id == 0 || course.SideGauges > 0 || nodes < FewestNodesForLookouts)
        {
            TrySome(id, step, Promising(step, scratch));
        }
        else
        {
            // Ceilings only fall, so a leg that is useless now is so for every later path here that is not much cheaper.
            ref var lookout = ref lookouts[step.Node];
            if (step.Cost < lookout.Cost || step.Time < lookout.Time || (lookout.Left -= lookout.Count) < 0)
            {
                var probe = step with { Cost = Math.Max(-Ticks.Most, step.Cost - Margin), Time = Math.Max(0, step.Time - (1 << shift)) };
                var next = lookout.Next ?? new ushort[nodes];
                lookout = new(probe.Cost, probe.Time, next, Promising(probe, next).Length, 2 * nodes);
            }

            TrySome(id, step, lookout.Next.AsSpan(0, lookout.Count));
        }

        if (id > 0 && !goesOn && step.Cost + course.Cost.Home[step.Node] is var whole && whole < Best[step.Node].Cost
            && course.Cost.Home[step.Node] != Ticks.Closed && step.Time + course.Time.Home[step.Node] <= course.Time.Limit
            && step.First + course.First.Home[step.Node] <= course.First.Limit
            && step.Second + course.Second.Home[step.Node] <= course.Second.Limit)
        {
            Best[step.Node] = (whole, id, 0);
        }
    }

    [MethodImpl(Hot)]
    private void TrySome(int id, in Trail step, ReadOnlySpan<ushort> next)
    {
        var (costs, times, ceilings) = (course.Cost.Legs[step.Node], course.Time.Legs[step.Node], beaten.Costs);
        var (row, rest) =
            (beaten.RowOf(step.First, step.Second), hopeless.RowOf(course.First.Limit - step.First, course.Second.Limit - step.Second));
        Kept.Work += next.Length / 4;
        foreach (int node in next)
        {
            if (step.Cost + costs[node] is var cost && cost < ceilings[row + node] && step.Time + times[node] is var arrival
                && arrival <= course.Closes[node]
                && (arrival <= lastArrivals[node] || (other is not null && hopeless.Costs[rest + node] < Best[node].Cost - cost)))
            {
                Try(id, step, node, cost, arrival, arrival > lastArrivals[node]);
            }
        }
    }

    // The clients to which a path might go on.
    [MethodImpl(Hot)]
    private ReadOnlySpan<ushort> Promising(in Trail step, ushort[] found)
    {
        var (costs, times, closes, lasts) = (course.Cost.Legs[step.Node], course.Time.Legs[step.Node], course.Closes, lastArrivals);
        var (ceilings, completions) = (beaten.Costs, hopeless.Costs);
        var (row, rest) =
            (beaten.RowOf(step.First, step.Second), hopeless.RowOf(course.First.Limit - step.First, course.Second.Limit - step.Second));
        var (cost, time, goal) = (TLanes.All(step.Cost), TLanes.All(step.Time), TLanes.All(quest.Ceiling));
        var (joins, count) = (other is null ? 0 : uint.MaxValue, 0);
        Kept.Work += closes.Length / 32;
        for (var start = 0; start < closes.Length; start += TLanes.Count)
        {
            var sum = TLanes.IntAdd(cost, Blocks<TLanes>.At(costs, start));
            if (TLanes.IntLess(sum, Blocks<TLanes>.At(ceilings, row + start)).Bits is not 0 and var bits)
            {
                var arrival = TLanes.IntAdd(time, Blocks<TLanes>.At(times, start));
                var hopeful = joins & TLanes.IntLess(Blocks<TLanes>.At(completions, rest + start), TLanes.IntSubtract(goal, sum)).Bits;
                bits &= ~TLanes.IntLess(Blocks<TLanes>.At(closes, start), arrival).Bits
                    & (~TLanes.IntLess(Blocks<TLanes>.At(lasts, start), arrival).Bits | hopeful);
                for (; bits != 0; bits &= bits - 1)
                {
                    found[count++] = (ushort)(start + BitOperations.TrailingZeroCount(bits));
                }
            }
        }

        return found.AsSpan(0, count);
    }

    [MethodImpl(Hot)]
    private void Try(int id, in Trail from, int node, int cost, int arrival, bool isLate)
    {
        var course = this.course;
        var (first, second) = (0, 0);
        Kept.Work += 2;
        if (course.SideGauges > 0)
        {
            first = from.First + course.First.Legs[from.Node][node];
            second = course.SideGauges > 1 ? from.Second + course.Second.Legs[from.Node][node] : 0;
            if (first + course.First.Visit[node] > course.First.Limit || second + course.Second.Visit[node] > course.Second.Limit
                || cost >= beaten.Costs[beaten.RowOf(first, second) + node])
            {
                return;
            }
        }

        var start = course.StartAt(node, arrival);
        if (start > course.Closes[node] || neighbourhoods.Bars(from.Node, from.Memory, node))
        {
            return;
        }

        var (memory, tolls) = (neighbourhoods.After(from.Node, from.Memory, node), quest.Tolls);
        var open = tolls.IsEmpty ? default : tolls.Along(Kept.OpenAt(id), from.Node, node);
        if (isLate)
        {
            var room = new Trail(0, node, Best[node].Cost - cost, course.Time.Limit - start, course.First.Limit - first,
                course.Second.Limit - second, memory);
            var rest = other!.Cheapest(room, open, tolls, goesOn);
            Best[node] = rest.Id < 0 || goesOn ? Best[node] : (cost + rest.Cost, id, rest.Id);
            if (rest.Id < 0 || !goesOn)
            {
                return;
            }

            used?[from.Node][node] = true;
        }

        cost = Math.Min(cost - quest.Gains[node] + tolls.At(open, node), Ticks.Most);
        var step = new Trail(
            id, node, cost, start + course.Time.Visit[node], first + course.First.Visit[node], second + course.Second.Visit[node], memory);
        var due = BucketOf(start);
        isComplete &= cost >= -Ticks.Most;
        waitingCount++;
        (waiting[due] ??= spare.TryPop(out var list) ? list : []).Add(step);

        // No path that is made from now on can start its visit here any earlier.
        if (start == course.Opens[node]
            || (due == bucket && (quest.Effort == Effort.Rough || (shift == 0 && course.Span == course.Time.Limit))))
        {
            Note(step, tolls.After(open, node));
        }
    }

    [MethodImpl(Inline)]
    private void Note(in Trail step, in Vector256<ulong> open)
    {
        if (used is null && (step.Memory & heededMemory) == 0)
        {
            var cost = step.Cost + quest.Gains[step.Node] + (quest.Tolls.Of(open) >> tollShift);
            beaten.Lower(step.Node, step.First - course.First.Visit[step.Node], step.Second - course.Second.Visit[step.Node], cost,
                quest.Effort != Effort.Rough);
        }
    }

    // Cheap paths go first, so that few are kept which a later one beats.
    [MethodImpl(Hot)]
    private void Compare(Deadline deadline)
    {
        if (waiting[bucket] is not { } batch)
        {
            return;
        }

        var steps = CollectionsMarshal.AsSpan(batch);
        var (count, tolls) = (0, quest.Tolls);
        keys = keys.Length < steps.Length ? new long[2 * steps.Length] : keys;
        for (var at = 0; at < steps.Length && isComplete; at++)
        {
            keys[count] = ((long)steps[at].Cost << 32) + at;
            count += IsBeaten(steps[at]) ? 0 : 1;
        }

        keys.AsSpan(0, count).Sort();
        Kept.Work += 8L * count;
        for (var at = 0; at < count && isComplete; at++)
        {
            ref var step = ref steps[(int)keys[at]];
            var open = tolls.IsEmpty
                ? default
                : tolls.After(tolls.Along(Kept.OpenAt(step.Parent), Kept[step.Parent].Node, step.Node), step.Node);
            if (!IsBeaten(step) && !Kept.Beat(step, open, tolls, heededMemory, tollShift))
            {
                var id = Kept.Add(step, open);
                (leaving[BucketOf(step.Time)] ??= []).Add(id);
                isComplete &= Kept.Count < MostPaths && (id % 256 != 0 || !deadline.HasPassed);
                if (quest.Effort == Effort.Rough)
                {
                    Note(step, open);
                }
                else
                {
                    fresh.Add(id);
                }
            }
        }

        (waiting[bucket], waitingCount) = (null, waitingCount - steps.Length);
        batch.Clear();

        // Only small lists are worth keeping.
        if (batch.Capacity * Buckets <= 4 * MostWaiting)
        {
            spare.Push(batch);
        }
    }

    // False if that makes too little room.
    private bool Purge()
    {
        waitingCount -= isComplete ? waiting.Sum(steps => steps?.RemoveAll(step => IsBeaten(step)) ?? 0) : 0;
        return waitingCount < MostWaiting * 3 / 4;
    }

    // A path may have set this ceiling itself, so a tie does not count.
    [MethodImpl(Inline)]
    private bool IsBeaten(in Trail step) => step.Cost + quest.Gains[step.Node]
        > beaten.Costs[beaten.RowOf(step.First - course.First.Visit[step.Node], step.Second - course.Second.Visit[step.Node]) + step.Node];

    // The promising clients for paths that cost and take at least so much, and how many may be tried before it pays to look again.
    private record struct Lookout(int Cost, int Time, ushort[]? Next, int Count, int Left);
}
