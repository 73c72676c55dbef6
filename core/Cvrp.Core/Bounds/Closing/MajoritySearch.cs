using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Closing;

/// <summary>
/// Finds <see cref="ListCut.Majority"/> cuts that a fractional selection breaks. It tries every triple of rows that share routes,
/// and grows the best of them two rows at a time, exchanging one row for another while that gains.
/// </summary>
internal sealed class MajoritySearch
{
    private const double LeastViolation = 0.02;
    private const int LargestThreshold = 5;
    private const int MostUses = 4;

    private readonly RouteList list;
    private readonly double[] amounts;

    // The rows of each fractional route and the reverse, and how many of the rows at hand each route covers.
    private readonly int[][] rowsOf;
    private readonly int[][] routesOf;
    private readonly int[] counts;
    private readonly double[] gains;
    private readonly int[] seen;
    private readonly List<int> touched = [];
    private readonly List<int> chosen = [];
    private readonly Dictionary<int[], double> found = new(SameClients.Comparer);
    private int stamp;

    public MajoritySearch(RouteList list, Share[] shares)
    {
        shares = Array.FindAll(shares, share => share.Amount < 1 - Relaxation.Negligible);
        (this.list, amounts) = (list, Array.ConvertAll(shares, share => share.Amount));
        rowsOf = Array.ConvertAll(shares, share => Array.FindAll(list.Routes[share.Route].Rows, row => list.IsOnce[row]));
        var byRow = rowsOf.Index().SelectMany(route => route.Item, (route, row) => (route.Index, Row: row))
            .ToLookup(entry => entry.Row, entry => entry.Index);
        routesOf = [.. Enumerable.Range(0, list.Ranges.Length).Select(row => byRow[row].ToArray())];
        (counts, seen, gains) = (new int[shares.Length], new int[shares.Length], new double[routesOf.Length]);
    }

    /// <summary>At most so many cuts, the most violated first, of which few share a row.</summary>
    public ListCut[] Find(int most, Deadline deadline)
    {
        for (var row = 0; row < routesOf.Length && !deadline.HasPassed; row++)
        {
            SearchFrom(row);
        }

        var uses = new int[routesOf.Length];
        List<ListCut> cuts = [];
        foreach (var (rows, _) in found.OrderByDescending(cut => cut.Value / Math.Sqrt(cut.Key.Length)).TakeWhile(_ => cuts.Count < most))
        {
            if (Array.TrueForAll(rows, row => uses[row] < MostUses))
            {
                Array.ForEach(rows, row => uses[row]++);
                cuts.Add(ListCut.Majority(rows));
            }
        }

        list.Work += 500L * found.Count;
        return [.. cuts];
    }

    [MethodImpl(Hot)]
    private void SearchFrom(int first)
    {
        int[] partners = [.. routesOf[first].SelectMany(route => rowsOf[route]).Distinct().Where(row => row != first)];
        var (second, best) = (-1, 0.0);
        Put(first);
        foreach (var partner in partners)
        {
            Put(partner);
            var amount = Complete(2);
            Note(amount);
            amount += 0.1 * list.Random.NextDouble();
            (second, best) = amount > best ? (partner, amount) : (second, best);
            Remove(2);
            Remove(1);
        }

        if (second >= 0)
        {
            Put(second);
            Complete(2);
            for (var threshold = 3; threshold <= LargestThreshold; threshold++)
            {
                var around = routesOf[chosen[list.Random.Next(chosen.Count)]];
                var near = rowsOf[around[list.Random.Next(around.Length)]];
                Put(near[list.Random.Next(near.Length)]);
                Note(Exchange(Complete(threshold), threshold));
            }
        }

        while (chosen.Count > 0)
        {
            Remove(chosen.Count - 1);
        }
    }

    // Each row in turn makes way for the best one, until a whole lap gains nothing.
    private double Exchange(double amount, int threshold)
    {
        for (var (idle, best) = (0, amount); idle < chosen.Count; idle++)
        {
            Remove(0);
            amount = Complete(threshold);
            (best, idle) = amount > best + Relaxation.Negligible ? (amount, 0) : (best, idle);
        }

        return amount;
    }

    // Adds the row that brings the most routes to the threshold, and returns the amount of those that then reach it.
    [MethodImpl(Hot)]
    private double Complete(int threshold)
    {
        var (reached, best, work) = (0.0, chosen[0], 50);
        stamp++;
        foreach (var member in chosen)
        {
            foreach (var route in routesOf[member])
            {
                work += 8;
                if (seen[route] == stamp || counts[route] < threshold - 1)
                {
                    continue;
                }

                seen[route] = stamp;
                reached += counts[route] >= threshold ? amounts[route] : 0;
                foreach (var row in counts[route] < threshold ? rowsOf[route] : [])
                {
                    if (gains[row] == 0)
                    {
                        touched.Add(row);
                    }

                    (gains[row], work) = (gains[row] + amounts[route], work + 4);
                }
            }
        }

        // A row that would hold the majority alone, or with any other, says nothing new.
        var gain = -1.0;
        foreach (var row in touched)
        {
            (best, gain) = gains[row] > gain && Weight(row) + 1 < threshold ? (row, gains[row]) : (best, gain);
            gains[row] = 0;
        }

        touched.Clear();
        Put(best);
        list.Work += work;
        return reached + Math.Max(0, gain);
    }

    private int Weight(int row) => CollectionsMarshal.AsSpan(chosen).Count(row);

    private void Note(double amount)
    {
        if (amount > 1 + LeastViolation)
        {
            int[] rows = [.. chosen];
            Array.Sort(rows);
            found[rows] = amount - 1;
        }
    }

    [MethodImpl(Hot)]
    private void Put(int row)
    {
        chosen.Add(row);
        foreach (var route in routesOf[row])
        {
            counts[route]++;
        }
    }

    [MethodImpl(Hot)]
    private void Remove(int at)
    {
        foreach (var route in routesOf[chosen[at]])
        {
            counts[route]--;
        }

        chosen.RemoveAt(at);
    }
}
