namespace Cvrp.Tours;

/// <summary>
/// Frieze, Galbiati and Maffioli's tour for asymmetric costs: cover the nodes by cheapest cycles, keep one node of each
/// cycle, and repeat. Each cover costs at most the best tour and halves the nodes, so α = ⌈log₂ n⌉.
/// </summary>
internal static class CycleCovers
{
    /// <summary>Null if time ran out.</summary>
    public static int[]? Build(Problem problem, Deadline deadline)
    {
        List<Edge> arcs = [];
        int[] nodes = [.. Enumerable.Range(0, problem.Clients + 1)];
        while (nodes.Length > 1)
        {
            if (CheapestCover(problem, nodes, deadline) is not { } successor)
            {
                return null;
            }

            var isCovered = new bool[nodes.Length];
            List<int> representatives = [];
            for (var first = 0; first < nodes.Length; first++)
            {
                if (!isCovered[first])
                {
                    representatives.Add(nodes[first]);
                }

                for (var at = first; !isCovered[at]; at = successor[at])
                {
                    isCovered[at] = true;
                    arcs.Add(new(nodes[at], nodes[successor[at]], 0));
                }
            }

            nodes = [.. representatives];
        }

        return EulerTour.Shortcut(problem.Clients + 1, arcs, isDirected: true);
    }

    /// <summary>Each node's successor, by index: a perfect matching between the nodes' exits and their entries.</summary>
    public static int[]? CheapestCover(Problem problem, int[] nodes, Deadline deadline)
    {
        var count = nodes.Length;
        List<Edge> seeds = [];
        foreach (var (a, b, _) in new SubsetNeighbours(problem, nodes, deadline).Edges(most: 6, (_, _) => 0))
        {
            Seed(a, b);
            Seed(b, a);
        }

        for (var from = 0; from < count; from++)
        {
            Seed(from, (from + 1) % count);
        }

        var matching = WeightedMatching.Exact(2 * count, Weight, seeds, isPerfect: true, deadline);
        return matching.IsExact ? Array.ConvertAll(matching.Mate[..count], entry => entry - count) : null;

        void Seed(int from, int to) => seeds.Add(new(from, count + to, Weight(from, count + to)));

        double Weight(int a, int b)
        {
            var (from, to) = (Math.Min(a, b), Math.Max(a, b) - count);
            return from >= count || to < 0 || from == to ? double.NegativeInfinity : -problem.Cost(nodes[from], nodes[to]);
        }
    }
}
