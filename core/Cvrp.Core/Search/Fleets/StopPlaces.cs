using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Where to insert a node, and for a shipment or a new trip a second one. Both go before positions of the route as it is.</summary>
/// <param name="Price">What that adds.</param>
/// <param name="Route">-1 if there is no place.</param>
/// <param name="Position">For the first node.</param>
/// <param name="Node">The first node.</param>
/// <param name="LaterPosition">For the second.</param>
/// <param name="LaterNode">-1 if there is none.</param>
internal readonly record struct Place(float Price, int Route = -1, int Position = 0, int Node = 0, int LaterPosition = 0, int LaterNode = -1);

/// <summary>Finds the cheapest place for one stop under rules. The rows test a register's worth of places at once.</summary>
internal sealed class StopPlaces<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, Candidates<TLanes> candidates, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly RowLayout rows = space.Fleet!.Rows;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;

    // Every place of the scanned routes with its price, which is infinite where it is ruled out.
    private float[] prices = new float[1024];
    private int[] places = new int[1024];
    private int count;

    [MethodImpl(Hot)]
    public Place Cheapest<TSpokes>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        var (errand, amount) = (rules.Errands[client], rules.Delivery[client * rules.Capacities]);
        var leastRoom = fleet.PricesOverload ? routes.LeastRoom(amount, limit) : amount;
        count = 0;
        for (var word = 0; word < candidates.Words; word++)
        {
            for (var bits = candidates.Of(client, word, leastRoom, wantsAll); bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                if (Admits(route, client, errand))
                {
                    Scan<TSpokes>(route, client, errand);
                }
            }
        }

        // A shipment's end goes alone only if its goods are aboard, and the rows do not see how long they stay.
        for (var judged = 0; judged < Tuning.MostJudged; judged++)
        {
            var least = TLanes.All(limit);
            for (var at = 0; at < count; at += TLanes.Count)
            {
                least = TLanes.Min(Blocks<TLanes>.At(prices, at), least);
            }

            if (least.Least is var price && !(price < limit))
            {
                break;
            }

            var index = IndexOf(price);
            var (route, position) = (places[index] >> routes.PositionBits, places[index] & ((1 << routes.PositionBits) - 1));
            if (!(fleet.IsIntricate || errand.Cargo == Cargo.ShipmentEnd) || ruled.AdmitsWith(route, position, client))
            {
                return new(price, route, position, client);
            }

            prices[index] = float.PositiveInfinity;
        }

        return new(limit);
    }

    [MethodImpl(Inline)]
    private int IndexOf(float price)
    {
        for (var at = 0; ; at += TLanes.Count)
        {
            if (TLanes.AtMost(Blocks<TLanes>.At(prices, at), TLanes.All(price)).Bits is not 0 and var bits)
            {
                return at + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    // The rules that hold or fail for a route as a whole.
    [MethodImpl(Inline)]
    private bool Admits(int route, int client, Errand errand)
    {
        ref readonly var state = ref routes[route];
        var (kind, totals) = (rules.Kinds[state.Kind], state.Block.Row(rows.Totals));
        for (var capacity = 1; capacity < rules.Capacities; capacity++)
        {
            if (totals[Total.Room + capacity] < rules.Delivery[(client * rules.Capacities) + capacity])
            {
                return false;
            }
        }

        return rules.Allows(kind, client) && totals.Int(Total.Stops) < kind.MaxStops
            && (errand.Cargo != Cargo.ShipmentEnd || routes.RouteOf[errand.Partner] == route);
    }

    [MethodImpl(Hot)]
    private void Scan<TSpokes>(int route, int client, Errand errand)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        ref readonly var state = ref routes[route];
        var (block, kind, blinks) = (state.Block, fleet.Kinds[state.Kind], candidates.Blinks);
        var (totals, first, end) = (block.Row(rows.Totals), kind.Exact.NotBefore.Length + 1, state.Count + 2);
        var beyond = end;
        if (kind.Exact.Aboard is { } aboard && errand.Cargo.HasFlag(Cargo.Delivery))
        {
            (first, beyond) = aboard.Contains(client) ? (first, totals.Int(Total.TripEnd) + 1) : (Math.Max(first, totals.Int(Total.TripEnd) + 1), end);
        }

        if (count + end + Width.MostLanes > prices.Length)
        {
            Array.Resize(ref prices, 2 * (count + end + Width.MostLanes));
            Array.Resize(ref places, prices.Length);
        }

        var surcharge = routes.LoadPriceChange(state, state.Load + space.Demand[client], state.Bulk + space.Bulk[client])
            + (errand.Home >= 0 && errand.Home != state.Kind ? rules.MoveCost : 0);
        var (lengths, times) = (TSpokes.Of(kind.Legs, client), TSpokes.Of(kind.Times ?? kind.Legs, client));
        var (before, timeBefore, blink) = (default(TLanes), default(TLanes), random.Below(Candidates<TLanes>.BlinkOffsets));
        for (var at = 0; at < end; at += TLanes.Count, count += TLanes.Count)
        {
            var here = TLanes.IntAdd(TLanes.Indices, TLanes.All(at));
            var to = lengths.To(block, at, end, out var back);
            var (timeTo, timeBack) = (to, back);
            if (kind.Times is not null)
            {
                timeTo = times.To(block, at, end, out timeBack);
            }

            var (there, timeThere) = (TLanes.Preceding(before, to), TLanes.Preceding(timeBefore, timeTo) * TLanes.All(kind.Pace));
            (before, timeBefore, timeBack) = (to, timeTo, timeBack * TLanes.All(kind.Pace));
            if ((kind.Exact.Start | kind.Exact.End) < 0)
            {
                var hasStart = TLanes.IntLess(TLanes.All(kind.Exact.Start < 0 ? 1 : 0), here);
                var hasEnd = TLanes.IntLess(here, TLanes.All(kind.Exact.End < 0 ? end - 1 : end));
                (there, timeThere, back, timeBack) = (there & hasStart, timeThere & hasStart, back & hasEnd, timeBack & hasEnd);
            }

            var (detour, delay) = (there + (back - block.Legs.Load<TLanes>(at)), timeThere + (timeBack - block.Row(rows.Travel).Load<TLanes>(at)));
            var price = (detour * TLanes.All(kind.DistanceCost)) + (delay * TLanes.All(kind.DrivingCost))
                + (Blocks<TLanes>.At(blinks, blink + at) + TLanes.All((float)surcharge));
            var fits = TLanes.IntLess(TLanes.All(first - 1), here) & TLanes.IntLess(here, TLanes.All(beyond));
            if (kind.HasLimits)
            {
                var length = (float)(rules.Instance.Fleet.ServiceTime + (kind.Exact.IsTimeDistance ? errand.Service : 0));
                fits &= TLanes.AtMost(detour, TLanes.All(float.MinNative(totals[Total.DistanceLeft], totals[Total.LengthLeft] - length)))
                    & TLanes.AtMost(delay, TLanes.All(totals[Total.DrivingLeft]));
            }

            if (rows.RoomBefore >= 0)
            {
                fits &= HasRoom(block, at, client, errand.Cargo);
            }

            if (fleet.IsTimed)
            {
                fits &= IsOnTime(block, at, kind, client, timeThere, timeBack, ref price);
            }

            Blocks<TLanes>.Put(prices, count, TLanes.Select(fits & TLanes.AtMost(price, price), price, TLanes.All(float.PositiveInfinity)));
            Blocks<TLanes>.Put(places, count, TLanes.IntAdd(here, TLanes.All(route << routes.PositionBits)));
        }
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
    private TLanes IsOnTime(RouteBlock block, int at, QuickKind kind, int client, TLanes there, TLanes back, ref TLanes price)
    {
        ref readonly var timing = ref fleet.Timings[client];
        var (ready, due, fits) = (block.Row(rows.Ready).Load<TLanes>(at), block.Row(rows.Due).Load<TLanes>(at), TLanes.All(-1));
        if (rows.TripBusy >= 0)
        {
            ready = TLanes.Max(ready, TLanes.All(timing.Release) + block.Row(rows.TripBusy).Load<TLanes>(at));
            fits = TLanes.AtMost(TLanes.All(timing.Release), block.Row(rows.TripLatest).Load<TLanes>(at));
        }

        var (arrival, opens) = (ready + there, TLanes.All(timing.Opens));
        for (var next = 2; timing.Windows is { } windows && next < windows.Length; next += 2)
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
        var leaving = TLanes.Min(block.Row(rows.Latest).Load<TLanes>(at), TLanes.Min(TLanes.All(timing.Closes), due - onward) - (busy + there));
        var ending = TLanes.Max(start + onward + rest, block.Row(rows.Finish).Load<TLanes>(at));
        var (day, old) = (TLanes.Max(busy + there + onward + rest + TLanes.All(kind.Resting), ending - leaving), TLanes.All(totals[Total.RoughDuration]));
        price += (day - old) * TLanes.All(kind.TimeCost);
        if (rules.Balance > 0)
        {
            var (shortest, longest) = (TLanes.All(ruled.Days.Shortest), TLanes.All(ruled.Days.Longest));
            price += TLanes.All((float)rules.Balance) * (TLanes.Max(day, longest) - TLanes.Max(old, longest) - TLanes.Min(day, shortest) + TLanes.Min(old, shortest));
        }

        return fits & TLanes.AtMost(day, TLanes.All(kind.MaxDuration));
    }
}
