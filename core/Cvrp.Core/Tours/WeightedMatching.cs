namespace Cvrp.Tours;

/// <summary>Each vertex's mate or −1, and whether no matching weighs more.</summary>
internal sealed record Matching(int[] Mate, bool IsExact);

/// <summary>Maximum-weight matchings in graphs that are too dense to list.</summary>
internal static class WeightedMatching
{
    private const int FirstEdgesPerVertex = 4;
    private const int MostEdgesPerVertex = 64;

    /// <summary>
    /// Solves on the seed edges, adds the edges of the whole graph that the duals show to be missing, and repeats until
    /// there are none. A weight of −∞ is no edge. For a perfect matching the seeds must hold one. If time runs out, the
    /// result is the heaviest matching seen, and may not be perfect.
    /// </summary>
    public static Matching Exact(int vertices, Func<int, int, double> weight, List<Edge> seeds, bool isPerfect, Deadline deadline)
    {
        List<Edge> edges = [.. seeds];
        Matching? latest = null;
        for (var most = FirstEdgesPerVertex; ; most = Math.Min(2 * most, MostEdgesPerVertex))
        {
            BlossomMatching blossom = new(vertices, [.. edges], isPerfect);
            if (!blossom.Solve(deadline))
            {
                return latest ?? Greedy(vertices, seeds);
            }

            latest = new(blossom.Mate, IsExact: false);
            var known = edges.Count;
            var isPriced = AddViolated(blossom, weight, most, edges, deadline);
            if (!isPriced || edges.Count == known)
            {
                return latest with { IsExact = isPriced };
            }
        }
    }

    /// <summary>Takes the heaviest edges first.</summary>
    public static Matching Greedy(int vertices, List<Edge> edges)
    {
        var (keys, order, mate) = (new double[edges.Count], new int[edges.Count], new int[vertices]);
        for (var index = 0; index < order.Length; index++)
        {
            (keys[index], order[index]) = (-edges[index].Weight, index);
        }

        Array.Sort(keys, order);
        Array.Fill(mate, -1);
        foreach (var index in order)
        {
            if (edges[index] is var (a, b, _) && mate[a] < 0 && mate[b] < 0)
            {
                (mate[a], mate[b]) = (b, a);
            }
        }

        return new(mate, IsExact: false);
    }

    // Looks at every pair once and adds each vertex's most violated edges. False if time ran out.
    private static bool AddViolated(
        BlossomMatching blossom, Func<int, int, double> weight, int most, List<Edge> edges, Deadline deadline)
    {
        var (order, dual, sharedWithNext) = blossom.Duals();
        var (worst, slacks) = (new int[most], new double[most]);
        for (var first = 0; first < order.Length; first++)
        {
            if (deadline.HasPassed)
            {
                return false;
            }

            var found = new NearestSoFar(worst, slacks);
            var (vertex, shared, violated) = (order[first], long.MaxValue, 0);
            for (var second = first + 1; second < order.Length; second++)
            {
                shared = Math.Min(shared, sharedWithNext[second - 1]);
                var slack = dual[first] + dual[second] + shared - blossom.ToInteger(weight(vertex, order[second]));
                if (slack < 0)
                {
                    found.Offer(order[second], slack);
                    violated++;
                }
            }

            foreach (var other in worst.AsSpan(0, Math.Min(violated, most)))
            {
                edges.Add(new(vertex, other, weight(vertex, other)));
            }
        }

        return true;
    }
}
