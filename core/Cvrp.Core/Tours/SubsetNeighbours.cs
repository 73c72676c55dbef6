namespace Cvrp.Tours;

/// <summary>
/// Near neighbours within some of the nodes, as indices into those nodes. Nodes that time did not reach have none.
/// </summary>
internal sealed class SubsetNeighbours
{
    private const int MostKept = 20;
    private const int MostNodesToScan = 1000;

    private readonly int[][] lists;

    public SubsetNeighbours(Problem problem, int[] nodes, Deadline deadline)
    {
        lists = new int[nodes.Length][];
        Array.Fill(lists, []);
        var count = Math.Min(nodes.Length - 1, MostKept);
        var tree = nodes.Length > MostNodesToScan && problem.Distances.Points is not null && !deadline.HasPassed
            ? new KdTree(problem.Distances.Select([0, .. nodes]))
            : null;
        for (var step = 0; count > 0 && step < nodes.Length && !deadline.HasPassed; step++)
        {
            var index = tree is null ? step : tree.Order[step] - 1;
            lists[index] = tree is null ? Scan(problem, nodes, index, count) : Query(tree, index, count);
        }
    }

    /// <summary>Nearest first.</summary>
    public ReadOnlySpan<int> this[int index] => lists[index];

    /// <summary>The edges to each node's nearest few, once each, leaving out those of weight −∞.</summary>
    public List<Edge> Edges(int most, Func<int, int, double> weight)
    {
        List<Edge> edges = [];
        for (var index = 0; index < lists.Length; index++)
        {
            foreach (var other in Nearest(index))
            {
                if ((index < other || !Nearest(other).Contains(index)) && weight(index, other) is var value && double.IsFinite(value))
                {
                    edges.Add(new(index, other, value));
                }
            }
        }

        return edges;

        ReadOnlySpan<int> Nearest(int index) => this[index][..Math.Min(most, lists[index].Length)];
    }

    private static int[] Query(KdTree tree, int index, int count)
    {
        var nearest = new int[count];
        tree.FindNearest(index + 1, nearest);
        return Array.ConvertAll(nearest, node => node - 1);
    }

    // Starting after the node itself spreads the ties, so that stops at one place do not all list the same few.
    private static int[] Scan(Problem problem, int[] nodes, int index, int count)
    {
        var nearest = new int[count];
        var found = new NearestSoFar(nearest, stackalloc double[MostKept]);
        for (var step = 1; step < nodes.Length; step++)
        {
            var other = index + step - (index + step < nodes.Length ? 0 : nodes.Length);
            found.Offer(other, problem.Cost(nodes[index], nodes[other]));
        }

        return nearest;
    }
}
