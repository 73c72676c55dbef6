using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Approximation;

/// <summary>
/// The candidate tours whose large clients, at most two, lie in the same buckets. For them a step's score is linear in
/// three numbers a tour: c_δ/σ and the two masses over σ. They stand in blocks of 64 by rising c/σ, under a binary tree
/// whose nodes bound the three numbers, so a step scans only the few blocks that could hold its winner.
/// </summary>
internal sealed class TourGroup
{
    public const int BlockSize = 64;

    private readonly int firstBucket;
    private readonly int secondBucket;
    private readonly int firstBlock;
    private readonly int firstNode;
    private readonly int leaves;
    private readonly int[] tours;
    private readonly double[] density;
    private readonly double[] first;
    private readonly double[] second;
    private readonly Bounds[] bounds;

    /// <summary>The group's blocks and nodes are numbered on from the given ones in an <see cref="Availability"/>.</summary>
    public TourGroup(TourPool pool, Buckets buckets, int[] tours, int firstBlock, int firstNode)
    {
        (this.tours, this.firstBlock, this.firstNode) = (tours, firstBlock, firstNode);
        (firstBucket, secondBucket) = BucketsOf(pool[tours[0]], buckets);
        Blocks = (tours.Length + BlockSize - 1) / BlockSize;
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Blocks);
        (density, first, second) = (new double[Blocks * BlockSize], new double[Blocks * BlockSize], new double[Blocks * BlockSize]);
        bounds = new Bounds[2 * leaves];
        for (var node = 0; node < bounds.Length; node++)
        {
            bounds[node] = new(1, 0, 0, int.MaxValue);
        }

        for (var slot = 0; slot < tours.Length; slot++)
        {
            var sigma = pool.Sigma(tours[slot]);
            density[slot] = pool.TruncatedCost(tours[slot]) / sigma;
            foreach (var client in pool[tours[slot]])
            {
                (buckets.Of(client) == firstBucket ? first : second)[slot] += buckets.Mass(client) / sigma;
            }

            bounds[leaves + (slot / BlockSize)].Cover(new(density[slot], first[slot], second[slot], tours[slot]));
        }

        for (var node = bounds.Length - 1; node > 1; node--)
        {
            bounds[node / 2].Cover(bounds[node]);
        }
    }

    public int Blocks { get; }

    public int Nodes => bounds.Length;

    /// <summary>The highest bucket in a tour and the other one, each <see cref="Buckets.None"/> if there is none.</summary>
    public static (int First, int Second) BucketsOf(ReadOnlySpan<int> tour, Buckets buckets)
    {
        var (highest, other) = (Buckets.None, Buckets.None);
        foreach (var client in tour)
        {
            var bucket = buckets.Of(client);
            (highest, other) = (Math.Max(highest, bucket), bucket == highest ? other : Math.Max(other, Math.Min(highest, bucket)));
        }

        return (highest, other);
    }

    /// <summary>Offers the choice every available tour of the group that could win.</summary>
    public void Search(double costWeight, double[] bucketWeights, Availability availability, ref TourChoice choice)
    {
        Weights weights = new(
            costWeight, firstBucket < 0 ? 0 : bucketWeights[firstBucket], secondBucket < 0 ? 0 : bucketWeights[secondBucket]);
        Visit(1, weights, availability, ref choice);
    }

    // True if nothing below the node is available any more.
    private bool Visit(int node, in Weights weights, Availability availability, ref TourChoice choice)
    {
        ref var isSpent = ref availability.IsSpent[firstNode + node];
        ref var bound = ref bounds[node];
        if (isSpent || !choice.IsBeatenBy(weights.Score(bound.Density, bound.First, bound.Second), bound.Tour))
        {
            return isSpent;
        }

        if (node < leaves)
        {
            var isLeftSpent = Visit(2 * node, weights, availability, ref choice);
            return isSpent = Visit((2 * node) + 1, weights, availability, ref choice) && isLeftSpent;
        }

        var available = node - leaves < Blocks ? availability.InAnyCopy(firstBlock + node - leaves) : 0;
        Scan((node - leaves) * BlockSize, available, weights, ref choice);
        return isSpent = available == 0;
    }

    private void Scan(int start, ulong available, in Weights weights, ref TourChoice choice)
    {
        const int Lanes = 4;
        while (available != 0)
        {
            var lane = BitOperations.TrailingZeroCount(available) & -Lanes;
            var at = (nuint)(start + lane);
            var scores = (Vector256.LoadUnsafe(ref density[0], at) * weights.Cost)
                + (Vector256.LoadUnsafe(ref first[0], at) * weights.First)
                + (Vector256.LoadUnsafe(ref second[0], at) * weights.Second);
            var couldWin = Vector256.LessThanOrEqual(scores, Vector256.Create(choice.Score));
            var hits = couldWin.ExtractMostSignificantBits() & (available >> lane);
            for (; hits != 0; hits &= hits - 1)
            {
                var slot = start + lane + BitOperations.TrailingZeroCount(hits);
                choice.Offer(weights.Score(density[slot], first[slot], second[slot]), tours[slot]);
            }

            available &= ~(((1UL << Lanes) - 1) << lane);
        }
    }

    // The weight of the cost is at least 0 and those of the buckets at most 0. Rounding is monotone, so the score of
    // a node's bounds is never above that of a tour below it.
    private readonly record struct Weights(double Cost, double First, double Second)
    {
        [MethodImpl(Inline)]
        public double Score(double density, double first, double second) => (density * Cost) + (first * First) + (second * Second);
    }

    private record struct Bounds(double Density, double First, double Second, int Tour)
    {
        [MethodImpl(Inline)]
        public void Cover(in Bounds other) => this = new(
            double.MinNative(Density, other.Density),
            double.MaxNative(First, other.First),
            double.MaxNative(Second, other.Second),
            Math.Min(Tour, other.Tour));
    }
}

/// <summary>The best tour so far: the least score, where all scores up to a floor count the same, and then the least c/σ.</summary>
internal struct TourChoice(double floor)
{
    public double Score { get; private set; } = double.PositiveInfinity;

    public int Tour { get; private set; } = int.MaxValue;

    [MethodImpl(Inline)]
    public readonly bool IsBeatenBy(double score, int tour) => tour < Tour ? score <= Score : double.MaxNative(score, floor) < Score;

    [MethodImpl(Inline)]
    public void Offer(double score, int tour)
    {
        if (IsBeatenBy(score, tour))
        {
            (Score, Tour) = (double.MaxNative(score, floor), tour);
        }
    }
}
