using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>A place in a route, as <see cref="WorkingRoutes{TLanes}.PositionBits"/> describes it, or -1 if there is none.</summary>
internal readonly record struct Offer(int Place, float Price);

/// <summary>Finds a client's cheapest place in plain routes below a limit. Among equals it is the first, at every width.</summary>
internal sealed class Places<TLanes>(SearchSpace space, WorkingRoutes<TLanes> routes, Candidates<TLanes> candidates, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Legs legs = routes.Legs;

    /// <summary>In any route, with the price of its overload.</summary>
    [MethodImpl(Inline)]
    public Offer Anywhere(int client, float limit) => legs.Source switch
    {
        LegSource.Plane => Anywhere<PlaneSpokes<TLanes>>(client, limit),
        LegSource.Globe => Anywhere<GlobeSpokes<TLanes>>(client, limit),
        LegSource.Table => Anywhere<TableSpokes<TLanes>>(client, limit),
        _ => Anywhere<DirectSpokes<TLanes>>(client, limit),
    };

    /// <summary>In a route other than its own that has so much room. The load has no price.</summary>
    [MethodImpl(Inline)]
    public Offer Elsewhere(int client, float limit, float room) => legs.Source switch
    {
        LegSource.Plane => Elsewhere<PlaneSpokes<TLanes>>(client, limit, room),
        LegSource.Globe => Elsewhere<GlobeSpokes<TLanes>>(client, limit, room),
        LegSource.Table => Elsewhere<TableSpokes<TLanes>>(client, limit, room),
        _ => Elsewhere<DirectSpokes<TLanes>>(client, limit, room),
    };

    [MethodImpl(Hot)]
    private Offer Anywhere<TSpokes>(int client, float limit)
        where TSpokes : struct, ISpokes<TSpokes, TLanes> =>
        Cheapest<TSpokes>(client, limit, routes.LeastRoom(space.Demand[client], limit), isElsewhere: false);

    [MethodImpl(Hot)]
    private Offer Elsewhere<TSpokes>(int client, float limit, float room)
        where TSpokes : struct, ISpokes<TSpokes, TLanes> =>
        Cheapest<TSpokes>(client, limit, room, isElsewhere: true);

    [MethodImpl(Inline)]
    private Offer Cheapest<TSpokes>(int client, float limit, float leastRoom, bool isElsewhere)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        var (amount, bulk, chance, blinks) = (space.Demand[client], space.Bulk[client], (int)random.Bits(), candidates.Blinks);
        var (wantsAll, own) = (!isElsewhere && chance >>> 27 == 0, isElsewhere ? routes.RouteOf[client] : -1);
        var spokes = TSpokes.Of(legs, client);
        var (least, places) = (TLanes.All(limit), TLanes.All(-1));
        for (var word = 0; word < candidates.Words; word++)
        {
            var others = isElsewhere && own >> 6 == word ? ~(1UL << own) : ulong.MaxValue;
            for (var bits = candidates.Of(client, word, leastRoom, wantsAll) & others; bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                ref readonly var state = ref routes[route];
                var (block, end, first) = (state.Block, state.Count + 2, route << routes.PositionBits);
                var overload = TLanes.All(isElsewhere ? 0 : (float)routes.LoadPriceChange(state, state.Load + amount, state.Bulk + bulk));
                var (here, beyond) = (TLanes.IntAdd(TLanes.Indices, TLanes.All(first)), TLanes.All(first + end));
                var (before, at, blink) = (TLanes.All(float.PositiveInfinity), 0, (chance += 157) & (Candidates<TLanes>.BlinkOffsets - 1));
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

        var lowest = least.Least;
        return new(TLanes.Select(TLanes.AtMost(least, TLanes.All(lowest)), places, TLanes.All(int.MaxValue)).IntLeast, lowest);
    }
}
