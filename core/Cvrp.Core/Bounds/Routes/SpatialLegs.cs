using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>Legs computed on demand. Blocks, and groups of blocks, are skipped where they are too far away to gain.</summary>
internal sealed class SpatialLegs<TLanes> : PricingLegs
    where TLanes : struct, ILanes<TLanes>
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

    [MethodImpl(Hot)]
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
                    var block = (firstBlock + BitOperations.TrailingZeroCount(near)) * Lanes;
                    for (var start = block; start < block + Lanes; start += TLanes.Count)
                    {
                        RelaxBlock(from, TLanes.IntAdd(straight.Block<TLanes>(from, start), TLanes.All(cost)), start, arrivals, sources);
                    }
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
            DearestArrivals = [.. Enumerable.Repeat(Label.Closed, (lows[0].Length - 1) / Lanes * Lanes)];

            float[][] Corners(Func<float[], float> corner) => [.. Enumerable.Range(0, 3).Select(axis =>
                straight.Coordinates(axis).Chunk(nodesEach).Select(corner).Concat(new float[Lanes]).ToArray())];
        }

        public int[] DearestArrivals { get; }

        [MethodImpl(Hot)]
        public void Survey(int[] contents)
        {
            for (var start = 0; start < contents.Length; start += Lanes)
            {
                var negated = TLanes.All(int.MaxValue);
                for (var at = start; at < start + Lanes; at += TLanes.Count)
                {
                    negated = TLanes.IntMin(negated, TLanes.IntSubtract(default, Blocks<TLanes>.At(contents, at)));
                }

                DearestArrivals[start / Lanes] = -negated.IntLeast;
            }
        }

        // A bit for each of a block of boxes in which a path that leaves a point at this cost might beat an arrival.
        [MethodImpl(Inline)]
        public uint Near(int first, float x, float y, float z, int cost, float allowance)
        {
            var near = 0u;
            for (var lane = 0; lane < Lanes; lane += TLanes.Count)
            {
                var dearest = Blocks<TLanes>.At(DearestArrivals, first + lane);
                var reach = TLanes.ToFloats(TLanes.IntSubtract(dearest, TLanes.All(cost))) + TLanes.All(allowance);
                var gaps = SquaredGaps(0, first + lane, x) + SquaredGaps(1, first + lane, y) + SquaredGaps(2, first + lane, z);
                var isOpen = TLanes.IntLess(TLanes.All(Label.Closed), dearest) & TLanes.AtMost(default, reach);
                near |= (TLanes.AtMost(gaps, reach * reach) & isOpen).Bits << lane;
            }

            return near;
        }

        [MethodImpl(Inline)]
        private TLanes SquaredGaps(int axis, int first, float coordinate)
        {
            var at = TLanes.All(coordinate);
            var gap = at - TLanes.Min(TLanes.Max(at, Blocks<TLanes>.At(lows[axis], first)), Blocks<TLanes>.At(highs[axis], first));
            return gap * gap;
        }
    }
}
