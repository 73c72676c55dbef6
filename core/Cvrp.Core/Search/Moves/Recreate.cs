using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Puts removed clients back into plain routes, each at its cheapest place.</summary>
internal sealed class Recreate<TLanes>(SearchSpace space, WorkingRoutes<TLanes> routes, Candidates<TLanes> candidates, FastRandom random)
    : IRecreate
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Legs legs = routes.Legs;
    private readonly InsertionOrder<TLanes> order = new(space, random);

    public Score Score
    {
        [MethodImpl(Hot)]
        get => new(routes.Overloaded + routes.TooLong, 0, routes.Used * routes.VehicleCost, routes.Driven, 0);
    }

    public Absence[]? Absences => null;

    [MethodImpl(Hot)]
    public int Centre(int drawn) => drawn;

    [MethodImpl(Hot)]
    public void Commit() => routes.Commit();

    [MethodImpl(Hot)]
    public void RollBack() => routes.RollBack();

    public ReadOnlySpan<int> Adapt(Cooling cooling, double progress, bool hasPlan) => [];

    [MethodImpl(Hot)]
    public bool TryInsertAll(int centre, ReadOnlySpan<int> removed, double threshold)
    {
        candidates.Refresh(removed[0]);
        var ordered = order.Of(removed);
        for (var index = 0; index < ordered.Length; index++)
        {
            // Where a later insertion may save, only the last one can tell that the move is lost.
            if (!TryInsert(ordered[index], space.HasShortcuts && index < ordered.Length - 1 ? float.MaxValue : threshold))
            {
                return false;
            }
        }

        // Most moves without a change in cost have put everything back where it was.
        return routes.Change is var change && change <= threshold && change != 0;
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

            place = (routes.AnyEmpty() << routes.PositionBits) + 1;
        }

        routes.Insert(place >> routes.PositionBits, place & ((1 << routes.PositionBits) - 1), client);
        return true;
    }

    // The route and position of the cheapest place below a limit, or -1. Among equals it is the first, at every width.
    [MethodImpl(Hot)]
    private int Cheapest<TSpokes>(int client, float limit)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        var (amount, bulk, chance, blinks) = (space.Demand[client], space.Bulk[client], (int)random.Bits(), candidates.Blinks);
        var (leastRoom, wantsAll) = (routes.LeastRoom(amount, limit), chance >>> 27 == 0);
        var spokes = TSpokes.Of(legs, client);
        var (least, places) = (TLanes.All(limit), TLanes.All(-1));
        for (var word = 0; word < candidates.Words; word++)
        {
            for (var bits = candidates.Of(client, word, leastRoom, wantsAll); bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                ref readonly var state = ref routes[route];
                var (block, end, first) = (state.Block, state.Count + 2, route << routes.PositionBits);
                var overload = TLanes.All((float)routes.LoadPriceChange(state, state.Load + amount, state.Bulk + bulk));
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

        return TLanes.Select(TLanes.AtMost(least, TLanes.All(least.Least)), places, TLanes.All(int.MaxValue)).IntLeast;
    }
}
