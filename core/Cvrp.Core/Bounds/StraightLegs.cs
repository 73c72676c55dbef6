using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds;

/// <summary>The legs between clients, a block at a time and with no matrix: just below <see cref="Network.Leg"/>, or equal.</summary>
internal sealed class StraightLegs
{
    // Single precision errs by less than this share of the largest coordinate, in the points and the arithmetic together.
    private const float RelativeError = 2e-6f;

    private readonly float[] xs;
    private readonly float[] ys;
    private readonly float[] zs;
    private readonly float error;
    private readonly float ticksPerUnit;
    private readonly float unitsPerTick;
    private readonly float roundingOffset;

    public StraightLegs(Network network)
    {
        var ticksPerStep = Stretch(network.Problem.Distances.Metric) * network.TicksPerUnit;
        (xs, ys, zs) = (Axis(0), Axis(1), Axis(2));
        error = 1 + (RelativeError * xs.Concat(ys).Concat(zs).Max(Math.Abs));
        (ticksPerUnit, unitsPerTick) = ((float)network.TicksPerUnit, (float)(1 / network.TicksPerUnit));
        roundingOffset = network.Problem.Distances.Rounding switch { Rounding.None => 0, Rounding.Nearest => 0.5f, _ => 1 };

        // The lanes past the last node repeat it.
        float[] Axis(int axis) => [.. Enumerable.Range(0, network.Width).Select(node => (float)(
            (network.PointOf(Math.Min(node, network.Count - 1))[axis] - network.PointOf(0)[axis]) * ticksPerStep))];
    }

    /// <summary>What a leg can fall short of the straight line between its <see cref="Coordinates"/>.</summary>
    public float Shortfall => (2 * error) + (roundingOffset > 0 ? ticksPerUnit / 2 : 0);

    /// <summary>Whether costs follow straight lines, on a scale that single precision holds.</summary>
    public static bool Suit(Network network) => Stretch(network.Problem.Distances.Metric) > 0 && network.TicksPerUnit < 1e30;

    /// <summary>By node, in ticks.</summary>
    public float[] Coordinates(int axis) => axis == 0 ? xs : axis == 1 ? ys : zs;

    /// <summary>The legs to the block that starts at a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> Block(int from, int start)
    {
        var x = Blocks.At(xs, start) - Vector512.Create(xs[from]);
        var y = Blocks.At(ys, start) - Vector512.Create(ys[from]);
        var z = Blocks.At(zs, start) - Vector512.Create(zs[from]);
        var length = Vector512.Sqrt((x * x) + (y * y) + (z * z)) - Vector512.Create(error);
        if (roundingOffset > 0)
        {
            length = Vector512.Floor((length * unitsPerTick) + Vector512.Create(roundingOffset)) * ticksPerUnit;
        }

        length = Vector512.ClampNative(length, Vector512<float>.Zero, Vector512.Create<float>(Network.MostTicks));
        return Vector512.ConvertToInt32Native(length);
    }

    // What a leg costs at least for each unit of the line between its points. On the globe that line is the chord.
    private static double Stretch(Metric? metric) => metric switch
    {
        Metric.Euclidean => 1,
        Metric.PseudoEuclidean => Math.Sqrt(0.1),
        Metric.GreatCircle or Metric.TsplibGeo => 6371,
        _ => 0,
    };
}
