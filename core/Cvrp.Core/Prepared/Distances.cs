using System.Runtime.CompilerServices;

namespace Cvrp;

/// <summary>
/// The length of every leg. Node 0 is the depot and node i is the instance's i-th stop, counted from 1.
/// Lengths from locations are computed on demand, so a large instance needs no matrix.
/// </summary>
internal sealed class Distances
{
    public const double MeanEarthRadiusKm = 6371.0088;
    private const double TsplibEarthRadiusKm = 6378.388;
    private const double TsplibPi = 3.141592;

    private readonly double[]? matrix;

    // By node, its row of the matrix. Several nodes may share one.
    private readonly int[] rows = [];
    private readonly int size;
    private readonly Location[] locations = [];

    public Distances(Location[] locations, Metric metric, Rounding rounding)
    {
        (this.locations, Metric, Rounding, Count) = (locations, metric, rounding, locations.Length);
        Points = Array.ConvertAll(locations, Embed);
        IsSymmetric = true;
        IsInteger = rounding is not (Rounding.None or Rounding.Tenths);
        for (var node = 1; node < Count; node++)
        {
            Longest = Math.Max(Longest, (2 * Unrounded(0, node)) + (IsInteger ? 1 : 0));
        }
    }

    /// <summary>Takes over a row-major matrix, in which +∞ is a closed road. The diagonal is set to zero.</summary>
    public Distances(double[] matrix, int count)
    {
        (this.matrix, Count, size, rows) = (matrix, count, count, [.. Enumerable.Range(0, count)]);
        IsSymmetric = IsInteger = true;
        for (var from = 0; from < count; from++)
        {
            matrix[(from * count) + from] = 0;
            for (var to = 0; to < from; to++)
            {
                var (there, back) = (matrix[(from * count) + to], matrix[(to * count) + from]);
                IsSymmetric &= there == back;
                IsInteger &= there == Math.Floor(there) && back == Math.Floor(back);
                HasClosedRoads |= double.IsInfinity(there + back);
                Longest = Math.Max(Longest, Math.Max(double.IsFinite(there) ? there : 0, double.IsFinite(back) ? back : 0));
            }
        }
    }

    private Distances(Distances whole, int[] nodes)
    {
        (matrix, size, Count, rows) = (whole.matrix, whole.size, nodes.Length, Array.ConvertAll(nodes, node => whole.rows[node]));
        (IsSymmetric, IsInteger, HasClosedRoads, Longest) = (whole.IsSymmetric, whole.IsInteger, whole.HasClosedRoads, whole.Longest);
    }

    /// <summary>The number of nodes, the depot included.</summary>
    public int Count { get; }

    /// <summary>Null for a matrix.</summary>
    public Metric? Metric { get; }

    public Rounding Rounding { get; }

    public bool IsSymmetric { get; }

    public bool IsInteger { get; }

    public bool HasClosedRoads { get; }

    /// <summary>No open leg is longer.</summary>
    public double Longest { get; }

    /// <summary>
    /// The nodes in a space where the length of a leg grows with <see cref="Separation"/>: as given, or on the unit
    /// sphere. Null for a matrix.
    /// </summary>
    public Point[]? Points { get; }

    public double this[int from, int to]
    {
        [MethodImpl(Inline)]
        get => matrix is not null ? matrix[(rows[from] * size) + rows[to]] : from == to ? 0 : Round(Unrounded(from, to));
    }

    /// <summary>The norm of a difference of <see cref="Points"/>; at least the gap along any one axis.</summary>
    [MethodImpl(Inline)]
    public double Separation(in Point a, in Point b)
    {
        var (x, y, z) = (a.X - b.X, a.Y - b.Y, a.Z - b.Z);
        return Metric switch
        {
            Cvrp.Metric.Manhattan => Math.Abs(x) + Math.Abs(y) + Math.Abs(z),
            Cvrp.Metric.Maximum => Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), Math.Abs(z))),
            _ => Math.Sqrt((x * x) + (y * y) + (z * z)),
        };
    }

    /// <summary>The length between two locations before rounding. It obeys the triangle inequality.</summary>
    [MethodImpl(Inline)]
    public double Unrounded(int from, int to) =>
        Metric <= Cvrp.Metric.Maximum ? Separation(Points![from], Points[to]) : Curved(Points![from], Points[to]);

    /// <summary>The lengths among the given nodes, which may repeat.</summary>
    public Distances Select(int[] nodes) =>
        Metric is { } metric ? new(Array.ConvertAll(nodes, node => locations[node]), metric, Rounding) : new(this, nodes);

    private double Curved(in Point a, in Point b)
    {
        if (Metric == Cvrp.Metric.PseudoEuclidean)
        {
            return Math.Sqrt((((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y))) / 10);
        }

        var angle = 2 * Math.Asin(Math.Min(1, Separation(a, b) / 2));
        return angle * (Metric == Cvrp.Metric.GreatCircle ? MeanEarthRadiusKm : TsplibEarthRadiusKm);
    }

    [MethodImpl(Inline)]
    private double Round(double length) => Rounding switch
    {
        Rounding.Nearest => Math.Floor(length + 0.5),
        Rounding.None => length,
        Rounding.Tenths => Math.Floor(length * 10) / 10,
        Rounding.Up => Math.Ceiling(length),
        _ => Math.Floor(length + 1),
    };

    private Point Embed(Location location)
    {
        if (Metric is not (Cvrp.Metric.GreatCircle or Cvrp.Metric.TsplibGeo))
        {
            // The neighbours and the bounds measure between these points, so they must leave out what the cost leaves out.
            return new(location.X, location.Y, Metric == Cvrp.Metric.PseudoEuclidean ? 0 : location.Z);
        }

        var radians = (Metric == Cvrp.Metric.TsplibGeo ? TsplibPi : Math.PI) / 180;
        var (latitude, longitude) = (location.Y * radians, location.X * radians);
        return new(Math.Cos(latitude) * Math.Cos(longitude), Math.Cos(latitude) * Math.Sin(longitude), Math.Sin(latitude));
    }
}

/// <summary>A point in space.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;
}
