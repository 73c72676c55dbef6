using System.Runtime.CompilerServices;

namespace Cvrp.Bounds.Closing;

/// <summary>What all nodes of a search over listed routes share: the routes, the rows, the goal, and the work done so far.</summary>
internal sealed class RouteList
{
    /// <summary>With so many rows and cuts, a route's prices still add up within 64 bits.</summary>
    public const int MostRows = 1 << 13;

    private const long LargestCost = 1L << 55;
    private const long LargestGoal = 1L << 62;

    private readonly Func<long> wanted;
    private readonly Action<int[]> found;
    private long goal;

    [MethodImpl(Hot)]
    public RouteList(ListedRoute[] routes, (int Least, int Most)[] rows, Func<long> wanted, Action<int[]> found)
    {
        (Routes, this.wanted, this.found) = (routes, wanted, found);
        IsOnce = Array.ConvertAll(rows, range => range == (1, 1));
        var (dearest, total) = (new long[rows.Length], 0.0);
        foreach (var (cost, covered) in routes)
        {
            var once = FirstOnce(covered);
            if (once < 0 || cost is < 0 or > LargestCost)
            {
                throw new ArgumentException("A route must have a cost within range, and cover a row that is covered once.", nameof(routes));
            }

            (dearest[once], total) = (Math.Max(dearest[once], cost), total + cost);
        }

        // Each route of a selection has a row of its own, which limits both their number and their cost.
        var mostRoutes = IsOnce.Count(isOnce => isOnce);
        Ranges = Array.ConvertAll(rows, range => (range.Least, Math.Max(range.Least, Math.Min(range.Most, mostRoutes))));
        IsContradictory = Array.Exists(rows, range => range.Least > range.Most);
        Dearest = dearest.Aggregate(0L, (sum, cost) => Math.Min(sum + cost, LargestGoal));
        (goal, UsualCost) = (Math.Min(Dearest + 1, LargestGoal), Math.Max(1, total / Math.Max(1, routes.Length)));
    }

    public ListedRoute[] Routes { get; }

    public (int Least, int Most)[] Ranges { get; }

    /// <summary>By row, whether a selection covers it exactly once.</summary>
    public bool[] IsOnce { get; }

    public bool IsContradictory { get; }

    /// <summary>No selection costs more, unless this is 2⁶².</summary>
    public long Dearest { get; }

    public double UsualCost { get; }

    /// <summary>Only selections that cost less are of interest. It never rises.</summary>
    public long Goal => goal = Math.Min(goal, wanted());

    /// <summary>The cheapest selection that was offered, even if it is above the goal.</summary>
    public int[]? Best { get; private set; }

    public long BestCost { get; private set; } = long.MaxValue;

    /// <summary>In steps of about a nanosecond, counted alike on every machine.</summary>
    public long Work { get; set; }

    public Random Random { get; } = new(1);

    /// <summary>Passes a selection on, if it keeps every row and costs less than the goal.</summary>
    public void Offer(int[] selection)
    {
        var (counts, cost) = (new int[Ranges.Length], Int128.Zero);
        foreach (var route in selection)
        {
            Array.ForEach(Routes[route].Rows, row => counts[row]++);
            cost += Routes[route].Cost;
        }

        if (cost >= BestCost || IsContradictory
            || counts.Zip(Ranges).Any(row => row.First < row.Second.Least || row.First > row.Second.Most))
        {
            return;
        }

        (Best, BestCost) = (selection, (long)cost);
        if (cost < Goal)
        {
            goal = (long)cost;
            found(selection);
        }
    }

    /// <summary>The first of some rows that is covered exactly once, or -1.</summary>
    [MethodImpl(Inline)]
    public int FirstOnce(int[] rows)
    {
        foreach (var row in rows)
        {
            if (IsOnce[row])
            {
                return row;
            }
        }

        return -1;
    }
}
