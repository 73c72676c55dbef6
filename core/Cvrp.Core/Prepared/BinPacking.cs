namespace Cvrp;

/// <summary>How many vehicles some demands need, whatever the routes cost.</summary>
internal static class BinPacking
{
    private const int MostParts = 8;
    private const int MostSteps = 2_000_000;

    /// <summary>A lower bound, at least 1 if there is any demand.</summary>
    public static int FewestBins(long[] demands, long capacity)
    {
        if (demands.Length == 0)
        {
            return 0;
        }

        long[] ascending = [.. demands];
        Array.Sort(ascending);
        var fewest = Math.Max(1, ByWastedRoom(ascending, capacity));
        for (var parts = 2; parts <= MostParts; parts++)
        {
            fewest = Math.Max(fewest, ByParts(ascending, capacity, parts));
        }

        return (int)fewest;
    }

    /// <summary>The room that is left in each bin by some packing, or null. First fit decreasing, with some backtracking.</summary>
    public static long[]? RoomLeft(long[] demands, long capacity, int bins, out bool isProvedImpossible)
    {
        long[] items = [.. demands.Where(demand => demand > 0).OrderDescending()];
        var (room, binOf) = (Enumerable.Repeat(capacity, Math.Max(0, bins)).ToArray(), new int[items.Length + 1]);
        var (item, steps) = (bins < 0 || FewestBins(items, capacity) > bins ? -1 : 0, 0);
        while (item >= 0 && item < items.Length && steps++ < MostSteps)
        {
            // Empty bins are all alike, so an item tries only the first of them.
            if (binOf[item] is var bin && (bin == bins || (bin > 0 && room[bin - 1] == capacity)))
            {
                if (--item >= 0)
                {
                    room[binOf[item]++] += items[item];
                }
            }
            else if (room[bin] < items[item])
            {
                binOf[item]++;
            }
            else
            {
                room[bin] -= items[item++];
                binOf[item] = item < items.Length && items[item] == items[item - 1] ? bin : 0;
            }
        }

        isProvedImpossible = item < 0;
        return item == items.Length ? room : null;
    }

    // Martello and Toth's L2: a demand that leaves no room for a given one fills its vehicle, and smaller ones are left out.
    private static long ByWastedRoom(long[] ascending, long capacity)
    {
        var (load, filled, most) = (ascending.Sum(), 0, 0L);
        for (var (small, large) = (0, ascending.Length - 1); small <= large; load -= ascending[small++])
        {
            for (; large > small && ascending[large] + ascending[small] > capacity; large--)
            {
                load -= ascending[large];
                filled++;
            }

            most = Math.Max(most, filled + DivideUp(load, capacity));
        }

        return most;
    }

    // Counts the whole parts of the capacity that each demand exceeds. A vehicle holds fewer such parts than it has.
    private static long ByParts(long[] demands, long capacity, int parts) =>
        DivideUp(demands.Sum(demand => Math.Max(0, (demand * parts) - 1) / capacity), parts - 1);

    private static long DivideUp(long amount, long unit) => (amount + unit - 1) / unit;
}
