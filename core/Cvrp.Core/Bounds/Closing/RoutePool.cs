using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Closing;

/// <summary>A branch's routes, with a bit for each that says whether it is still open, and which cuts count it.</summary>
internal sealed class RoutePool
{
    // Duals are cut off here, so that those of all rows add up within 64 bits.
    private const double LargestPrice = 1L << 48;

    private readonly RouteList list;
    private readonly (int Least, int Most)[] ranges;
    private readonly ulong[] open;

    // The routes that count in each row, and then in each cut.
    private readonly ulong[][] members;

    /// <summary>Routes of the basis are held even if the branch rules them out, but are not open.</summary>
    [MethodImpl(Hot)]
    public RoutePool(RouteList list, Branch branch)
    {
        var kept = branch.Keeps is null ? branch.Routes : Array.FindAll(branch.Routes, branch.Keeps);
        var barred = Array.FindAll(branch.Basic, route => Array.BinarySearch(kept, route) < 0);
        (this.list, Routes) = (list, [.. kept, .. barred]);
        (Sorted, ReducedCosts, open) = (kept.Length, new long[Routes.Length], new ulong[(Routes.Length + 63) / 64]);
        ranges = [.. branch.Ranges, .. branch.Cuts.Select(cut => (cut.Least, cut.Most))];
        members = new ulong[ranges.Length][];
        for (var row = 0; row < branch.Ranges.Length; row++)
        {
            members[row] = new ulong[open.Length];
        }

        for (var at = 0; at < Routes.Length; at++)
        {
            open[at / 64] |= at < kept.Length ? 1UL << at : 0;
            foreach (var row in list.Routes[Routes[at]].Rows)
            {
                members[row][at / 64] |= 1UL << at;
            }
        }

        for (var cut = 0; cut < branch.Cuts.Length; cut++)
        {
            members[branch.Ranges.Length + cut] = Counted(branch.Cuts[cut]);
        }

        list.Work += 40L * (branch.Routes.Length + ranges.Length);
    }

    /// <summary>By place in the pool, the index in the list.</summary>
    public int[] Routes { get; }

    /// <summary>Of the open routes, after the last <see cref="Price"/>.</summary>
    public long[] ReducedCosts { get; }

    /// <summary>Those of the rows, and then those of the cuts.</summary>
    public (int Least, int Most)[] Ranges => ranges;

    private int Sorted { get; }

    [MethodImpl(Inline)]
    public bool IsOpen(int at) => (open[at / 64] & (1UL << at)) != 0;

    [MethodImpl(Inline)]
    public bool Counts(int at, int row) => (members[row][at / 64] & (1UL << at)) != 0;

    /// <summary>The place of a route of the list, or a negative number.</summary>
    public int PlaceOf(int route) =>
        Array.BinarySearch(Routes, 0, Sorted, route) is >= 0 and var at ? at : Array.IndexOf(Routes, route, Sorted);

    /// <summary>The rows and cuts that a route counts in.</summary>
    [MethodImpl(Hot)]
    public int[] Entries(int at)
    {
        var rows = list.Routes[Routes[at]].Rows;
        Span<int> cuts = stackalloc int[ranges.Length - list.Ranges.Length + 1];
        var count = 0;
        for (var row = list.Ranges.Length; row < ranges.Length; row++)
        {
            cuts[count] = row;
            count += Counts(at, row) ? 1 : 0;
        }

        list.Work += 50 + (2 * cuts.Length);
        return [.. rows, .. cuts[..count]];
    }

    /// <summary>Closes every other route that shares with this one a row that is covered once.</summary>
    [MethodImpl(Hot)]
    public void CloseRivalsOf(int at)
    {
        foreach (var row in list.Routes[Routes[at]].Rows)
        {
            for (var word = 0; list.IsOnce[row] && word < open.Length; word++)
            {
                open[word] &= ~members[row][word];
            }
        }

        open[at / 64] |= 1UL << at;
    }

    /// <summary>
    /// Turns any duals into a bound, in integer arithmetic: a selection costs what its rows are worth at those prices, plus its
    /// routes' reduced costs. With a route whose reduced cost is positive, it costs at least the bound plus that.
    /// </summary>
    [MethodImpl(Hot)]
    public Int128 Price(double[] duals)
    {
        var (prices, reduced, bound, work) = (new long[duals.Length], ReducedCosts, Int128.Zero, 0L);
        for (var row = 0; row < prices.Length; row++)
        {
            var price = prices[row] = double.IsNaN(duals[row]) ? 0 : (long)Math.Clamp(Math.Round(duals[row]), -LargestPrice, LargestPrice);
            bound += (Int128)price * (price > 0 ? ranges[row].Least : ranges[row].Most);
        }

        for (var at = 0; at < reduced.Length; at++)
        {
            reduced[at] = IsOpen(at) ? list.Routes[Routes[at]].Cost : 0;
        }

        for (var row = 0; row < prices.Length; row++)
        {
            var (price, counted) = (prices[row], members[row]);
            for (var word = 0; price != 0 && word < open.Length; word++, work++)
            {
                for (var bits = counted[word] & open[word]; bits != 0; bits &= bits - 1, work += 2)
                {
                    reduced[(word * 64) + BitOperations.TrailingZeroCount(bits)] -= price;
                }
            }
        }

        foreach (var cost in reduced)
        {
            if (cost < 0)
            {
                bound += cost;
            }
        }

        list.Work += work + (6L * reduced.Length);
        return bound;
    }

    /// <summary>The open routes whose reduced cost is below a limit, as ascending indices into the list.</summary>
    [MethodImpl(Hot)]
    public int[] OpenBelow(long limit)
    {
        List<int> kept = [];
        for (var at = 0; at < Sorted; at++)
        {
            if (IsOpen(at) && ReducedCosts[at] < limit)
            {
                kept.Add(Routes[at]);
            }
        }

        return [.. kept];
    }

    // Counts for 64 routes at once: reached[k] has those that cover at least k of the rows so far.
    [MethodImpl(Hot)]
    private ulong[] Counted(ListCut cut)
    {
        var counted = new ulong[open.Length];
        Span<ulong> reached = stackalloc ulong[cut.Threshold + 1];
        for (var word = 0; word < counted.Length; word++)
        {
            reached.Clear();
            reached[0] = ulong.MaxValue;
            foreach (var row in cut.Rows)
            {
                for (var count = cut.Threshold; count > 0; count--)
                {
                    reached[count] |= reached[count - 1] & members[row][word];
                }
            }

            counted[word] = reached[cut.Threshold];
        }

        list.Work += 2L * counted.Length * cut.Rows.Length * cut.Threshold;
        return counted;
    }
}
