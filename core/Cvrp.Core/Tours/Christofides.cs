namespace Cvrp.Tours;

/// <summary>A spanning tree, a perfect matching of its nodes of odd degree, and a shortcut Euler tour of both.</summary>
internal static class Christofides
{
    /// <summary>The ratio 1.5 needs <c>IsExact</c>: the matching was asked to be the cheapest, and was finished in time.</summary>
    public static (int[] Clients, bool IsExact) Build(
        Problem problem, List<Edge> tree, int[] quick, bool matchExactly, Deadline deadline)
    {
        var odd = OddNodes(tree, quick);
        var seeds = new SubsetNeighbours(problem, odd, deadline).Edges(most: 8, Weight);

        // These make sure that the seeds hold a perfect matching.
        for (var index = 0; index < odd.Length; index += 2)
        {
            seeds.Add(new(index, index + 1, Weight(index, index + 1)));
        }

        var matching = matchExactly
            ? WeightedMatching.Exact(odd.Length, Weight, seeds, isPerfect: true, deadline)
            : WeightedMatching.Greedy(odd.Length, seeds);
        List<Edge> edges = [.. tree];
        var waiting = -1;
        for (var index = 0; index < odd.Length; index++)
        {
            // Nodes that a greedy or unfinished matching left over pair up along the quick tour.
            var mate = matching.Mate[index];
            if (mate < 0)
            {
                (mate, waiting) = (waiting, waiting < 0 ? index : -1);
            }

            if (mate >= 0 && mate < index)
            {
                edges.Add(new(odd[mate], odd[index], 0));
            }
        }

        return (EulerTour.Shortcut(problem.Clients + 1, edges, isDirected: false), matching.IsExact);

        double Weight(int a, int b) => -problem.Cost(odd[a], odd[b]);
    }

    private static int[] OddNodes(List<Edge> tree, int[] quick)
    {
        var isOdd = new bool[quick.Length + 1];
        foreach (var edge in tree)
        {
            (isOdd[edge.A], isOdd[edge.B]) = (!isOdd[edge.A], !isOdd[edge.B]);
        }

        return Array.FindAll([0, .. quick], node => isOdd[node]);
    }
}
