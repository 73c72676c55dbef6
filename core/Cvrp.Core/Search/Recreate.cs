using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Search;

/// <summary>Puts removed clients back, each at its cheapest place, overlooking ("blinking at") a few places at random.</summary>
internal sealed unsafe class Recreate
{
    private const int BlinkOffsets = 2048;

    private readonly SearchSpace space;
    private readonly Legs legs;
    private readonly long[] demand;
    private readonly WorkingRoutes routes;
    private readonly FastRandom random;
    private readonly float vehicleCost;

    // Zeros with a few infinities. A window of it, from a random offset, is added to a route's detours.
    private readonly float[] blinks;
    private readonly int[] keys = new int[Ruin.MostRemoved];
    private readonly int[] ordered = new int[Ruin.MostRemoved];
    private readonly float openRate = (float)Tune.Get("open", 1);
    private readonly int fewest = (int)Tune.Get("few", 4);
    private readonly int full = (int)(256 * Tune.Get("full", 0.03));
    private readonly int nearCount;
    private readonly byte[] near;
    private byte stamp;
    private readonly bool soft = Tune.Get("soft", 1) > 0;
    private readonly int wRandom = (int)Tune.Get("wr", 4);
    private readonly int wDemand = (int)Tune.Get("wd", 4);
    private readonly int wFar = (int)Tune.Get("wf", 2);
    private readonly int wClose = (int)Tune.Get("wc", 1);

    public Recreate(SearchSpace space, WorkingRoutes routes, int clients, FastRandom random)
    {
        (this.space, legs, demand, this.routes, this.random) = (space, space.Legs, space.Problem.Demand, routes, random);
        vehicleCost = (float)space.Problem.Instance.Fleet.VehicleCost;
        blinks = new float[BlinkOffsets + clients + RouteBlock.Margin];
        near = new byte[1 + routes.Room.Length];
        nearCount = Math.Min(space.Neighbours.Count, (int)Tune.Get("near", 20));
        var rate = Tune.Get("blink", 0.01);
        for (var blink = 0; blink < blinks.Length * rate; blink++)
        {
            blinks[random.Below(blinks.Length)] = float.PositiveInfinity;
        }
    }

    public long Scans { get; private set; }

    public long Inserts { get; private set; }

    /// <summary>False as soon as the move's change would pass the threshold; the caller then rolls back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsertAll(ReadOnlySpan<int> clients, double threshold)
    {
        Order(clients);
        fixed (float* room = routes.Room, blinkCells = blinks)
        {
            for (var index = 0; index < clients.Length; index++)
            {
                if (!TryInsert(ordered[index], (float)(threshold - routes.Change), room, blinkCells))
                {
                    return false;
                }
            }
        }

        return routes.Change <= threshold;
    }

    // At random, by falling demand, from far to near, or from near to far. Counting smaller keys sorts without branches.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Order(ReadOnlySpan<int> clients)
    {
        var rule = random.Below(wRandom + wDemand + wFar + wClose);
        Array.Fill(keys, int.MaxValue);
        for (var index = 0; index < clients.Length; index++)
        {
            var key = rule < wRandom ? (int)(random.Bits() >> 34)
                : rule < wRandom + wDemand ? -BitConverter.SingleToInt32Bits(demand[clients[index]]) + (random.Below(32) << 6)
                : rule < wRandom + wDemand + wFar ? -BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]])
                : BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]]);
            keys[index] = (key & -64) | index;
        }

        var (low, middle, high) = (Vector512.Create(keys, 0), Vector512.Create(keys, 16), Vector512.Create(keys, 32));
        for (var index = 0; index < clients.Length; index++)
        {
            var key = Vector512.Create(keys[index]);
            ordered[CountBelow(low, key) + CountBelow(middle, key) + CountBelow(high, key)] = clients[index];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int CountBelow(Vector512<int> keys, Vector512<int> key) => BitOperations.PopCount(Vector512.LessThan(keys, key).ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryInsert(int client, float budget, float* room, float* blinkCells)
    {
        Inserts++;
        var (amount, penalty) = ((float)demand[client], (float)routes.LoadPenalty);
        var (least, bestRoute, bestLeg) = (budget, -1, 0);
        var offset = (int)random.Bits();
        var (marked, seen) = (false, 0);
        var few = (offset >>> 24) < full ? 100000 : fewest;

        // First the routes with room, then those whose overload alone costs less than the best place so far.
        var (low, high) = (amount, float.PositiveInfinity);
        for (var pass = 0; pass < 2; pass++)
        {
            for (var first = 0; first < routes.Count; first += 64)
            {
                var candidates = Between(room + first, low, high);
                if (!marked && (seen += BitOperations.PopCount(candidates)) * (routes.Count - (pass > 0 ? 0 : 0)) > few * Math.Min(routes.Count, first + 64))
                {
                    MarkNear(client);
                    marked = true;
                }

                if (marked)
                {
                    candidates &= Vector512.Equals(Vector512.LoadUnsafe(ref near[1 + first]), Vector512.Create(stamp)).ExtractMostSignificantBits();
                }

                for (; candidates != 0; candidates &= candidates - 1)
                {
                    Scans++;
                    var route = first + BitOperations.TrailingZeroCount(candidates);
                    ref readonly var state = ref routes[route];
                    offset += 157;
                    var price = legs.LeastDetour(state.Block, state.Count, client, blinkCells + (offset & (BlinkOffsets - 1)), out var leg);
                    if (routes.HasLengthLimit)
                    {
                        price += (float)(routes.LengthPrice(state.Cost + price, state.Count + 1) - routes.LengthPrice(state.Cost, state.Count));
                    }

                    price += penalty * float.MaxNative(0, amount - room[route]);
                    var better = price < least ? -1 : 0;
                    bestRoute ^= (bestRoute ^ route) & better;
                    bestLeg ^= (bestLeg ^ leg) & better;
                    least = float.MinNative(price, least);
                }
            }

            if (!soft)
            {
                break;
            }

            least = float.MinNative(least, budget);
            (low, high) = (amount - (float.MinNative(least, space.RoundTrip[client] + vehicleCost + (routes.Used < routes.Count ? 0 : budget)) / penalty), amount);
        }

        var alone = space.RoundTrip[client] + vehicleCost;
        if (alone < least && routes.Used < routes.Count && (bestRoute < 0 || random.Unit() < openRate))
        {
            (bestRoute, bestLeg) = (routes.FirstEmpty(), 0);
        }

        if (bestRoute >= 0)
        {
            routes.Insert(bestRoute, bestLeg, client);
        }

        return bestRoute >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkNear(int client)
    {
        var mark = ++stamp;
        fixed (byte* marks = &near[1])
        fixed (int* routeOf = routes.RouteOf)
        {
            foreach (var neighbour in space.Neighbours[client][..nearCount])
            {
                marks[routeOf[neighbour]] = mark;
            }

            foreach (var route in routes.Touched)
            {
                marks[route] = mark;
            }
        }
    }

    /// <summary>One bit for each of 64 values: whether low ≤ value &lt; high.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Between(float* values, float low, float high)
    {
        var (lows, highs) = (Vector512.Create(low), Vector512.Create(high));
        return Bits(values, lows, highs) | (Bits(values + 16, lows, highs) << 16) | (Bits(values + 32, lows, highs) << 32) | (Bits(values + 48, lows, highs) << 48);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Bits(float* values, Vector512<float> lows, Vector512<float> highs) =>
            (Vector512.GreaterThanOrEqual(Vector512.Load(values), lows) & Vector512.LessThan(Vector512.Load(values), highs)).ExtractMostSignificantBits();
    }
}
