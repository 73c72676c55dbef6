namespace Cvrp.Approximation.Ratio;

/// <summary>A point of the prism with min(Ĉ_η, Ĉ_1/3) − α there.</summary>
internal sealed record PrismPoint(double R, double M, double Lambda, double Value);

/// <summary>
/// Branch and bound for min(Ĉ_η, Ĉ_1/3) &lt; α + target on the prism 0.659 ≤ r ≤ 1; m, λ ≥ 0; m + λ ≤ 91/750.
/// </summary>
/// <param name="IsCertified">Whether the bound is proved on the whole prism.</param>
/// <param name="Boxes">How many boxes were bounded.</param>
/// <param name="Highest">The worst point seen. A value at or above the target shows that the target is false.</param>
internal sealed record RatioProof(bool IsCertified, int Boxes, PrismPoint Highest)
{
    public const double PaperConstant = 1.659;

    // Reached only by a target within rounding error of the true maximum.
    private const int MostBoxes = 200_000;
    private const int Mixtures = 8;

    private static readonly Interval Side = (Interval)91 / 750;

    public static RatioProof Attempt(double target, Deadline deadline)
    {
        // The target came from decimal digits, so it may have been rounded up.
        var limit = Math.BitDecrement(target);
        PriorityQueue<Interval[], double> open = new();
        open.Enqueue([new(((Interval)659 / 1000).Low, 1), new(0, Side.High), new(0, Side.High)], 0);
        var (boxes, highest) = (0, new PrismPoint(0, 0, 0, 0));
        while (highest.Value < target && boxes < MostBoxes && !deadline.HasPassed && open.TryDequeue(out var box, out _))
        {
            foreach (var half in Halves(box).Where(half => (half[1] + half[2]).Low <= Side.High))
            {
                var (bound, centre) = Bound(half);
                boxes++;
                highest = centre.Value > highest.Value && centre.M + centre.Lambda <= Side.Low ? centre : highest;
                if (bound >= limit)
                {
                    open.Enqueue(half, -bound);
                }
            }
        }

        return new(open.Count == 0, boxes, highest);
    }

    /// <summary>An upper bound on the box, and the value at its centre.</summary>
    public static (double Bound, PrismPoint Centre) Bound(Interval[] box)
    {
        var bounds = CostBounds.OnPrism(Enclosure.Variable(0, box[0]), Enclosure.Variable(1, box[1]), Enclosure.Variable(2, box[2]));
        var (eta, third) = (bounds.GreedyAtEta(), bounds.GreedyAtThird());

        // A minimum is at most any mixture, and along the ridge where the two meet, their slopes cancel in one.
        var least = double.PositiveInfinity;
        for (var parts = 0.0; parts <= Mixtures; parts++)
        {
            var bound = ((parts / Mixtures * eta) + ((1 - (parts / Mixtures)) * third)).UpperBound;
            least = bound < least ? bound : least;
        }

        return (least, new(box[0].Middle, box[1].Middle, box[2].Middle, Math.Min(eta.Centre.Low, third.Centre.Low)));
    }

    private static Interval[][] Halves(Interval[] box)
    {
        var axis = Enumerable.Range(0, box.Length).MaxBy(axis => box[axis].High - box[axis].Low);
        Interval[] lower = [.. box], upper = [.. box];
        (lower[axis], upper[axis]) = (box[axis] with { High = box[axis].Middle }, box[axis] with { Low = box[axis].Middle });
        return [lower, upper];
    }
}
