using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Search;

/// <summary>
/// Leg lengths in single precision, without the vehicle cost. They steer the search; what it returns is priced exactly.
/// In the plane and on the globe, sixteen are computed at once from coordinates, which beats looking them up.
/// </summary>
internal sealed unsafe class Legs
{
    private const int LargestTable = 3000;

    // Up to this chord of the unit sphere (3,200 km), two terms of the arcsine's series are good to 0.002%.
    private const double LongestChord = 0.5;

    private readonly Problem problem;
    private readonly Source source;
    private readonly Vector3[] points = [];
    private readonly float[] outOf = [];
    private readonly float[] into = [];
    private readonly bool rounds;
    private readonly float radius;

    public Legs(Problem problem)
    {
        this.problem = problem;
        var distances = problem.Distances;
        source = SourceFor(distances);
        if (source is Source.Plane or Source.Globe)
        {
            // Single precision is finest near zero, so the origin moves to a client.
            var origin = distances.Points![distances.Count / 2];
            points = Array.ConvertAll(
                distances.Points, at => new Vector3((float)(at.X - origin.X), (float)(at.Y - origin.Y), (float)(at.Z - origin.Z)));
            rounds = distances.Rounding == Rounding.Nearest;
            radius = (float)Distances.MeanEarthRadiusKm;
        }
        else if (source == Source.Table)
        {
            outOf = Tabulate(Direct);
            into = distances.IsSymmetric ? outOf : Tabulate((to, from) => Direct(from, to));
        }
    }

    private enum Source
    {
        Plane,
        Globe,
        Table,
        Direct,
    }

    /// <summary>How many coordinates a route keeps beside each stop.</summary>
    public int Coordinates => source == Source.Plane ? 2 : source == Source.Globe ? 3 : 0;

    public float this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (source > Source.Globe)
            {
                return source == Source.Table ? outOf[(from * (problem.Clients + 1)) + to] : Direct(from, to);
            }

