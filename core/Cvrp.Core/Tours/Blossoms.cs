namespace Cvrp.Tours;

/// <summary>An edge between two blossoms, by its vertex in each.</summary>
internal readonly record struct BlossomLink(int From, int To)
{
    public BlossomLink Reversed => new(To, From);
}

/// <summary>
/// A matching with its nested blossoms. Numbers below the count of vertices are single vertices. Any other blossom is
/// an odd cycle of children that starts with the one that holds its base; link i joins children i and i + 1, and the odd
/// links are matched.
/// </summary>
internal sealed class Blossoms
{
    public const int None = -1;

    private readonly int[] parent;
    private readonly int[] baseOf;
    private readonly int[] top;
    private readonly int[][] children;
    private readonly BlossomLink[][] links;
    private readonly int[][] verticesOf;
    private readonly Stack<int> unused = new();

    public Blossoms(int vertices)
    {
        (Mate, top) = (new int[vertices], new int[vertices]);
        (parent, baseOf) = (new int[2 * vertices], new int[2 * vertices]);
        (children, links, verticesOf) = (new int[2 * vertices][], new BlossomLink[2 * vertices][], new int[2 * vertices][]);
        for (var vertex = 0; vertex < vertices; vertex++)
        {
            (Mate[vertex], parent[vertex], baseOf[vertex], top[vertex]) = (None, None, vertex, vertex);
            verticesOf[vertex] = [vertex];
            unused.Push(vertices + vertex);
        }
    }

    public int[] Mate { get; }

    public bool IsVertex(int blossom) => blossom < Mate.Length;

    /// <summary>The outermost blossom around a vertex.</summary>
    public int Top(int vertex) => top[vertex];

    /// <summary>The one vertex that is not matched within the blossom.</summary>
    public int Base(int blossom) => baseOf[blossom];

    public int[] Vertices(int blossom) => verticesOf[blossom];

    public int[] Children(int blossom) => children[blossom];

    public BlossomLink[] Links(int blossom) => links[blossom];

    public int Shrink(int[] cycle, BlossomLink[] cycleLinks)
    {
        var blossom = unused.Pop();
        List<int> inside = [];
        foreach (var child in cycle)
        {
            parent[child] = blossom;
            inside.AddRange(verticesOf[child]);
        }

        (children[blossom], links[blossom]) = (cycle, cycleLinks);
        (verticesOf[blossom], baseOf[blossom]) = ([.. inside], baseOf[cycle[0]]);
        MakeOutermost(blossom);
        return blossom;
    }

    public void Expand(int blossom)
    {
        foreach (var child in children[blossom])
        {
            MakeOutermost(child);
        }

        unused.Push(blossom);
    }

    /// <summary>Matches a vertex to the given mate outside its blossom, and matches the rest of the blossom within it.</summary>
    public void MatchOutwards(int vertex, int mate) => MatchOutwards(top[vertex], new BlossomLink(vertex, mate));

    private static T[] Rotated<T>(T[] cycle, int first) => [.. cycle.AsSpan(first), .. cycle.AsSpan(0, first)];

    // Works from the vertex up, so that only the side branches recurse.
    private void MatchOutwards(int outermost, BlossomLink link)
    {
        Mate[link.From] = link.To;
        for (var child = link.From; child != outermost; child = parent[child])
        {
            var blossom = parent[child];
            var (cycle, cycleLinks) = (children[blossom], links[blossom]);

            // The way round from the new base to the old one that has an even length changes its matched links.
            var at = Array.IndexOf(cycle, child);
            var (first, end) = at % 2 == 0 ? (0, at) : (at + 1, cycle.Length);
            for (var index = first; index < end; index += 2)
            {
                MatchOutwards(cycle[index], cycleLinks[index]);
                MatchOutwards(cycle[(index + 1) % cycle.Length], cycleLinks[index].Reversed);
            }

            baseOf[blossom] = link.From;
            if (at > 0)
            {
                (children[blossom], links[blossom]) = (Rotated(cycle, at), Rotated(cycleLinks, at));
            }
        }
    }

    private void MakeOutermost(int blossom)
    {
        parent[blossom] = None;
        foreach (var vertex in verticesOf[blossom])
        {
            top[vertex] = blossom;
        }
    }
}
