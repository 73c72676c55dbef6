using System.Runtime.CompilerServices;
using Cvrp.Vectors;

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
    public static bool Suit(Network network) =>
        Stretch(network.Problem.Distances.Metric) > 0 && network.Problem.Distances.Rounding != Rounding.Tenths
            && network.TicksPerUnit < 1e30;

    /// <summary>By node, in ticks.</summary>
    public float[] Coordinates(int axis) => axis == 0 ? xs : axis == 1 ? ys : zs;

    /// <summary>The legs to a register's worth of nodes.</summary>
    [MethodImpl(Inline)]
    public TLanes Block<TLanes>(int from, int start)
        where TLanes : struct, ILanes<TLanes>
    {
        var x = Blocks<TLanes>.At(xs, start) - TLanes.All(xs[from]);
        var y = Blocks<TLanes>.At(ys, start) - TLanes.All(ys[from]);
        var z = Blocks<TLanes>.At(zs, start) - TLanes.All(zs[from]);
        var length = TLanes.Sqrt((x * x) + (y * y) + (z * z)) - TLanes.All(error);
        if (roundingOffset > 0)
        {
            length = TLanes.Floor((length * TLanes.All(unitsPerTick)) + TLanes.All(roundingOffset)) * TLanes.All(ticksPerUnit);
        }

        return TLanes.ToInts(TLanes.Min(TLanes.Max(length, default), TLanes.All((float)Network.MostTicks)));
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
