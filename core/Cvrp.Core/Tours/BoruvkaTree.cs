using System.Runtime.CompilerServices;

namespace Cvrp.Tours;

/// <summary>
/// Borůvka's minimum spanning tree of points, in about n log² n: each component takes its shortest edge out, which a
/// hierarchy of bounding boxes finds. Box k covers a range of the nodes, and boxes 2k and 2k + 1 its halves.
/// </summary>
internal sealed class BoruvkaTree
{
    private const int LeafSize = 8;
    private const int Mixed = -1;

    private readonly Distances distances;
    private readonly int[] nodes;
    private readonly Point[] points;
    private readonly Box[] boxes;
    private readonly int[] leader;
    private readonly Edge[] shortest;

    /// <summary>Any order of the nodes is right; one that keeps near ones together is fast.</summary>
    public BoruvkaTree(Distances distances, int[] nodes)
    {
        (this.distances, this.nodes) = (distances, nodes);
        points = Array.ConvertAll(nodes, node => distances.Points![node]);
        boxes = new Box[(4 * nodes.Length / LeafSize) + 4];
        leader = [.. Enumerable.Range(0, nodes.Length)];
        shortest = new Edge[nodes.Length];
        Enclose(1, 0, nodes.Length);
    }

    /// <summary>Null if time ran out.</summary>
    public List<Edge>? Grow(Deadline deadline)
    {
        List<Edge> tree = [];
        while (tree.Count < nodes.Length - 1)
        {
            LabelComponents(1);
            Array.Fill(shortest, new(0, 0, double.PositiveInfinity));
            for (var from = 0; from < nodes.Length; from++)
            {
                if (from % 256 == 0 && deadline.HasPassed)
                {
                    return null;
                }

                FindWayOut(1, from, ref shortest[leader[from]]);
            }

            foreach (var (a, b, _) in shortest)
            {
                if (LeaderOf(a) != LeaderOf(b))
                {
                    leader[LeaderOf(a)] = LeaderOf(b);
                    tree.Add(new(nodes[a], nodes[b], distances[nodes[a], nodes[b]]));
                }
            }
        }

        return tree;
    }

    private static Point Least(Point a, Point b) =>
        new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    private static Point Greatest(Point a, Point b) =>
        new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));

    private int LeaderOf(int index)
    {
        while (leader[index] != index)
        {
            index = leader[index] = leader[leader[index]];
        }

        return index;
    }

    private void Enclose(int box, int start, int end)
    {
        var (low, high) = (points[start], points[start]);
        if (end - start > LeafSize)
        {
            Enclose(2 * box, start, (start + end) / 2);
            Enclose((2 * box) + 1, (start + end) / 2, end);
            var (left, right) = (boxes[2 * box], boxes[(2 * box) + 1]);
            (low, high) = (Least(left.Low, right.Low), Greatest(left.High, right.High));
        }
        else
        {
            foreach (var point in points.AsSpan(start..end))
            {
                (low, high) = (Least(low, point), Greatest(high, point));
            }
        }

        boxes[box] = new(low, high, start, end, Mixed);
    }

    // Also points every node straight at its leader.
    private int LabelComponents(int box)
    {
        var (start, end) = (boxes[box].Start, boxes[box].End);
        if (end - start > LeafSize)
        {
            var left = LabelComponents(2 * box);
            return boxes[box].Component = LabelComponents((2 * box) + 1) == left ? left : Mixed;
        }

        var component = LeaderOf(start);
        for (var index = start; index < end; index++)
        {
            var own = LeaderOf(index);
            (leader[index], component) = (own, own == component ? component : Mixed);
        }

        return boxes[box].Component = component;
    }

    private void FindWayOut(int box, int from, ref Edge best)
    {
        var (start, end) = (boxes[box].Start, boxes[box].End);
        if (end - start > LeafSize)
        {
            var (left, right) = (Gap(2 * box, from), Gap((2 * box) + 1, from));
            var (nearer, near, far) = left <= right ? (2 * box, left, right) : ((2 * box) + 1, right, left);
            if (near < best.Weight)
            {
                FindWayOut(nearer, from, ref best);
            }

            if (far < best.Weight)
            {
                FindWayOut(nearer ^ 1, from, ref best);
            }

            return;
        }

        for (var to = start; to < end; to++)
        {
            if (leader[to] != leader[from] && distances.Separation(points[from], points[to]) is var gap && gap < best.Weight)
            {
                best = new(from, to, gap);
            }
        }
    }

    [MethodImpl(Inline)]
    private double Gap(int box, int from) =>
        boxes[box].Component == leader[from]
            ? double.PositiveInfinity
            : distances.Separation(points[from], Greatest(boxes[box].Low, Least(boxes[box].High, points[from])));

    private record struct Box(Point Low, Point High, int Start, int End, int Component);
}
