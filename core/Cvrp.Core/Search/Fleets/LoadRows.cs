using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>Fills a route's rows of room. Rounding to single precision keeps the order of numbers, so no place that fits is lost.</summary>
internal sealed class LoadRows(FleetSpace fleet)
{
    private readonly RowLayout rows = fleet.Rows;
    private readonly RuleSet rules = fleet.Rules;

    [MethodImpl(Hot)]
    public void Fill(RouteBlock block, int end, Kind kind)
    {
        var (nodes, totals, count, delivery, pickup) =
            (block.Nodes, block.Row(rows.Totals), rules.Capacities, rules.Delivery, rules.Pickup);
        for (var capacity = 0; capacity < count; capacity++)
        {
            var most = float.NegativeInfinity;
            for (var first = 1; first <= end; first++)
            {
                var (last, room) = (first, kind.Capacity[capacity]);
                for (; last < end && !rules.IsDepot(nodes.Int(last)); last++)
                {
                    room -= delivery[(nodes.Int(last) * count) + capacity];
                }

                most = float.MaxNative(most, room);
                var (least, roomHere) =
                    (room, block.Row(rows.RoomHere < 0 ? rows.RoomAfter < 0 ? 0 : rows.RoomAfter + capacity : rows.RoomHere + capacity));
                for (var at = first; at <= last && (rows.RoomHere >= 0 || rows.RoomAfter >= 0); at++)
                {
                    (roomHere[at], least) = (room, Math.Min(least, room));
                    if (rows.RoomBefore >= 0)
                    {
                        block.Row(rows.RoomBefore + capacity)[at] = least;
                    }

                    room += delivery[(nodes.Int(at) * count) + capacity] - pickup[(nodes.Int(at) * count) + capacity];
                }

                for (var (at, after) = (last, float.PositiveInfinity); at >= first && rows.RoomAfter >= 0; at--)
                {
                    block.Row(rows.RoomAfter + capacity)[at] = after = float.MinNative(after, roomHere[at]);
                }

                if (capacity == 0 && rows.RoomAfter >= 0 && rules.Instance.Fleet.Backhauls != Backhauls.Mixed)
                {
                    KeepBackhaulsLast(block, first, last);
                }

                first = last;
            }

            totals[Total.Room + capacity] = most;
        }
    }

    // Where the order forbids a delivery or a backhaul, there is less than no room for it.
    [MethodImpl(Hot)]
    private void KeepBackhaulsLast(RouteBlock block, int first, int last)
    {
        var (nodes, before, after, errands) = (block.Nodes, block.Row(rows.RoomBefore), block.Row(rows.RoomAfter), rules.Errands);
        var (firstBackhaul, lastDelivery) = (last, rules.Instance.Fleet.Backhauls == Backhauls.LastAfterDelivery ? first : first - 1);
        for (var at = last - 1; at >= first; at--)
        {
            var cargo = errands[nodes.Int(at)].Cargo;
            (firstBackhaul, lastDelivery) = (cargo == Cargo.Backhaul
                ? at
                : firstBackhaul, cargo == Cargo.Delivery ? Math.Max(at, lastDelivery) : lastDelivery);
        }

        for (var at = first; at <= last; at++)
        {
            (before[at], after[at]) = (at > firstBackhaul ? -1 : before[at], at <= lastDelivery ? -1 : after[at]);
        }
    }
}
