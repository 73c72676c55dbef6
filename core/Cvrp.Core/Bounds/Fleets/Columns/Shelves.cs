using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>A path from the depot, after its visit to a node. The cost is reduced, and the other numbers are the gauges'.</summary>
internal record struct Trail(int Parent, int Node, int Cost, int Time, int First, int Second, int Memory);

/// <summary>The paths that a labelling has kept, by their last node, laid out for comparing many at once.</summary>
internal sealed class Shelves<TLanes>(int nodes)
    where TLanes : struct, ILanes<TLanes>
{
    // A block holds each number of so many paths side by side.
    private const int Lanes = Width.MostLanes;
    private const int Times = Lanes;
    private const int Firsts = 2 * Lanes;
    private const int Seconds = 3 * Lanes;
    private const int Memories = 4 * Lanes;
    private const int Ids = 5 * Lanes;

    // The least cost in this block and all before it.
    private const int Lowest = 6 * Lanes;
    private const int Block = Lowest + 1;

    private readonly int[][] shelves = [.. Enumerable.Repeat<int[]>([], nodes)];
    private readonly int[] counts = new int[nodes];
    private Trail[] steps = new Trail[1024];
    private Vector256<ulong>[] open = new Vector256<ulong>[1024];

    public int Count { get; private set; }

    /// <summary>Counts the blocks that were compared.</summary>
    public long Work { get; set; }

    public ref readonly Trail this[int id] => ref steps[id];

    public ref readonly Vector256<ulong> OpenAt(int id) => ref open[id];

    public void Clear()
    {
        Count = 0;
        Array.Clear(counts);
    }

    /// <summary>The clients from a path's last back to its first.</summary>
    public List<int> Back(int id)
    {
        List<int> clients = [];
        for (; id > 0; id = steps[id].Parent)
        {
            clients.Add(steps[id].Node);
        }

        return clients;
    }

    [MethodImpl(Hot)]
    public int Add(in Trail step, in Vector256<ulong> triples)
    {
        if (Count == steps.Length)
        {
            Array.Resize(ref steps, 2 * Count);
            Array.Resize(ref open, 2 * Count);
        }

        (steps[Count], open[Count]) = (step, triples);
        Put(Count);
        return Count++;
    }

    /// <summary>
    /// Whether a kept path can go wherever this one can, for no more. That is sure only if all of the memory is heeded, and the
    /// tolls are not shifted down.
    /// </summary>
    [MethodImpl(Hot)]
    public bool Beat(in Trail step, in Vector256<ulong> triples, Tolls tolls, int heededMemory, int tollShift)
    {
        var shelf = shelves[step.Node];
        var (cost, time, first, second) =
            (TLanes.All(step.Cost + 1), TLanes.All(step.Time + 1), TLanes.All(step.First + 1), TLanes.All(step.Second + 1));
        var unknown = TLanes.All(heededMemory & ~step.Memory);
        for (var start = (counts[step.Node] - 1) & -TLanes.Count; start >= 0; start -= TLanes.Count, Work++)
        {
            var at = PlaceOf(start);
            if (shelf[at - (start & (Lanes - 1)) + Lowest] > step.Cost)
            {
                return false;
            }

            for (var bits = Within(shelf, at, cost, time, first, second, unknown); bits != 0; bits &= bits - 1)
            {
                var lane = at + BitOperations.TrailingZeroCount(bits);
                if (tolls.IsEmpty
                    || shelf[lane] + (tolls.Of(Vector256.AndNot(open[shelf[lane + Ids]], triples)) >> tollShift) <= step.Cost)
                {
                    return true;
                }

                Work++;
            }
        }

        return false;
    }

    /// <summary>Puts the cheapest paths first, which <see cref="Cheapest"/> needs.</summary>
    [MethodImpl(Hot)]
    public void Sort()
    {
        var keys = new long[counts.Max()];
        for (var node = 1; node < counts.Length; node++)
        {
            var own = keys.AsSpan(0, counts[node]);
            for (var at = 0; at < own.Length; at++)
            {
                own[at] = ((long)shelves[node][PlaceOf(at)] << 32) + shelves[node][PlaceOf(at) + Ids];
            }

            own.Sort();
            counts[node] = 0;
            foreach (var key in own)
            {
                Put((int)key);
            }
        }
    }

    /// <summary>
    /// The least cost, with the tolls of the triples that both have open, of a path that is within each number of the room and shares
    /// nothing with its memory. The id is -1 if none costs less than the room.
    /// </summary>
    [MethodImpl(Hot)]
    public (int Id, int Cost) Cheapest(in Trail room, in Vector256<ulong> triples, Tolls tolls, bool takesAny)
    {
        var (shelf, best) = (shelves[room.Node], (Id: -1, room.Cost));
        var (time, first, second, memory) =
            (TLanes.All(room.Time + 1), TLanes.All(room.First + 1), TLanes.All(room.Second + 1), TLanes.All(room.Memory));
        for (var start = 0; start < counts[room.Node] && PlaceOf(start) is var at && shelf[at] < best.Cost; start += TLanes.Count, Work++)
        {
            for (var bits = Within(shelf, at, TLanes.All(best.Cost), time, first, second, memory); bits != 0; bits &= bits - 1)
            {
                var lane = at + BitOperations.TrailingZeroCount(bits);
                var cost = shelf[lane] + tolls.Of(open[shelf[lane + Ids]] & triples);
                best = cost < best.Cost ? (shelf[lane + Ids], cost) : best;
                if (best.Id >= 0 && (takesAny || cost == shelf[lane]))
                {
                    return best;
                }
            }
        }

        return best;
    }

    [MethodImpl(Inline)]
    private static int PlaceOf(int index) => ((int)((uint)index / Lanes) * Block) + (index & (Lanes - 1));

    [MethodImpl(Inline)]
    private static uint Within(int[] shelf, int at, TLanes cost, TLanes time, TLanes first, TLanes second, TLanes barred) =>
        TLanes.IntLess(Blocks<TLanes>.At(shelf, at), cost).Bits & TLanes.IntLess(Blocks<TLanes>.At(shelf, at + Times), time).Bits
        & TLanes.IntLess(Blocks<TLanes>.At(shelf, at + Firsts), first).Bits
        & TLanes.IntLess(Blocks<TLanes>.At(shelf, at + Seconds), second).Bits
        & TLanes.IntEquals(Blocks<TLanes>.At(shelf, at + Memories) & barred, default).Bits;

    [MethodImpl(Inline)]
    private void Put(int id)
    {
        ref var step = ref steps[id];
        var (at, lane) = (PlaceOf(counts[step.Node]), counts[step.Node]++ & (Lanes - 1));
        if (lane == 0)
        {
            if (at == shelves[step.Node].Length)
            {
                Array.Resize(ref shelves[step.Node], Math.Max(Block, 2 * at));
            }

            shelves[step.Node].AsSpan(at, Lanes).Fill(int.MaxValue);
            shelves[step.Node][at + Lowest] = at == 0 ? int.MaxValue : shelves[step.Node][at - Block + Lowest];
        }

        var shelf = shelves[step.Node];
        shelf[at - lane + Lowest] = Math.Min(shelf[at - lane + Lowest], step.Cost);
        (shelf[at], shelf[at + Times], shelf[at + Firsts], shelf[at + Seconds]) = (step.Cost, step.Time, step.First, step.Second);
        (shelf[at + Memories], shelf[at + Ids]) = (step.Memory, id);
    }
}
