namespace Cvrp.Tours;

/// <summary>
/// An exact minimum spanning tree of all nodes, on leg lengths without the vehicle cost, each in its shorter direction.
/// </summary>
internal static class SpanningTree
{
    private const int MostClientsForPrim = 1500;

    /// <summary>Null if time ran out.</summary>
    public static List<Edge>? Find(Problem problem, int[] quick, Deadline deadline) =>
        deadline.HasPassed ? null
        : problem.Distances.Points is null || problem.Clients <= MostClientsForPrim ? Prim(problem, deadline)
        : new BoruvkaTree(problem.Distances, [.. quick, 0]).Grow(deadline);

    /// <summary>No tour or plan that serves a client costs less, whatever the costs: it spans the nodes and takes a vehicle.</summary>
    public static double FloorOnPlans(Problem problem, List<Edge> tree) =>
        tree.Sum(edge => edge.Weight) + problem.Instance.Fleet.VehicleCost;

    public static List<Edge>? Prim(Problem problem, Deadline deadline)
    {
        // The cheapest known edge into each node that is still outside the tree.
        var outside = new Edge[problem.Clients];
        for (var index = 0; index < outside.Length; index++)
        {
            outside[index] = new(0, index + 1, problem.ClosedRoadCost);
        }

        var distances = problem.Distances;
        List<Edge> tree = [];
        for (var (count, newest) = (outside.Length, 0); count > 0; count--)
        {
            if (deadline.HasPassed)
            {
                return null;
            }

            var (cheapest, least) = (0, double.PositiveInfinity);
            for (var index = 0; index < count; index++)
            {
                ref var edge = ref outside[index];
                var length = distances[newest, edge.B];
                length = distances.IsSymmetric ? length : Math.Min(length, distances[edge.B, newest]);
                if (length < edge.Weight)
                {
                    edge = new(newest, edge.B, length);
                }

                if (edge.Weight < least)
                {
                    (cheapest, least) = (index, edge.Weight);
                }
            }

            tree.Add(outside[cheapest]);
            (newest, outside[cheapest]) = (outside[cheapest].B, outside[count - 1]);
        }

        return tree;
    }
}
