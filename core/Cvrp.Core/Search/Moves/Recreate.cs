using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Search;

/// <summary>Puts removed clients back, each at its cheapest place, overlooking ("blinking at") a few places at random.</summary>
internal sealed unsafe class Recreate
{
    private const double BlinkRate = 0.01;
    private const int BlinkOffsets = 2048;

    // While at most so many routes have room, all are scanned; otherwise only near ones, but for one insertion in 32.
    private const int FewRoutes = 4;

    // A route is scanned only if its overload would take at most this share of what the move may still cost.
    private const float OverloadShare = 0.5f;

    private readonly SearchSpace space;
    private readonly Legs legs;
    private readonly long[] demand;
    private readonly WorkingRoutes routes;
    private readonly NearRoutes near;
    private readonly FastRandom random;
    private readonly InsertionOrder order;
    private readonly float vehicleCost;
    private readonly int fewInWord;
    private readonly int[] candidates;

    // Zeros with a few infinities. A window of it, from a random offset, is added to a route's detours.
    private readonly float[] blinks;

    public Recreate(SearchSpace space, WorkingRoutes routes, NearRoutes near, FastRandom random)
    {
        (this.space, legs, demand, this.routes, this.near, this.random) = (space, space.Legs, space.Problem.Demand, routes, near, random);
        order = new(space, random);
        vehicleCost = (float)space.Problem.Instance.Fleet.VehicleCost;
        fewInWord = (FewRoutes + routes.TouchedBits.Length - 1) / routes.TouchedBits.Length;
        candidates = new int[routes.Count];
        blinks = new float[BlinkOffsets + routes.Longest + RouteBlock.Margin];
        for (var blink = 0; blink < blinks.Length * BlinkRate; blink++)
        {
            blinks[random.Below(blinks.Length)] = float.PositiveInfinity;
        }
    }

    /// <summary>False as soon as the move's change would pass the threshold; the caller then rolls back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsertAll(ReadOnlySpan<int> clients, double threshold)
    {
        near.Refresh(clients[0]);
        fixed (float* room = routes.Room, blinkCells = blinks)
        {
            var ordered = order.Of(clients);
            for (var index = 0; index < ordered.Length; index++)
            {
                // Where a later insertion may save, only the last one can tell that the move is lost.
                var budget = space.HasShortcuts && index < ordered.Length - 1 ? float.MaxValue : (float)(threshold - routes.Change);
                if (!TryInsert(ordered[index], budget, room, blinkCells))
                {
                    return false;
                }
            }
        }

        return routes.Change <= threshold;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryInsert(int client, float budget, float* room, float* blinkCells)
    {
        var alone = routes.Used < routes.Count ? space.RoundTrip[client] + vehicleCost : float.PositiveInfinity;
        var (amount, bulk) = (demand[client], space.Bulk[client]);
        var (least, bestRoute, bestLeg) = (float.MinNative(budget, alone), -1, 0);
        var chance = (int)random.Bits();
        var leastRoom = amount - (float.MaxNative(0, least * OverloadShare) / (float)routes.LoadPenalty);
        foreach (var route in Candidates(client, room, leastRoom, chance >>> 27 == 0 ? 64 : fewInWord))
        {
            ref readonly var state = ref routes[route];
            chance += 157;
            var price = legs.LeastDetour(state.Block, state.Count, client, blinkCells + (chance & (BlinkOffsets - 1)), out var leg);
            if (routes.HasLengthLimit)
            {
                price += (float)(routes.LengthPrice(state.Cost + price, state.Count + 1) - routes.LengthPrice(state.Cost, state.Count));
            }

            price += (float)routes.LoadPriceChange(state, state.Load + amount, state.Bulk + bulk);

            // Which route is cheapest cannot be predicted, so a mask chooses instead of a branch.
            var better = price < least ? -1 : 0;
            bestRoute ^= (bestRoute ^ route) & better;
            bestLeg ^= (bestLeg ^ leg) & better;
            least = float.MinNative(price, least);
        }

        if (bestRoute < 0 && !(alone < budget))
        {
            return false;
        }

        routes.Insert(bestRoute < 0 ? routes.FirstEmpty() : bestRoute, bestLeg, client);
        return true;
    }

    // Where a word of 64 routes has more than a few with room, only those near the client or in the move are kept.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Candidates(int client, float* room, float leastRoom, int few)
    {
        var (count, lows) = (0, Vector512.Create(leastRoom));
        var nearby = near[client];
        for (var word = 0; word < nearby.Length; word++, room += 64)
        {
            var bits = AtLeast(room, lows) | (AtLeast(room + 16, lows) << 16)
                | (AtLeast(room + 32, lows) << 32) | (AtLeast(room + 48, lows) << 48);
            var allIfFew = (ulong)((long)(BitOperations.PopCount(bits) - 1 - few) >> 63);
            for (bits &= nearby[word] | routes.TouchedBits[word] | allIfFew; bits != 0; bits &= bits - 1)
            {
                candidates[count++] = (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return candidates.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AtLeast(float* values, Vector512<float> lows) =>
        Vector512.GreaterThanOrEqual(Vector512.Load(values), lows).ExtractMostSignificantBits();
}
