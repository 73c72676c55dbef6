namespace Cvrp;

/// <summary>Cuts demands above the capacity into visits: full loads and a remainder, unless the vehicles could not hold those.</summary>
internal static class LoadSplit
{
    // With more full loads than this, most go straight there and back without a search.
    private const int MostSearched = 1000;

    /// <summary>
    /// The visits by node and amount: each stop's last piece in its own place, then its others, and the direct loads last.
    /// </summary>
    /// <exception cref="InputException">The visits would exceed the limit on stops.</exception>
    public static (List<(int Node, decimal Amount)> Visits, int DirectLoads) Of(Instance instance)
    {
        var (capacity, count) = (instance.Capacity, (decimal)instance.Stops.Count);
        var pieces = instance.Stops.Select(stop =>
        {
            var hasOtherRules = stop.IsOptional || stop.Pickups.Count + stop.MoreDemands.Count > 0;
            InstanceRules.Refuse(stop, stop.Demand > capacity && hasOtherRules
                ? "an optional stop, or one with several amounts, cannot be split" : null);
            var full = stop.Demand > capacity ? Math.Ceiling(Math.Min(stop.Demand, capacity * Limits.Stops * 2) / capacity) - 1 : 0;
            return (count += full) <= Limits.Stops
                ? new List<decimal>([stop.Demand - (full * capacity), .. Enumerable.Repeat(capacity, (int)full)])
                : throw new InputException($"Splitting {UserText.Quote(stop.Id)} gives more than {Limits.Stops} visits.");
        }).ToArray();
        if (instance.IsPlain && instance.Fleet.Vehicles is { } vehicles && vehicles < count && count > instance.Stops.Count)
        {
            pieces = ForTightFleet(pieces, capacity, vehicles) ?? pieces;
        }

        // A stop that needs no room may ride with a full load, and one full load stays to show whether any can be driven.
        var kept = count - instance.Stops.Count <= MostSearched || !instance.IsPlain
            ? int.MaxValue
            : 1 + instance.Stops.Count(stop => stop.Demand == 0);
        List<(int, decimal)> visits = [.. pieces.Select((amounts, stop) => (stop + 1, amounts[0]))], direct = [];
        foreach (var (stop, amounts) in pieces.Index())
        {
            var left = amounts.Count > 1 && CanGoDirect(instance, stop + 1) ? kept : int.MaxValue;
            foreach (var amount in amounts.Skip(1))
            {
                (amount == capacity && left-- <= 0 ? direct : visits).Add((stop + 1, amount));
            }
        }

        return ([.. visits, .. direct], direct.Count);
    }

    private static bool CanGoDirect(Instance instance, int node) =>
        instance.Distances[0, node] + instance.Distances[node, 0] + instance.Fleet.ServiceTime is var length
        && length <= (instance.Fleet.MaxRouteLength ?? double.MaxValue);

    // Packs the stops that stay whole, and pours the others into the room that is left: only their remainders if that is enough.
    private static List<decimal>[]? ForTightFleet(List<decimal>[] pieces, decimal capacity, int vehicles)
    {
        var fullLoads = pieces.Sum(amounts => amounts.Count - 1);
        var (lasts, room, isExact) = DemandScaling.ToIntegers([.. pieces.Select(amounts => amounts[0])], [capacity], roundUp: true);
        BinPacking.RoomLeft(lasts, room[0], vehicles - fullLoads, out var isTooTight);
        long[] whole = [.. lasts.Where((_, stop) => pieces[stop].Count == 1)];
        return !isTooTight || !isExact ? null : Pour(keepsFullLoads: true) ?? Pour(keepsFullLoads: false);

        List<decimal>[]? Pour(bool keepsFullLoads)
        {
            if (BinPacking.RoomLeft(whole, room[0], vehicles - (keepsFullLoads ? fullLoads : 0), out _) is not { } left)
            {
                return null;
            }

            var bins = new PriorityQueue<decimal, long>(left.Select(free => (Unscaled(free), -free)));
            var poured = Array.ConvertAll(pieces, amounts => amounts.Count == 1 ? amounts : []);
            foreach (var (stop, amounts) in pieces.Index().Where(stop => stop.Item.Count > 1))
            {
                for (var rest = keepsFullLoads ? amounts[0] : amounts.Sum(); rest > 0; rest -= poured[stop][^1])
                {
                    if (!bins.TryDequeue(out var free, out _) || free == 0)
                    {
                        return null;
                    }

                    poured[stop].Add(Math.Min(free, rest));
                    bins.Enqueue(free - poured[stop][^1], -(long)((free - poured[stop][^1]) / capacity * room[0]));
                }

                poured[stop].AddRange(keepsFullLoads ? amounts.Skip(1) : []);
            }

            return poured;
        }

        decimal Unscaled(long free) => free == room[0] ? capacity : free * (capacity / room[0]);
    }
}
