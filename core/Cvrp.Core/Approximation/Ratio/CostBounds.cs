namespace Cvrp.Approximation.Ratio;

/// <summary>The paper's three cost bounds, less α, for an instance with OPT = 1 and these six radial masses.</summary>
internal sealed record CostBounds(
    Enclosure R1Small, Enclosure R1Medium, Enclosure R1Single, Enclosure R1Double, Enclosure R0Single, Enclosure R0Double)
{
    /// <summary>The masses at a point of the three-dimensional prism.</summary>
    public static CostBounds OnPrism(Enclosure r, Enclosure m, Enclosure lambda) => new(
        R1Small: 1 - r,
        R1Medium: r - Enclosure.Of(841, 1500) + lambda,
        R1Single: Enclosure.Of(159, 500) + m + lambda,
        R1Double: Enclosure.Of(91, 375) - m - (2 * lambda),
        R0Single: Enclosure.Of(159, 250) + (2 * m) + (3 * lambda),
        R0Double: Enclosure.Of(91, 125) - (4 * m) - (6 * lambda));

    /// <summary>C_M.</summary>
    public Enclosure Matching() => 1.5 + (1.5 * (R1Single - R1Double)) - (0.5 * (R0Single - R0Double));

    /// <summary>Ĉ_η.</summary>
    public Enclosure GreedyAtEta()
    {
        var sigma = 2 * (R1Medium + R1Single + R1Double);
        return R1Small + (sigma * MeanDensity(new Line(sigma, sigma + (2 * (R0Single - R1Single)))));
    }

    /// <summary>Ĉ_1/3.</summary>
    public Enclosure GreedyAtThird()
    {
        var sigma = (1.5 * R1Medium) + (3 * (R1Single + R1Double)) - (0.5 * (R0Single + R0Double));
        Line first = new(sigma, sigma + (2 * (R0Single - R1Single)));
        Line second = new(sigma - (0.125 * R0Double), sigma + (1.5 * (R0Single - R1Single)));
        return (1.5 * R1Small) + (sigma * MeanDensity(first, second));
    }

    // ∫ N/D over [from, to]. It is undefined unless D is positive at both ends.
    private static Enclosure Integral(Line n, Line d, double from, double to) =>
        (n.Fall / d.Fall * ((Enclosure)to - from))
        + ((n.Start - (n.Fall * d.Start / d.Fall)) / d.Fall * (d.At(from).Log() - d.At(to).Log()));

    // ∫₀¹ min(1, N/D, …) dt. Each piece takes the term that is least at the box's centre. That is the integral itself
    // at the centre, and a smooth function that is no smaller everywhere else, however inexact the breakpoints are.
    private Enclosure MeanDensity(params Line[] denominators)
    {
        Line numerator = new(1, R0Single);
        Line[] lines = [numerator, .. denominators];
        double[] breaks = [0, .. lines.SelectMany(a => lines.Select(a.Crossing)).Where(t => t is > 0 and < 1).Distinct().Order(), 1];
        Enclosure sum = 0;
        foreach (var (from, to) in breaks.Zip(breaks.Skip(1)))
        {
            var highest = lines.MaxBy(line => line.At((from + to) / 2).Centre.Middle)!;
            sum += ReferenceEquals(highest, numerator) ? (Enclosure)to - from : Integral(numerator, highest, from, to);
        }

        return sum;
    }

    /// <summary>Start − Fall·t.</summary>
    private sealed record Line(Enclosure Start, Enclosure Fall)
    {
        public Enclosure At(double t) => Start - (Fall * t);

        public double Crossing(Line other) =>
            (Start.Centre.Middle - other.Start.Centre.Middle) / (Fall.Centre.Middle - other.Fall.Centre.Middle);
    }
}
