using System.Runtime.InteropServices;

namespace Cvrp.Bounds.Routes;

/// <summary>An inequality that every plan keeps, about some clients in ascending order.</summary>
internal abstract class Cut(int[] clients)
{
    public int[] Clients => clients;

    /// <summary>Between what the plan's routes count in it, together.</summary>
    public abstract (double Least, double Most) Range { get; }
}

/// <summary>Routes enter a set of clients at least as often as its demand needs vehicles.</summary>
internal sealed class CapacityCut(int[] clients, int vehicles) : Cut(clients)
{
    public int Vehicles => vehicles;

    public override (double Least, double Most) Range => (vehicles, double.PositiveInfinity);
}

/// <summary>
/// At most one route visits two of three clients: the subset-row cut of Jepsen and others. A route counts only if it
/// keeps to <see cref="Edges"/> between the two visits, so that few paths need to remember the first.
/// </summary>
internal sealed class TripleCut(int[] clients) : Cut(clients)
{
    /// <summary>The smaller client comes first.</summary>
    public HashSet<(int A, int B)> Edges { get; } = [];

    public override (double Least, double Most) Range => (double.NegativeInfinity, 1);

    public static (int, int) Edge(int a, int b) => a < b ? (a, b) : (b, a);

    public static IEnumerable<int> Ends(IEnumerable<(int A, int B)> edges) =>
        edges.SelectMany(edge => new[] { edge.A, edge.B }).Distinct();

    public IEnumerable<int> NextTo(int client) =>
        Edges.Where(edge => edge.A == client || edge.B == client).Select(edge => edge.A + edge.B - client);

    public bool Spans(ReadOnlySpan<int> path)
    {
        for (var at = 1; at < path.Length; at++)
        {
            if (!Edges.Contains(Edge(path[at - 1], path[at])))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>Compares lists of clients by their content.</summary>
internal sealed class SameClients : IEqualityComparer<int[]>
{
    public static SameClients Comparer { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
