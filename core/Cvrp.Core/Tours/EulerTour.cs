using System.Runtime.InteropServices;

namespace Cvrp.Tours;

/// <summary>Hierholzer's walk over every edge of a connected Eulerian graph, shortcut to one visit a client.</summary>
internal static class EulerTour
{
    public static int[] Shortcut(int nodes, List<Edge> edges, bool isDirected)
    {
        Adjacency adjacency = new(nodes, CollectionsMarshal.AsSpan(edges));
        var (tried, isUsed, isVisited) = (new int[nodes], new bool[edges.Count], new bool[nodes]);
        var (clients, left) = (new int[nodes - 1], nodes - 1);
        List<int> path = [0];
        while (path.Count > 0)
        {
            var node = path[^1];
            if (tried[node] < adjacency[node].Length)
            {
                var index = adjacency[node][tried[node]++];
                if (!isUsed[index] && (!isDirected || edges[index].A == node))
                {
                    isUsed[index] = true;
                    path.Add(edges[index].A + edges[index].B - node);
                }

                continue;
            }

            // Nodes leave the path in the reverse order of the walk.
            path.RemoveAt(path.Count - 1);
            if (node != 0 && !isVisited[node])
            {
                (isVisited[node], clients[--left]) = (true, node);
            }
        }

        return clients;
    }
}
