using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds.Routes;

/// <summary>Legs computed on demand. Blocks, and groups of blocks, are skipped where they are too far away to gain.</summary>
internal sealed class SpatialLegs : Legs
{
    private const int Lanes = Network.Lanes;

    // Covers turning a difference of ticks into single precision.
    private const float ConversionError = 1024;

    private readonly Network network;
    private readonly StraightLegs straight;
    private readonly Boxes blocks;
    private readonly Boxes groups;

    public SpatialLegs(Network network, StraightLegs straight)
    {
        (this.network, this.straight) = (network, straight);
        (blocks, groups) = (new(straight, Lanes), new(straight, Lanes * Lanes));
    }

    public override int this[int from, int to] => network.Leg(from, to);

    public override void Survey(int[] arrivals)
    {
        blocks.Survey(arrivals);
        groups.Survey(blocks.DearestArrivals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Relax(int from, int cost, int[] arrivals, int[] sources)
    {
        var (x, y, z) = (straight.Coordinates(0)[from], straight.Coordinates(1)[from], straight.Coordinates(2)[from]);
        var allowance = straight.Shortfall + ConversionError;
        for (var firstGroup = 0; firstGroup < groups.DearestArrivals.Length; firstGroup += Lanes)
        {
            for (var nearGroups = groups.Near(firstGroup, x, y, z, cost, allowance); nearGroups != 0; nearGroups &= nearGroups - 1)
            {
                var firstBlock = (firstGroup + BitOperations.TrailingZeroCount(nearGroups)) * Lanes;
                for (var near = blocks.Near(firstBlock, x, y, z, cost, allowance); near != 0; near &= near - 1)
                {
                    var start = (firstBlock + BitOperations.TrailingZeroCount(near)) * Lanes;
                    var costs = straight.Block(from, start) + Vector512.Create(cost);
                    RelaxBlock(from, costs, ref Blocks.At(arrivals, start), ref Blocks.At(sources, start));
                }
            }
        }
    }

    // The bounding boxes of consecutive nodes. Those that fill up the last block stay closed.
    private sealed class Boxes
    {
        private readonly float[][] lows;
        private readonly float[][] highs;

        public Boxes(StraightLegs straight, int nodesEach)
        {
            (lows, highs) = (Corners(box => box.Min()), Corners(box => box.Max()));
            DearestArrivals = [.. Enumerable.Repeat(Labelling.Closed, (lows[0].Length - 1) / Lanes * Lanes)];

            float[][] Corners(Func<float[], float> corner) => [.. Enumerable.Range(0, 3).Select(axis =>
                straight.Coordinates(axis).Chunk(nodesEach).Select(corner).Concat(new float[Lanes]).ToArray())];
        }

        public int[] DearestArrivals { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Survey(int[] contents)
        {
            for (var start = 0; start < contents.Length; start += Lanes)
            {
                DearestArrivals[start / Lanes] = Blocks.Max(Blocks.At(contents, start));
            }
        }

        // A bit for each of a block of boxes in which a path that leaves a point at this cost might beat an arrival.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Near(int first, float x, float y, float z, int cost, float allowance)
        {
            var dearest = Blocks.At(DearestArrivals, first);
            var reach = Vector512.ConvertToSingle(dearest - Vector512.Create(cost)) + Vector512.Create(allowance);
            var gaps = SquaredGaps(0, first, x) + SquaredGaps(1, first, y) + SquaredGaps(2, first, z);
            var isOpen = Vector512.GreaterThan(dearest, Vector512.Create(Labelling.Closed));
            return (Vector512.LessThanOrEqual(gaps, reach * Vector512.Abs(reach)).AsInt32() & isOpen).ExtractMostSignificantBits();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<float> SquaredGaps(int axis, int first, float coordinate)
        {
            var at = Vector512.Create(coordinate);
            var gap = at - Vector512.ClampNative(at, Blocks.At(lows[axis], first), Blocks.At(highs[axis], first));
            return gap * gap;
        }
    }
}
