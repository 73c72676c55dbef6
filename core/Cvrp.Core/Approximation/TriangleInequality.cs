using System.Numerics;
using System.Runtime.InteropServices;

namespace Cvrp.Approximation;

/// <summary>What is known of the triangle inequality.</summary>
internal enum Triangles
{
    Hold,

    /// <summary>Whole numbers that break it by at most 1, as rounding to the nearest does.</summary>
    HoldUpToRounding,
    Broken,
    Unknown,
}

/// <summary>Whether no detour is cheaper than the direct leg, which all of the paper's bounds assume.</summary>
internal static class TriangleInequality
{
    // A scan takes n³ steps.
    private const int MostNodes = 1501;
    private const double Noise = 1e-12;

    /// <summary>The roads must all be open.</summary>
    public static Triangles Check(Distances distances, Deadline deadline) => distances switch
    {
        { Points: null } => Scan(distances, deadline),
        { Rounding: Rounding.Tenths } => Scan(distances, deadline),
        { Rounding: Rounding.Nearest } => Triangles.HoldUpToRounding,

        // Every metric obeys it, and rounding up keeps that.
        _ => Triangles.Hold,
    };

    /// <summary>Looks at every triangle.</summary>
    public static Triangles Scan(Distances distances, Deadline deadline) =>
        (distances.Count <= MostNodes ? LargestExcess(distances, deadline) : null) switch
        {
            null => Triangles.Unknown,
            <= 0 => Triangles.Hold,
            <= 1 when distances.IsInteger => Triangles.HoldUpToRounding,
            _ => Triangles.Broken,
        };

    // The most that c(a, x) exceeds c(a, b) + c(b, x); it stops once that is more than rounding explains. Null if time ran out.
    private static double? LargestExcess(Distances distances, Deadline deadline)
    {
        var rows = new double[distances.Count][];
        var (excess, excusable) = (0.0, distances.IsInteger ? 1 : 0);
        for (var a = 0; a < rows.Length && excess <= excusable; a++)
        {
            if (deadline.HasPassed)
            {
                return null;
            }

            rows[a] = new double[((rows.Length / Vector<double>.Count) + 1) * Vector<double>.Count];
            for (var to = 0; to < rows.Length; to++)
            {
                rows[a][to] = distances[a, to];
            }

            var noise = distances.IsInteger ? 0 : Noise * rows[a].Max();
            for (var b = 0; b < a; b++)
            {
                var (least, greatest) = RangeOfDifferences(rows[a], rows[b]);
                excess = Math.Max(excess, Math.Max(greatest - rows[a][b], -least - rows[b][a]) - noise);
            }
        }

        return excess;
    }

    private static (double Least, double Greatest) RangeOfDifferences(double[] first, double[] second)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(first.AsSpan());
        var right = MemoryMarshal.Cast<double, Vector<double>>(second.AsSpan())[..left.Length];
        var (lows, highs) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var index = 0; index < left.Length; index++)
        {
            var difference = left[index] - right[index];
            (lows, highs) = (Vector.MinNative(lows, difference), Vector.MaxNative(highs, difference));
        }

        var (least, greatest) = (0.0, 0.0);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        }

        return (least, greatest);
    }
}
