using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Walks;

/// <summary>A box, and the highest goal in it.</summary>
internal readonly record struct Target(Vector3 Low, Vector3 High, float Goal);

/// <summary>The bounding boxes of consecutive nodes, in ticks. Nothing leaves those that fill up the last block.</summary>
internal sealed class DepartureBoxes<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>Far beyond any cost.</summary>
    public const float Absent = 1e12f;

    private const int Lanes = Network.Lanes;

    private readonly float[] lowX;
    private readonly float[] lowY;
    private readonly float[] lowZ;
    private readonly float[] highX;
    private readonly float[] highY;
    private readonly float[] highZ;

    public DepartureBoxes(StraightLegs straight, int nodesEach)
    {
        var count = ((straight.Coordinates(0).Length - 1) / nodesEach / Lanes * Lanes) + Lanes;
        (lowX, lowY, lowZ) = (Corners(0, MathF.Min), Corners(1, MathF.Min), Corners(2, MathF.Min));
        (highX, highY, highZ) =
            nodesEach == 1 ? (lowX, lowY, lowZ) : (Corners(0, MathF.Max), Corners(1, MathF.Max), Corners(2, MathF.Max));
        Cheapest = [.. Enumerable.Repeat(Absent, count)];

        // No far leg touches the depot, so its box need not hold it.
        float[] Corners(int axis, Func<float, float, float> outer)
        {
            var corners = new float[count];
            foreach (var (node, coordinate) in straight.Coordinates(axis).Index().Skip(1))
            {
                var box = node / nodesEach;
                corners[box] = node == 1 || node % nodesEach == 0 ? coordinate : outer(corners[box], coordinate);
            }

            return corners;
        }
    }

    /// <summary>By box, the cheapest departure from it.</summary>
    public float[] Cheapest { get; }

    [MethodImpl(Hot)]
    public void Survey(DepartureBoxes<TLanes> contents)
    {
        for (var start = 0; start < contents.Cheapest.Length; start += Lanes)
        {
            Cheapest[start / Lanes] = Least(contents.Cheapest, start, 1);
        }
    }

    /// <summary>Where each box is a block. The goals are by node.</summary>
    [MethodImpl(Hot)]
    public Target TargetAt(int box, float[] goals) =>
        new(new(lowX[box], lowY[box], lowZ[box]), new(highX[box], highY[box], highZ[box]), -Least(goals, box * Lanes, -1));

    /// <summary>Lists the boxes of some blocks from which a leg might reach the target below its goal, and counts them.</summary>
    [MethodImpl(Hot)]
    public int Reaching(ReadOnlySpan<int> blocks, in Target target, int[] boxes)
    {
        var (count, goal) = (0, TLanes.All(target.Goal));
        var (left, low, back) = (TLanes.All(target.Low.X), TLanes.All(target.Low.Y), TLanes.All(target.Low.Z));
        var (right, high, front) = (TLanes.All(target.High.X), TLanes.All(target.High.Y), TLanes.All(target.High.Z));
        foreach (var block in blocks)
        {
            var bits = 0u;
            for (var lane = 0; lane < Lanes; lane += TLanes.Count)
            {
                var at = (block * Lanes) + lane;
                var (x, y, z) = (Gap(lowX, highX, at, left, right), Gap(lowY, highY, at, low, high), Gap(lowZ, highZ, at, back, front));
                bits |= Within(x, y, z, goal - Blocks<TLanes>.At(Cheapest, at)) << lane;
            }

            for (; bits != 0; bits &= bits - 1)
            {
                boxes[count++] = (block * Lanes) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return count;
    }

    /// <summary>Where each box is one node: lists those from which a far leg might reach a register's worth below their goals.</summary>
    [MethodImpl(Hot)]
    public int Reaching(ReadOnlySpan<int> nodes, int first, float[] goals, uint[] nearLanes, int[] found)
    {
        var (xs, ys, zs, cheapest, count) = (lowX, lowY, lowZ, Cheapest, 0);
        var (x, y, z) = (Blocks<TLanes>.At(xs, first), Blocks<TLanes>.At(ys, first), Blocks<TLanes>.At(zs, first));
        var (goal, lane) = (Blocks<TLanes>.At(goals, first), first % Lanes);
        foreach (var from in nodes)
        {
            var reach = goal - TLanes.All(cheapest[from]);
            var bits = Within(x - TLanes.All(xs[from]), y - TLanes.All(ys[from]), z - TLanes.All(zs[from]), reach);
            found[count] = from;
            count += (bits & ~(nearLanes[from] >> lane)) != 0 ? 1 : 0;
        }

        return count;
    }

    // Of a block, each times a sign.
    [MethodImpl(Inline)]
    private static float Least(float[] values, int start, float sign)
    {
        var least = TLanes.All(Absent);
        for (var at = start; at < start + Lanes; at += TLanes.Count)
        {
            least = TLanes.Min(least, Blocks<TLanes>.At(values, at) * TLanes.All(sign));
        }

        return least.Least;
    }

    [MethodImpl(Inline)]
    private static TLanes Gap(float[] lows, float[] highs, int at, TLanes low, TLanes high) =>
        TLanes.Max(TLanes.Max(Blocks<TLanes>.At(lows, at) - high, low - Blocks<TLanes>.At(highs, at)), default);

    [MethodImpl(Inline)]
    private static uint Within(TLanes x, TLanes y, TLanes z, TLanes reach) =>
        (TLanes.AtMost((x * x) + (y * y) + (z * z), reach * reach) & TLanes.AtMost(default, reach)).Bits;
}
