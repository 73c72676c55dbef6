namespace Cvrp.Tours;

/// <summary>The edges at each vertex, in two flat arrays.</summary>
internal sealed class Adjacency
{
    private readonly int[] start;
    private readonly int[] incident;

    public Adjacency(int vertices, ReadOnlySpan<Edge> edges)
    {
        (start, incident) = (new int[vertices + 2], new int[2 * edges.Length]);
        foreach (ref readonly var edge in edges)
        {
            start[edge.A + 2]++;
            start[edge.B + 2]++;
        }

        for (var vertex = 2; vertex < start.Length; vertex++)
        {
            start[vertex] += start[vertex - 1];
        }

        for (var index = 0; index < edges.Length; index++)
        {
            incident[start[edges[index].A + 1]++] = index;
            incident[start[edges[index].B + 1]++] = index;
        }
    }

    /// <summary>The indices of the vertex's edges.</summary>
    public ReadOnlySpan<int> this[int vertex] => incident.AsSpan(start[vertex], start[vertex + 1] - start[vertex]);
}
