using System.Runtime.CompilerServices;

namespace Cvrp;

/// <summary>Each node's nearest other clients, nearest first. For a matrix, nearness is the shorter of the two directions.</summary>
internal sealed class NearestNeighbours
{
    private const int MostKept = 20;

    private readonly int[] lists;

    public NearestNeighbours(Distances distances)
    {
        Count = Math.Clamp(distances.Count - 2, 0, MostKept);
        lists = new int[distances.Count * Count];
        if (Count == 0)
        {
            return;
        }

        if (distances.Points is null)
        {
            ScanMatrix(distances);
            return;
        }

        var tree = new KdTree(distances);
        tree.FindNearest(0, lists.AsSpan(0, Count));
        foreach (var client in tree.Order)
        {
            tree.FindNearest(client, lists.AsSpan(client * Count, Count));
        }
    }

    /// <summary>The length of each list.</summary>
    public int Count { get; }

    public ReadOnlySpan<int> this[int node] => lists.AsSpan(node * Count, Count);

    private void ScanMatrix(Distances distances)
    {
        var gaps = new double[Count];
        for (var node = 0; node < distances.Count; node++)
        {
            var found = new NearestSoFar(lists.AsSpan(node * Count, Count), gaps);
            for (var client = 1; client < distances.Count; client++)
            {
                if (client != node)
                {
                    var gap = distances.IsSymmetric ? distances[node, client] : Math.Min(distances[node, client], distances[client, node]);
                    found.Offer(client, Math.Min(gap, double.MaxValue));
                }
            }
        }
    }
}

/// <summary>The nearest of the clients offered so far, kept in order.</summary>
internal ref struct NearestSoFar(Span<int> clients, Span<double> gaps)
{
    private readonly Span<int> clients = clients;
    private readonly Span<double> gaps = gaps;
    private int count;

    /// <summary>What a client must beat to be kept.</summary>
    public double Farthest { get; private set; } = double.PositiveInfinity;

    [MethodImpl(Inline)]
    public void Offer(int client, double gap)
    {
        if (gap >= Farthest)
        {
            return;
        }

        var at = count < clients.Length ? count++ : count - 1;
        for (; at > 0 && gaps[at - 1] > gap; at--)
        {
            (clients[at], gaps[at]) = (clients[at - 1], gaps[at - 1]);
        }

        (clients[at], gaps[at]) = (client, gap);
        Farthest = count < clients.Length ? Farthest : gaps[count - 1];
    }
}
