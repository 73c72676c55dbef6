namespace Cvrp.Tours;

/// <summary>An order of the clients that keeps near ones together, in milliseconds at any size and with no guarantee.</summary>
internal static class QuickTour
{
    private const int CurveBits = 21;
    private const int MostLookups = 4_000_000;

    public static int[] Build(Problem problem) =>
        problem.Distances.Points is { } points ? AlongHilbertCurve(points) : ToNearestNeighbours(problem);

    private static int[] AlongHilbertCurve(Point[] points)
    {
        double[] low = [double.MaxValue, double.MaxValue, double.MaxValue];
        double[] high = [double.MinValue, double.MinValue, double.MinValue];
        foreach (var point in points)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                (low[axis], high[axis]) = (Math.Min(low[axis], point[axis]), Math.Max(high[axis], point[axis]));
            }
        }

        double[] width = [high[0] - low[0], high[1] - low[1], high[2] - low[2]];
        var narrowest = Array.LastIndexOf(width, Math.Min(width[0], Math.Min(width[1], width[2])));
        var (first, second) = ((narrowest + 1) % 3, (narrowest + 2) % 3);
        var cell = Math.Max(Math.Max(width[first], width[second]) / ((1 << CurveBits) - 1), double.Epsilon);

        // The client stands in the key's low bits, which also settles ties.
        var keys = new long[points.Length - 1];
        for (var client = 1; client < points.Length; client++)
        {
            var (x, y) = ((points[client][first] - low[first]) / cell, (points[client][second] - low[second]) / cell);
            keys[client - 1] = (PlaceOnCurve((int)x, (int)y) << CurveBits) + client;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)(key & ((1 << CurveBits) - 1)));
    }

    private static long PlaceOnCurve(int x, int y)
    {
        var place = 0L;
        for (var bit = CurveBits - 1; bit >= 0; bit--)
        {
            var (right, up) = ((x >> bit) & 1, (y >> bit) & 1);
            place = (place << 2) + ((3 * right) ^ up);

            // The lower quadrants are transposed, and the lower right one is also mirrored.
            var (swap, mirror) = ((x ^ y) & (up - 1), -right & (up - 1));
            (x, y) = (x ^ swap ^ mirror, y ^ swap ^ mirror);
        }

        return place;
    }

    private static int[] ToNearestNeighbours(Problem problem)
    {
        int[] order = [.. Enumerable.Range(1, problem.Clients)];
        var reach = MostLookups / Math.Max(1, order.Length);
        for (var place = 0; place < order.Length; place++)
        {
            var (from, nearest, least) = (place == 0 ? 0 : order[place - 1], place, double.MaxValue);
            for (var other = place; other < order.Length && other - place < reach; other++)
            {
                var cost = problem.Cost(from, order[other]);
                (nearest, least) = cost < least ? (other, cost) : (nearest, least);
            }

            (order[place], order[nearest]) = (order[nearest], order[place]);
        }

        return order;
    }
}
