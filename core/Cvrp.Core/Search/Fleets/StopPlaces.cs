using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Where to insert a node, and for a shipment or a new trip a second one. Both go before positions of the route as it is.
/// </summary>
/// <param name="Price">What that adds.</param>
/// <param name="Route">-1 if there is no place.</param>
/// <param name="Position">For the first node.</param>
/// <param name="Node">The first node.</param>
/// <param name="LaterPosition">For the second.</param>
/// <param name="LaterNode">-1 if there is none.</param>
internal readonly record struct Place(
    float Price, int Route = -1, int Position = 0, int Node = 0, int LaterPosition = 0, int LaterNode = -1);

/// <summary>Finds the cheapest place for one stop under rules. The rows test a register's worth of places at once.</summary>
internal sealed class StopPlaces<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, Candidates<TLanes> candidates, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly RowLayout rows = space.Fleet!.Rows;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;

    // Where each insertion is judged: every place of the scanned routes with its price, which is infinite where it is ruled out.
    private float[] prices = new float[1024];
    private int[] places = new int[1024];
    private int count;

    [MethodImpl(Inline)]
    public Place Cheapest<TSpokes>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes> =>
        fleet.IsUsual ? Scan<TSpokes, UsualRules>(client, limit, wantsAll) : CheapestUnderAnyRules<TSpokes>(client, limit, wantsAll);

    [MethodImpl(Hot)]
    private Place CheapestUnderAnyRules<TSpokes>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        // A shipment's end goes alone only if its goods are aboard, and the rows do not see how long they stay.
        var isJudged = fleet.IsIntricate || rules.Errands[client].Cargo == Cargo.ShipmentEnd;
        var place = Scan<TSpokes, AnyRules>(client, limit, wantsAll);
        for (var judged = 1; isJudged && place.Route >= 0 && !ruled.AdmitsWith(place.Route, place.Position, client); judged++)
        {
            prices[places.AsSpan(0, count).IndexOf((place.Route << routes.PositionBits) + place.Position)] = float.PositiveInfinity;
            var (least, where) = (TLanes.All(limit), TLanes.All(-1));
            for (var at = 0; at < count && judged < Tuning.MostJudged; at += TLanes.Count)
            {
                Keep(Blocks<TLanes>.At(prices, at), Blocks<TLanes>.At(places, at), ref least, ref where);
            }

            place = FirstOfLeast(least, where, client);
        }

        return place;
    }

    [MethodImpl(Inline)]
    private static void Keep(TLanes price, TLanes here, ref TLanes least, ref TLanes where)
    {
        var isBetter = TLanes.Less(price, least);
        (least, where) = (TLanes.Select(isBetter, price, least), TLanes.Select(isBetter, here, where));
    }

    // Among equals it is the first, at every width.
    [MethodImpl(Inline)]
    private Place FirstOfLeast(TLanes least, TLanes where, int client)
    {
        var price = least.Least;
        var place = TLanes.Select(TLanes.AtMost(least, TLanes.All(price)), where, TLanes.All(int.MaxValue)).IntLeast;
        return new(price, place >> routes.PositionBits, place & ((1 << routes.PositionBits) - 1), client);
    }

    // The rules that hold or fail for a route as a whole.
    [MethodImpl(Inline)]
    private bool Admits<TRules>(int route, Kind kind, int client, Errand errand)
        where TRules : struct, IRuleRange
    {
        var totals = routes[route].Block.Row(rows.Totals);
        for (var capacity = 1; capacity < rules.Capacities; capacity++)
        {
            if (totals[Total.Room + capacity] < rules.Delivery[(client * rules.Capacities) + capacity])
            {
                return false;
            }
        }

        return rules.Allows(kind, client) && totals.Int(Total.Stops) < kind.MaxStops
            && (TRules.IsUsual || errand.Cargo != Cargo.ShipmentEnd || routes.RouteOf[errand.Partner] == route);
    }

    [MethodImpl(Hot)]
    private Place Scan<TSpokes, TRules>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
        where TRules : struct, IRuleRange
    {
        var (errand, amount, demand, bulk) =
            (rules.Errands[client], rules.Delivery[client * rules.Capacities], space.Demand[client], space.Bulk[client]);
        var (leastRoom, chance) = (fleet.PricesOverload ? routes.LeastRoom(amount, limit) : amount, (int)random.Bits());
        var (least, where, lengths) = (TLanes.All(limit), TLanes.All(-1), TSpokes.Of(fleet.Legs, client));
        count = 0;
        for (var word = 0; word < candidates.Words; word++)
        {
            for (var bits = candidates.Of(client, word, leastRoom, wantsAll); bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                ref readonly var state = ref routes[route];
                var (block, kind, end) = (state.Block, fleet.Kinds[state.Kind], state.Count + 2);
                if (!Admits<TRules>(route, kind.Exact, client, errand))
                {
                    continue;
                }

                var (first, beyond) = TRules.IsUsual ? (1, end) : OpenPositions(block, end, kind.Exact, client);
                var surcharge = TLanes.All((float)(routes.LoadPriceChange(state, state.Load + demand, state.Bulk + bulk)
                    + (errand.Home >= 0 && errand.Home != state.Kind ? rules.MoveCost : 0)));
                var (before, timeBefore, blink) =
                    (default(TLanes), default(TLanes), (chance += 157) & (Candidates<TLanes>.BlinkOffsets - 1));
                lengths = TRules.IsUsual ? lengths : TSpokes.Of(kind.Legs, client);
                for (var at = 0; at < end; at += TLanes.Count)
                {
                    var here = TLanes.IntAdd(TLanes.Indices, TLanes.All(at));
                    var to = lengths.To(block, at, end, out var back);
                    var (timeTo, timeBack) = (to, back);
                    if (!TRules.IsUsual && kind.Times is not null)
                    {
                        timeTo = Times<TSpokes>(kind.Times, client, block, at, end, out timeBack);
                    }

                    var (there, timeThere) = (TLanes.Preceding(before, to), TLanes.Preceding(timeBefore, timeTo) * TLanes.All(kind.Pace));
                    (before, timeBefore, timeBack) = (to, timeTo, timeBack * TLanes.All(kind.Pace));
                    if (!TRules.IsUsual && (kind.Exact.Start | kind.Exact.End) < 0)
                    {
                        var hasStart = TLanes.IntLess(TLanes.All(kind.Exact.Start < 0 ? 1 : 0), here);
                        var hasEnd = TLanes.IntLess(here, TLanes.All(kind.Exact.End < 0 ? end - 1 : end));
                        (there, timeThere, back, timeBack) = (there & hasStart, timeThere & hasStart, back & hasEnd, timeBack & hasEnd);
                    }

                    var detour = there + (back - block.Legs.Load<TLanes>(at));
                    var delay = timeThere + (timeBack - block.Row(rows.Travel).Load<TLanes>(at));
                    var price = (detour * TLanes.All(kind.DistanceCost)) + (delay * TLanes.All(kind.DrivingCost))
                        + (Blocks<TLanes>.At(candidates.Blinks, blink + at) + surcharge);
                    var fits = TLanes.IntLess(TLanes.All(first - 1), here) & TLanes.IntLess(here, TLanes.All(beyond));
                    if (!TRules.IsUsual && kind.HasLimits)
                    {
                        fits &= IsWithinLimits(block.Row(rows.Totals), kind.Exact, errand, detour, delay);
                    }

                    if (!TRules.IsUsual && rows.RoomBefore >= 0)
                    {
                        fits &= HasRoom(block, at, client, errand.Cargo);
                    }

                    if (fleet.IsTimed)
                    {
                        fits &= IsOnTime<TRules>(block, at, kind, client, timeThere, timeBack, ref price);
                    }

                    price = TLanes.Select(fits, price, TLanes.All(float.PositiveInfinity));
                    here = TLanes.IntAdd(here, TLanes.All(route << routes.PositionBits));
                    Keep(price, here, ref least, ref where);
                    if (!TRules.IsUsual)
                    {
                        Blocks<TLanes>.Put(prices, count, price);
                        Blocks<TLanes>.Put(places, count, here);
                        count += TLanes.Count;
                    }
                }
            }
        }

        return FirstOfLeast(least, where, client);
    }

    // A call of its own, because the compiler inlines only so much into one kernel.
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static TLanes Times<TSpokes>(Legs times, int client, RouteBlock block, int at, int end, out TLanes back)
        where TSpokes : struct, ISpokes<TSpokes, TLanes> => TSpokes.Of(times, client).To(block, at, end, out back);

    // What a vehicle has begun closes its first positions, and goods that are aboard or not decide between its trips.
    [MethodImpl(Inline)]
    private (int First, int Beyond) OpenPositions(RouteBlock block, int end, Kind kind, int client)
    {
        if (count + end + Width.MostLanes > prices.Length)
        {
            Array.Resize(ref prices, 2 * (count + end + Width.MostLanes));
            Array.Resize(ref places, prices.Length);
        }

        var (first, nextTrip) = (kind.NotBefore.Length + 1, block.Row(rows.Totals).Int(Total.TripEnd) + 1);
        return kind.Aboard is not { } aboard || (rules.Errands[client].Cargo & Cargo.Delivery) == 0 ? (first, end)
            : aboard.Contains(client) ? (first, nextTrip)
            : (Math.Max(first, nextTrip), end);
    }

    [MethodImpl(Inline)]
    private TLanes IsWithinLimits(Cells totals, Kind kind, Errand errand, TLanes detour, TLanes delay)
    {
        var length = (float)(rules.Instance.Fleet.ServiceTime + (kind.IsTimeDistance ? errand.Service : 0));
        return TLanes.AtMost(detour, TLanes.All(float.MinNative(totals[Total.DistanceLeft], totals[Total.LengthLeft] - length)))
            & TLanes.AtMost(delay, TLanes.All(totals[Total.DrivingLeft]));
    }

    [MethodImpl(Inline)]
    private TLanes HasRoom(RouteBlock block, int at, int client, Cargo cargo)
    {
        var fits = TLanes.All(-1);
        for (var capacity = 0; capacity < rules.Capacities; capacity++)
        {
            var index = (client * rules.Capacities) + capacity;
            if ((cargo & Cargo.Delivery) != 0)
            {
                fits &= TLanes.AtMost(TLanes.All((float)rules.Delivery[index]), block.Row(rows.RoomBefore + capacity).Load<TLanes>(at));
            }

            if ((cargo & Cargo.Backhaul) != 0)
            {
                fits &= TLanes.AtMost(TLanes.All((float)rules.Pickup[index]), block.Row(rows.RoomAfter + capacity).Load<TLanes>(at));
            }
        }

        return fits;
    }

    // Also adds what a longer day costs.
    [MethodImpl(Inline)]
    private TLanes IsOnTime<TRules>(RouteBlock block, int at, QuickKind kind, int client, TLanes there, TLanes back, ref TLanes price)
        where TRules : struct, IRuleRange
    {
        ref readonly var timing = ref fleet.Timings[client];
        var (ready, due, fits) = (block.Row(rows.Ready).Load<TLanes>(at), block.Row(rows.Due).Load<TLanes>(at), TLanes.All(-1));
        if (!TRules.IsUsual && rows.TripBusy >= 0)
        {
            ready = TLanes.Max(ready, TLanes.All(timing.Release) + block.Row(rows.TripBusy).Load<TLanes>(at));
            fits = TLanes.AtMost(TLanes.All(timing.Release), block.Row(rows.TripLatest).Load<TLanes>(at));
        }

        var (arrival, opens) = (ready + there, TLanes.All(timing.Opens));
        for (var next = 2; !TRules.IsUsual && timing.Windows is { } windows && next < windows.Length; next += 2)
        {
            opens = TLanes.Select(TLanes.Less(TLanes.All(windows[next - 1]), arrival), TLanes.All(windows[next]), opens);
        }

        var (start, onward) = (TLanes.Max(arrival, opens), back + TLanes.All(timing.Work + kind.ExtraService));
        fits &= TLanes.AtMost(start, TLanes.All(timing.Closes)) & TLanes.AtMost(start + onward, due);
        if (rows.Busy < 0)
        {
            return fits;
        }

        var (totals, busy) = (block.Row(rows.Totals), block.Row(rows.Busy).Load<TLanes>(at));
        var rest = TLanes.All(totals[Total.Busy]) - busy - block.Row(rows.Travel).Load<TLanes>(at);
        var leaving =
            TLanes.Min(block.Row(rows.Latest).Load<TLanes>(at), TLanes.Min(TLanes.All(timing.Closes), due - onward) - (busy + there));
        var ending = TLanes.Max(start + onward + rest, block.Row(rows.Finish).Load<TLanes>(at));
        var (day, old) = (TLanes.Max(busy + there + onward + rest + TLanes.All(kind.Resting), ending - leaving),
            TLanes.All(totals[Total.RoughDuration]));
        price += (day - old) * TLanes.All(kind.TimeCost);
        if (!TRules.IsUsual && rules.Balance > 0)
        {
            var (shortest, longest) = (TLanes.All(ruled.Days.Shortest), TLanes.All(ruled.Days.Longest));
            price += TLanes.All((float)ruled.Balance)
                * (TLanes.Max(day, longest) - TLanes.Max(old, longest) - TLanes.Min(day, shortest) + TLanes.Min(old, shortest));
        }

        return fits & TLanes.AtMost(day, TLanes.All(kind.MaxDuration));
    }
}
