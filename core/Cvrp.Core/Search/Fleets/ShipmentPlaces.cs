using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Finds the cheapest two places for a shipment. From each place for its start, it drives on until time or room runs out.
/// </summary>
internal sealed class ShipmentPlaces<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, Candidates<TLanes> candidates, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly RowLayout rows = space.Fleet!.Rows;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;
    private readonly Ends starts = new(ruled.Routes.Longest + RouteBlock.Margin);
    private readonly Ends ends = new(ruled.Routes.Longest + RouteBlock.Margin);

    // By position, the cheapest place for the shipment's end from there on.
    private readonly float[] cheapestEnds = new float[ruled.Routes.Longest + RouteBlock.Margin];
    private int failures;

    [MethodImpl(Hot)]
    public Place Cheapest<TSpokes>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        var (best, partner) = (new Place(limit), rules.Errands[client].Partner);
        failures = 0;
        for (var word = 0; word < candidates.Words; word++)
        {
            for (var bits = candidates.Of(client, word, 0, wantsAll) | candidates.Of(partner, word, 0, false); bits != 0; bits &= bits - 1)
            {
                var route = (64 * word) + BitOperations.TrailingZeroCount(bits);
                ref readonly var state = ref routes[route];
                var kind = fleet.Kinds[state.Kind];
                if (rules.Allows(kind.Exact, client) && rules.Allows(kind.Exact, partner) && state.Count + 2 <= routes.Longest
                    && state.Block.Row(rows.Totals).Int(Total.Stops) + 2 <= kind.Exact.MaxStops
                    && Measure<TSpokes>(state.Block, state.Count + 2, kind, client, starts, best.Price)
                    && Measure<TSpokes>(state.Block, state.Count + 2, kind, partner, ends, best.Price))
                {
                    Scan(route, kind, client, partner, ref best);
                }
            }
        }

        return best;
    }

    // False if the stop alone has no place below the limit.
    [MethodImpl(Hot)]
    private bool Measure<TSpokes>(RouteBlock block, int end, QuickKind kind, int client, Ends into, float limit)
        where TSpokes : struct, ISpokes<TSpokes, TLanes>
    {
        ref readonly var timing = ref fleet.Timings[client];
        var (lengths, times, pace) = (TSpokes.Of(kind.Legs, client), TSpokes.Of(kind.Times ?? kind.Legs, client), TLanes.All(kind.Pace));
        var (before, timeBefore, any, blink) = (default(TLanes), default(TLanes), 0u, random.Below(Candidates<TLanes>.BlinkOffsets));
        for (var at = 0; at < end; at += TLanes.Count)
        {
            var here = TLanes.IntAdd(TLanes.Indices, TLanes.All(at));
            var to = lengths.To(block, at, end, out var back);
            var (timeTo, timeBack) = (to, back);
            if (kind.Times is not null)
            {
                timeTo = times.To(block, at, end, out timeBack);
            }

            var hasStart = TLanes.IntLess(TLanes.All(kind.Exact.Start < 0 ? 1 : 0), here);
            var hasEnd = TLanes.IntLess(here, TLanes.All(kind.Exact.End < 0 ? end - 1 : end));
            var (there, timeThere) = (TLanes.Preceding(before, to) & hasStart, (TLanes.Preceding(timeBefore, timeTo) * pace) & hasStart);
            (before, timeBefore, back, timeBack) = (to, timeTo, back & hasEnd, (timeBack * pace) & hasEnd);
            var price = ((there + back - block.Legs.Load<TLanes>(at)) * TLanes.All(kind.DistanceCost))
                + ((timeThere + timeBack - block.Row(rows.Travel).Load<TLanes>(at)) * TLanes.All(kind.DrivingCost + kind.TimeCost));
            var fits = TLanes.IntLess(TLanes.All(kind.Exact.NotBefore.Length), here) & TLanes.IntLess(here, TLanes.All(end));
            if (fleet.IsTimed)
            {
                var start = TLanes.Max(block.Row(rows.Ready).Load<TLanes>(at) + timeThere, TLanes.All(timing.Opens));
                fits &= TLanes.AtMost(start, TLanes.All(timing.Closes))
                    & TLanes.AtMost(start + TLanes.All(timing.Work), block.Row(rows.Due).Load<TLanes>(at));
            }

            price = TLanes.Select(fits, price + Blocks<TLanes>.At(candidates.Blinks, blink + at), TLanes.All(float.PositiveInfinity));
            any |= TLanes.Less(price, TLanes.All(space.HasShortcuts ? float.PositiveInfinity : limit)).Bits;
            Blocks<TLanes>.Put(into.Price, at, price);
            Blocks<TLanes>.Put(into.There, at, there);
            Blocks<TLanes>.Put(into.Back, at, back);
            Blocks<TLanes>.Put(into.TimeThere, at, timeThere);
            Blocks<TLanes>.Put(into.TimeBack, at, timeBack);
        }

        return any != 0;
    }

    [MethodImpl(Hot)]
    private void Scan(int route, QuickKind kind, int client, int partner, ref Place best)
    {
        var (block, end, timings, isTimed) = (routes[route].Block, routes[route].Count + 1, fleet.Timings, fleet.IsTimed);
        var (nodes, travel, ready, due) = (block.Nodes, block.Row(rows.Travel), block.Row(rows.Ready), block.Row(rows.Due));
        var (across, timeAcross) = (kind.Legs[client, partner], kind.Pace * (kind.Times ?? kind.Legs)[client, partner]);
        var surcharge = rules.Errands[client].Home is >= 0 and var home && home != routes[route].Kind ? 2 * (float)rules.MoveCost : 0;
        var (work, endWork, drivingCost) =
            (timings[client].Work + kind.ExtraService, timings[partner].Work + kind.ExtraService, kind.DrivingCost + kind.TimeCost);
        cheapestEnds[end + 1] = float.PositiveInfinity;
        for (var at = end; at >= 1; at--)
        {
            cheapestEnds[at] = float.MinNative(cheapestEnds[at + 1], ends.Price[at]);
        }

        for (var first = 1; first <= end; first++)
        {
            if (starts.Price[first] is var price && price == float.PositiveInfinity || !HasRoom(block, first, client))
            {
                continue;
            }

            var time = isTimed ? TimeRows.Start(timings[client], ready[first] + starts.TimeThere[first]) + work : 0;
            var (detour, delay) = (starts.There[first] - block.Legs[first], starts.TimeThere[first] - travel[first]);
            var together = (kind.DistanceCost * (detour + across + ends.Back[first]))
                + (drivingCost * (delay + timeAcross + ends.TimeBack[first]));
            if (together + surcharge < best.Price && Reaches(time + timeAcross, first))
            {
                Offer(new(together + surcharge, route, first, client, first, partner), detour + across + ends.Back[first],
                    delay + timeAcross + ends.TimeBack[first], ref best);
            }

            (price, time, detour, delay) =
                (price + surcharge, time + starts.TimeBack[first], detour + starts.Back[first], delay + starts.TimeBack[first]);
            for (var last = first + 1; last <= end && price + cheapestEnds[last] < best.Price; last++)
            {
                var passed = nodes.Int(last - 1);
                if ((isTimed && time > due[last - 1]) || rules.IsDepot(passed) || !HasRoom(block, last, client))
                {
                    break;
                }

                time = TimeRows.Start(timings[passed], time) + timings[passed].Work + kind.ExtraService;
                if (price + ends.Price[last] < best.Price && Reaches(time + ends.TimeThere[last], last))
                {
                    var (more, later) =
                        (ends.There[last] + ends.Back[last] - block.Legs[last], ends.TimeThere[last] + ends.TimeBack[last] - travel[last]);
                    Offer(new(price + ends.Price[last], route, first, client, last, partner), detour + more, delay + later, ref best);
                }

                time += travel[last];
            }
        }

        [MethodImpl(Inline)]
        bool Reaches(float arrival, int position) => !isTimed
            || (TimeRows.Start(timings[partner], arrival) is var start && start <= timings[partner].Closes
                && start + endWork + ends.TimeBack[position] <= due[position]);
    }

    [MethodImpl(Hot)]
    private void Offer(Place place, float detour, float delay, ref Place best)
    {
        var (kind, totals) = (fleet.Kinds[routes[place.Route].Kind], routes[place.Route].Block.Row(rows.Totals));
        if (kind.HasLimits
            && (detour > totals[Total.DistanceLeft] || detour > totals[Total.LengthLeft] || delay > totals[Total.DrivingLeft]))
        {
            return;
        }

        if (!fleet.AreShipmentsIntricate && kind.Exact.MaxLength == double.PositiveInfinity)
        {
            best = place;
        }
        else if (failures < 3 * Tuning.MostJudged)
        {
            (best, failures) = ruled.AdmitsWith(place.Route, place.Position, place.Node, place.LaterPosition, place.LaterNode)
                ? (place, failures) : (best, failures + 1);
        }
    }

    [MethodImpl(Inline)]
    private bool HasRoom(RouteBlock block, int position, int client)
    {
        for (var capacity = 0; capacity < rules.Capacities; capacity++)
        {
            if (block.Row(rows.RoomHere + capacity)[position] < rules.Pickup[(client * rules.Capacities) + capacity])
            {
                return false;
            }
        }

        return true;
    }

    // By position: what one of the shipment's stops would add there alone, and its two legs.
    private sealed class Ends(int length)
    {
        public readonly float[] Price = new float[length];
        public readonly float[] There = new float[length];
        public readonly float[] Back = new float[length];
        public readonly float[] TimeThere = new float[length];
        public readonly float[] TimeBack = new float[length];
    }
}
