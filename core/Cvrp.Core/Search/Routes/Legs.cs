using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Where the search's legs come from, from the quickest to the slowest.</summary>
internal enum LegSource
{
    /// <summary>Computed from coordinates, a register at a time, which beats looking them up.</summary>
    Plane,
    Globe,
    Table,

    /// <summary>One by one from the instance, where a table would be too large.</summary>
    Direct,

    /// <summary>Likewise, and every sum in double precision, where the legs in use differ too much in size for single.</summary>
    Exact,
}

/// <summary>Leg lengths in single precision, without the vehicle cost. They steer the search; what it returns is priced exactly.</summary>
internal sealed class Legs
{
    private const int LargestTable = 4096;

    // Up to this chord of the unit sphere (3,200 km), two terms of the arcsine's series are good to 0.002%.
    private const double LongestChord = 0.5;

    private readonly Distances distances;
    private readonly double longestOpen;
    private readonly double longest;
    private readonly double closedPrice;
    private readonly Vector3[] points = [];
    private readonly CellStore? store;
    private readonly Cells outOf;
    private readonly Cells into;
    private readonly nint count;

    private Legs(Distances distances, LegSource source, double longestOpen, double longest, double closedPrice)
    {
        (this.distances, Source, count) = (distances, source, distances.Count);
        (this.longestOpen, this.longest, this.closedPrice) = (longestOpen, longest, closedPrice);
        if (source <= LegSource.Globe)
        {
            // Single precision is finest near zero, so the origin moves to a client.
            var origin = distances.Points![distances.Count / 2];
            points = Array.ConvertAll(
                distances.Points, at => new Vector3((float)(at.X - origin.X), (float)(at.Y - origin.Y), (float)(at.Z - origin.Z)));
            Rounding = distances.Rounding;
        }
        else if (source == LegSource.Table)
        {
            store = CellStore.Collected((distances.IsSymmetric ? 1 : 2) * count * count);
            (outOf, into) = (store.Cells, store.Cells.From(distances.IsSymmetric ? 0 : count * count));
            Tabulate();
        }
    }

    public LegSource Source { get; }

    public bool IsSymmetric => distances.IsSymmetric;

    /// <summary>How legs from coordinates are rounded.</summary>
    public Rounding Rounding { get; }

    /// <summary>How many coordinates a route keeps beside each stop.</summary>
    public int Coordinates => Source == LegSource.Plane ? 2 : Source == LegSource.Globe ? 3 : 0;

    public float this[int from, int to]
    {
        [MethodImpl(Inline)]
        get
        {
            if (Source > LegSource.Globe)
            {
                return Source == LegSource.Table ? outOf[(from * count) + to] : (float)Precise(from, to);
            }

            var gap = points[from] - points[to];
            var square = (gap.X * gap.X) + (gap.Y * gap.Y) + (gap.Z * gap.Z);
            var length = Source == LegSource.Plane ? MathF.Sqrt(square) : MathF.Sqrt(square) * GlobeSpokes<OneLane>.ArcOverChord(square);
            return PlaneSpokes<OneLane>.Rounded(new(length), Rounding).Least;
        }
    }

    /// <summary>The quickest source. A longer leg than the ceiling counts as that, so that no sum loses its small legs.</summary>
    public static Legs Quick(Problem problem, double ceiling) =>
        new(problem.Distances, SourceFor(problem.Distances), problem.LongestLeg, ceiling, ceiling);

    /// <summary>The same for one of an instance's tables. Routes that keep no coordinates need the legs looked up.</summary>
    public static Legs Quick(Distances distances, double ceiling, bool looksUp) =>
        new(distances, looksUp ? LookUp(distances) : SourceFor(distances), double.MaxValue, ceiling, ceiling);

    public static Legs Exact(Problem problem) =>
        new(problem.Distances, LegSource.Exact, problem.LongestLeg, double.MaxValue, problem.ClosedRoadCost);

    [MethodImpl(MethodImplOptions.NoInlining | Hot)]
    public double Precise(int from, int to) =>
        distances[from, to] is var leg && leg > longestOpen ? closedPrice : double.MinNative(leg, longest);

    [MethodImpl(Inline)]
    public ref readonly Vector3 PointOf(int node) => ref points[node];

    /// <summary>By node, the table's legs out of a client.</summary>
    [MethodImpl(Inline)]
    public Cells OutOf(int client) => outOf.Slice(client * count, count);

    [MethodImpl(Inline)]
    public Cells Into(int client) => into.Slice(client * count, count);

    /// <summary>Writes a node, with its coordinates, at a position of a route.</summary>
    [MethodImpl(Inline)]
    public void Place(RouteBlock route, int position, int node)
    {
        route.Nodes.Int(position) = node;
        if (Source <= LegSource.Globe)
        {
            ref var point = ref points[node];
            route.X[position] = point.X;
            route.Y[position] = point.Y;
            if (Source == LegSource.Globe)
            {
                route.Z[position] = point.Z;
            }
        }
    }

    private static LegSource SourceFor(Distances distances) => distances switch
    {
        { Metric: Metric.Euclidean, Rounding: Rounding.None or Rounding.Nearest or Rounding.Tenths, Points: { } points }
            when Array.TrueForAll(points, point => point.Z == 0) => LegSource.Plane,
        { Metric: Metric.GreatCircle, Rounding: Rounding.None or Rounding.Nearest or Rounding.Tenths, Points: { } points }
            when Array.TrueForAll(points, point => 2 * distances.Separation(point, points[0]) <= LongestChord) => LegSource.Globe,
        _ => LookUp(distances),
    };

    private static LegSource LookUp(Distances distances) => distances.Count <= LargestTable ? LegSource.Table : LegSource.Direct;

    private void Tabulate()
    {
        for (var from = 0; from < count; from++)
        {
            for (var to = 0; to < count; to++)
            {
                outOf[(from * count) + to] = (float)Precise(from, to);
                if (!IsSymmetric)
                {
                    into[(to * count) + from] = outOf[(from * count) + to];
                }
            }
        }
    }
}
