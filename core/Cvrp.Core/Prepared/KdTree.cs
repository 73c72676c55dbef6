namespace Cvrp;

/// <summary>Finds the nearest clients of a point without looking at all of them. The depot is not in the tree.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 12;

    private readonly Distances distances;
    private readonly int[] clients;
    private readonly Point[] points;

    // The range [start, end) splits at its middle, along the axis stored there.
    private readonly byte[] axisAt;

    public KdTree(Distances distances)
    {
        this.distances = distances;
        clients = [.. Enumerable.Range(1, distances.Count - 1)];
        axisAt = new byte[clients.Length];
        Build(0, clients.Length, new double[clients.Length]);
        points = Array.ConvertAll(clients, client => distances.Points![client]);
    }

    /// <summary>The clients in an order that keeps near ones together.</summary>
    public ReadOnlySpan<int> Order => clients;

    /// <summary>Fills <paramref name="nearest"/> with the other clients nearest to a node, in order.</summary>
    public void FindNearest(int node, Span<int> nearest)
    {
        var found = new NearestSoFar(nearest, stackalloc double[nearest.Length]);
        Visit(0, clients.Length, node, distances.Points![node], ref found);
    }

    private void Build(int start, int end, double[] keys)
    {
        if (end - start <= LeafSize)
        {
            return;
        }

        var (axis, widest) = (0, -1.0);
        for (var candidate = 0; candidate < 3; candidate++)
        {
            var (low, high) = (double.MaxValue, double.MinValue);
            for (var at = start; at < end; at++)
            {
                var value = distances.Points![clients[at]][candidate];
                (low, high) = (value < low ? value : low, value > high ? value : high);
            }

            (axis, widest) = high - low > widest ? (candidate, high - low) : (axis, widest);
        }

        for (var at = start; at < end; at++)
        {
            keys[at] = distances.Points![clients[at]][axis];
        }

        Array.Sort(keys, clients, start, end - start);
        var middle = (start + end) / 2;
        axisAt[middle] = (byte)axis;
        Build(start, middle, keys);
        Build(middle + 1, end, keys);
    }

    private void Visit(int start, int end, int node, in Point from, ref NearestSoFar found)
    {
        if (end - start <= LeafSize)
        {
            for (var at = start; at < end; at++)
            {
                Offer(at, node, from, ref found);
            }

            return;
        }

        var middle = (start + end) / 2;
        var gap = from[axisAt[middle]] - points[middle][axisAt[middle]];
        Visit(gap < 0 ? start : middle + 1, gap < 0 ? middle : end, node, from, ref found);
        if (Math.Abs(gap) < found.Farthest)
        {
            Offer(middle, node, from, ref found);
            Visit(gap < 0 ? middle + 1 : start, gap < 0 ? end : middle, node, from, ref found);
        }
    }

    private void Offer(int at, int node, in Point from, ref NearestSoFar found)
    {
        if (clients[at] != node)
        {
            found.Offer(clients[at], distances.Separation(from, points[at]));
        }
    }
}