            var gap = points[from] - points[to];
            var square = (gap.X * gap.X) + (gap.Y * gap.Y) + (gap.Z * gap.Z);
            var length = source == Source.Plane ? MathF.Sqrt(square) : MathF.Sqrt(square) * ArcOverChord(square);
            return rounds ? MathF.Floor(length + 0.5f) : length;
        }
    }

    /// <summary>Writes a node, with its coordinates, at a position of a route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(RouteBlock route, int position, int node)
    {
        route.Nodes[position] = node;
        if (source <= Source.Globe)
        {
            ref var point = ref points[node];
            route.X[position] = point.X;
            route.Y[position] = point.Y;
            if (source == Source.Globe)
            {
                route.Z[position] = point.Z;
            }
        }
    }

    /// <summary>
    /// The least detour for a client over the legs 0 to <paramref name="lastLeg"/>, each plus its entry in
    /// <paramref name="blinks"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LeastDetour(RouteBlock route, int lastLeg, int client, float* blinks, out int leg)
    {
        if (source > Source.Globe)
        {
            return LeastDetourByLookUp(route, lastLeg, client, blinks, out leg);
        }

        ref var point = ref points[client];
        var least = Vector512.Create(float.PositiveInfinity);
        var (legs, legOfLeast) = (Vector512<int>.Indices, Vector512<int>.Zero);
        var at = 0;
        do
        {
            var detours = Lengths(route, at, point) + Lengths(route, at + 1, point)
                + (Vector512.Load(blinks + at) - Vector512.Load(route.Legs + at));
            var better = Vector512.LessThan(detours, least).AsInt32() & Vector512.LessThanOrEqual(legs, Vector512.Create(lastLeg));
            least = Vector512.ConditionalSelect(better.AsSingle(), detours, least);
            legOfLeast = Vector512.ConditionalSelect(better, legs, legOfLeast);
            legs += Vector512.Create(RouteBlock.Width);
            at += RouteBlock.Width;
        }
        while (at <= lastLeg);

        var half = Vector256.MinNative(least.GetLower(), least.GetUpper());
        var quarter = Vector128.MinNative(half.GetLower(), half.GetUpper());
        quarter = Vector128.MinNative(quarter, Vector128.Shuffle(quarter, Vector128.Create(2, 3, 0, 1)));
        var detour = Vector128.MinNative(quarter, Vector128.Shuffle(quarter, Vector128.Create(1, 0, 3, 2))).ToScalar();
        var lane = BitOperations.TrailingZeroCount(Vector512.Equals(least, Vector512.Create(detour)).ExtractMostSignificantBits());
        leg = legOfLeast.GetElement(lane & (RouteBlock.Width - 1));
        return detour;
    }

    private static Source SourceFor(Distances distances) => distances switch
    {
        { Metric: Metric.Euclidean, Rounding: Rounding.None or Rounding.Nearest, Points: { } points }
            when Array.TrueForAll(points, point => point.Z == 0) => Source.Plane,
        { Metric: Metric.GreatCircle, Rounding: Rounding.None or Rounding.Nearest, Points: { } points }
            when Array.TrueForAll(points, point => 2 * distances.Separation(point, points[0]) <= LongestChord) => Source.Globe,
        _ => distances.Count <= LargestTable ? Source.Table : Source.Direct,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<float> Lengths(RouteBlock route, int at, in Vector3 point)
    {
        var (x, y) = (Vector512.Load(route.X + at) - Vector512.Create(point.X), Vector512.Load(route.Y + at) - Vector512.Create(point.Y));
        var squares = (x * x) + (y * y);
        Vector512<float> lengths;
        if (source == Source.Plane)
        {
            lengths = Vector512.Sqrt(squares);
        }
        else
        {
            var z = Vector512.Load(route.Z + at) - Vector512.Create(point.Z);
            squares += z * z;
            lengths = Vector512.Sqrt(squares) * (Vector512.Create(radius) + (squares * (radius / 24)));
        }

        return rounds ? Vector512.Floor(lengths + Vector512.Create(0.5f)) : lengths;
    }

    private float ArcOverChord(float squaredChord) => radius + (squaredChord * (radius / 24));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float LeastDetourByLookUp(RouteBlock route, int lastLeg, int client, float* blinks, out int leg)
    {
        // Non-negative floats order as their bits do, so one integer holds detour and leg, and no branch is needed.
        var least = long.MaxValue;
        var nodes = route.Nodes;
        if (source == Source.Table)
        {
            var row = client * (problem.Clients + 1);
            fixed (float* from = &outOf[row], to = &into[row])
            {
                for (var at = 0; at <= lastLeg; at++)
                {
                    least = Math.Min(least, Key(to[nodes[at]] + from[nodes[at + 1]] + (blinks[at] - route.Legs[at]), at));
                }
            }
        }
        else
        {
            for (var at = 0; at <= lastLeg; at++)
            {
                least = Math.Min(least, Key(Direct(nodes[at], client) + Direct(client, nodes[at + 1]) + (blinks[at] - route.Legs[at]), at));
            }
        }

        leg = (int)least;
        return BitConverter.Int32BitsToSingle(Ordered((int)(least >> 32)));

        static long Key(float detour, int at) => ((long)Ordered(BitConverter.SingleToInt32Bits(detour)) << 32) | (uint)at;
        static int Ordered(int bits) => bits ^ ((bits >> 31) & int.MaxValue);
    }

    private float Direct(int from, int to) => (float)Math.Min(problem.Distances[from, to], problem.ClosedRoadCost);

    private float[] Tabulate(Func<int, int, float> length)
    {
        var count = problem.Clients + 1;
        var table = new float[count * count];
        for (var row = 0; row < count; row++)
        {
            for (var column = 0; column < count; column++)
            {
                table[(row * count) + column] = length(row, column);
            }
        }

        return table;
    }
}
