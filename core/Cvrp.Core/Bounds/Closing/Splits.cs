namespace Cvrp.Bounds.Closing;

/// <summary>One side of a split: the routes that it keeps, if not all, and its ranges.</summary>
internal sealed record Side(Predicate<int>? Keeps, (int Least, int Most)[] Ranges);

/// <summary>Divides a branch's selections in two, so that each is on one side and both sides are smaller.</summary>
internal sealed class Splits(RouteList list)
{
    private const int Remembered = 4;
    private const int Fresh = 6;
    private const int TrialPivots = 25;

    // How well a split on two rows did when it was last tried. Two equal rows stand for a split of that row's range.
    private readonly Dictionary<(int A, int B), double> merits = [];

    /// <summary>Null if no two routes of the branch share a row that is covered once, so that it has one selection at most.</summary>
    public Side[]? Choose(Branch branch, Relaxation relaxation, long goal, Deadline deadline)
    {
        var (counts, pairs) = Flows(relaxation.Shares, branch.Ranges.Length);
        var uneven = pairs.Where(pair => Math.Min(pair.Value, counts[pair.Key.A] - pair.Value) > 10 * Relaxation.Negligible)
            .OrderBy(pair => Math.Abs(pair.Value - 0.5) + (0.1 * list.Random.NextDouble())).Select(pair => pair.Key).ToList();
        var used = new HashSet<int>();
        var candidates = Enumerable.Range(0, counts.Length)
            .Where(row => counts[row] % 1 is > 0.01 and < 0.99
                && counts[row] > branch.Ranges[row].Least && counts[row] < branch.Ranges[row].Most)
            .OrderBy(row => Math.Abs((counts[row] % 1) - 0.5)).Take(Remembered).Select(row => (A: row, B: row))
            .Concat(uneven.Where(merits.ContainsKey).OrderByDescending(pair => merits[pair]).Take(Remembered))
            .Concat(uneven.Where(pair => !merits.ContainsKey(pair) && !used.Contains(pair.B) && used.Add(pair.A) && used.Add(pair.B))
                .Take(Fresh))
            .ToList();
        list.Work += 300L * pairs.Count;
        var least = 1e-3 * (goal - branch.Bound);
        var (chosen, best) = (default(Side[]), double.NegativeInfinity);
        foreach (var (a, b) in candidates)
        {
            var sides = a == b ? OnRange(branch, a, (int)counts[a]) : OnPair(branch, a, b);
            var gains = Array.ConvertAll(sides, side => Math.Max(least, relaxation.Gain(side, TrialPivots, goal, deadline)));
            var merit = merits[(a, b)] = gains[0] * gains[1];
            (chosen, best) = merit > best ? (sides, merit) : (chosen, best);
        }

        return chosen ?? OnRoute(branch, relaxation.Shares);
    }

    private static Side[] OnRange(Branch branch, int row, int below)
    {
        (int Least, int Most)[] fewer = [.. branch.Ranges], more = [.. branch.Ranges];
        (fewer[row].Most, more[row].Least) = (below, below + 1);
        return [new(null, fewer), new(null, more)];
    }

    // Ryan and Foster: two rows that are covered once share a route, or do not.
    private Side[] OnPair(Branch branch, int a, int b) =>
    [
        new(route => Covers(route, a) == Covers(route, b), branch.Ranges),
        new(route => !(Covers(route, a) && Covers(route, b)), branch.Ranges),
    ];

    // A route is left out, or its rivals are. This needs nothing of the linear program, so the search ends whatever that does.
    private Side[]? OnRoute(Branch branch, Share[] shares)
    {
        var routesThrough = new int[branch.Ranges.Length];
        Array.ForEach(branch.Routes, route => Array.ForEach(list.Routes[route].Rows, row => routesThrough[row]++));
        var contested = shares.Select(share => share.Route).Where(route => Array.BinarySearch(branch.Routes, route) >= 0)
            .Concat(branch.Routes)
            .FirstOrDefault(route => Array.Exists(list.Routes[route].Rows, row => list.IsOnce[row] && routesThrough[row] > 1), -1);
        var rows = contested < 0 ? [] : Array.FindAll(list.Routes[contested].Rows, row => list.IsOnce[row]);
        return contested < 0 ? null :
        [
            new(route => route == contested || !list.Routes[route].Rows.AsSpan().ContainsAny(rows), branch.Ranges),
            new(route => route != contested, branch.Ranges),
        ];
    }

    private bool Covers(int route, int row) => list.Routes[route].Rows.AsSpan().Contains(row);

    private (double[] Counts, Dictionary<(int A, int B), double> Pairs) Flows(Share[] shares, int rows)
    {
        var (counts, pairs) = (new double[rows], new Dictionary<(int A, int B), double>());
        foreach (var (route, amount) in shares)
        {
            var covered = list.Routes[route].Rows;
            foreach (var a in covered)
            {
                counts[a] += amount;
                foreach (var b in covered)
                {
                    if (a < b && list.IsOnce[a] && list.IsOnce[b])
                    {
                        pairs[(a, b)] = pairs.GetValueOrDefault((a, b)) + amount;
                    }
                }
            }
        }

        return (counts, pairs);
    }
}
