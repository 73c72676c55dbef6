using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Puts removed clients back, each at its cheapest place, overlooking ("blinking at") a few places at random.</summary>
internal sealed class Recreate<TLanes>
    where TLanes : struct, ILanes<TLanes>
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
    private readonly WorkingRoutes<TLanes> routes;
    private readonly NearRoutes near;
    private readonly FastRandom random;
    private readonly InsertionOrder<TLanes> order;
    private readonly int fewInWord;
    private readonly int positionBits;

    // Zeros with a few infinities. A window of it, from a random offset, is added to a route's detours.
    private readonly float[] blinks;

    public Recreate(SearchSpace space, WorkingRoutes<TLanes> routes, NearRoutes near, FastRandom random)
    {
        (this.space, legs, demand, this.routes, this.near, this.random) = (space, routes.Legs, space.Problem.Demand, routes, near, random);
        order = new(space, random);
        fewInWord = (FewRoutes + routes.TouchedBits.Length - 1) / routes.TouchedBits.Length;
        positionBits = int.Log2(routes.Longest + RouteBlock.Margin) + 1;
        blinks = new float[BlinkOffsets + routes.Longest + RouteBlock.Margin];
        for (var blink = 0; blink < blinks.Length * BlinkRate; blink++)
        {
            blinks[random.Below(blinks.Length)] = float.PositiveInfinity;
        }
    }

    /// <summary>False as soon as the move's change would pass the threshold; the caller then rolls back.</summary>
    [MethodImpl(Hot)]
    public bool TryInsertAll(ReadOnlySpan<int> clients, double threshold)
    {
        near.Refresh(clients[0]);
        var ordered = order.Of(clients);
        for (var index = 0; index < ordered.Length; index++)
        {
            // Where a later insertion may save, only the last one can tell that the move is lost.
            var allowed = space.HasShortcuts && index < ordered.Length - 1 ? float.MaxValue : threshold;
            if (!TryInsert(ordered[index], allowed))
            {
                return false;
            }
        }

        return routes.Change <= threshold;
    }

    [MethodImpl(Inline)]
    private bool TryInsert(int client, double threshold)
    {
        var alone = routes.Used < routes.Count ? routes.RoundTrip(client) : double.PositiveInfinity;
        var limit = (float)double.MinNative(threshold - routes.Change, alone + routes.VehicleCost);
        var place = legs.Source switch
        {
            LegSource.Plane => Cheapest<PlaneSpokes<TLanes>>(client, limit),
            LegSource.Globe => Cheapest<GlobeSpokes<TLanes>>(client, limit),
            LegSource.Table => Cheapest<TableSpokes<TLanes>>(client, limit),
            _ => Cheapest<DirectSpokes<TLanes>>(client, limit),
        };
        if (place < 0)
        {
            if (!(routes.ChangeWithOneMoreRoute + alone < threshold))
            {
                return false;
            }

            place = (routes.AnyEmpty() << positionBits) + 1;
        }

        routes.Insert(place >> positionBits, place & ((1 << positionBits) - 1), client);
        return true;
    }

    // The route and position of the cheapest place below a limit, or -1. Among equals it is the first, at every width.
    [MethodImpl(Hot)]
    private int Cheapest<TSpokes>(int client, float limit)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        var (amount, bulk, chance) = (demand[client], space.Bulk[client], (int)random.Bits());
        var leastRoom = TLanes.All(amount - (float.MaxNative(0, limit * OverloadShare) / (float)routes.LoadPenalty));
        var few = chance >>> 27 == 0 ? 64 : fewInWord;
        var spokes = TSpokes.Of(legs, client);
        var (least, places) = (TLanes.All(limit), TLanes.All(-1));
        var nearby = near[client];
        for (var word = 0; word < nearby.Length; word++)
        {
            // Where a word of 64 routes has more than a few with room, only those near the client or in the move are kept.
            var bits = WithRoom(word, leastRoom);
            var allIfFew = (ulong)((long)(BitOperations.PopCount(bits) - 1 - few) >> 63);
            for (bits &= nearby[word] | routes.TouchedBits[word] | allIfFew; bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                ref readonly var state = ref routes[route];
                var (block, end) = (state.Block, state.Count + 2);
                var overload = TLanes.All((float)routes.LoadPriceChange(state, state.Load + amount, state.Bulk + bulk));
                var (here, beyond) = (TLanes.IntAdd(TLanes.Indices, TLanes.All(route << positionBits)), TLanes.All((route << positionBits) + end));
                var (before, at, blink) = (TLanes.All(float.PositiveInfinity), 0, (chance += 157) & (BlinkOffsets - 1));
                do
                {
                    var to = spokes.To(block, at, end, out var back);
                    var price = TLanes.Preceding(before, to) + (back - block.Legs.Load<TLanes>(at));
                    if (routes.HasLengthLimit)
                    {
                        price += routes.LengthPriceChange(state, price);
                    }

                    price += Blocks<TLanes>.At(blinks, blink + at) + overload;
                    var isBetter = TLanes.Less(price, least) & TLanes.IntLess(here, beyond);
                    (least, places) = (TLanes.Select(isBetter, price, least), TLanes.Select(isBetter, here, places));
                    (before, here, at) = (to, TLanes.IntAdd(here, TLanes.All(TLanes.Count)), at + TLanes.Count);
                }
                while (at < end);
            }
        }

        return TLanes.Select(TLanes.AtMost(least, TLanes.All(least.Least)), places, TLanes.All(int.MaxValue)).IntLeast;
    }

    [MethodImpl(Inline)]
    private ulong WithRoom(int word, TLanes leastRoom)
    {
        var (bits, room) = (0UL, routes.Room);
        for (var (at, end) = (0, Math.Min(64, routes.Count - (64 * word))); at < end; at += TLanes.Count)
        {
            bits |= (ulong)TLanes.AtMost(leastRoom, Blocks<TLanes>.At(room, (64 * word) + at)).Bits << at;
        }

        return bits;
    }
}
