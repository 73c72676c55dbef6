namespace Cvrp.Approximation.Ratio;

/// <summary>
/// A range that is sure to hold a real number. It relies only on IEEE 754 for +, −, × and ÷, and widens each result by
/// one unit in the last place. An undefined result is NaN, which no comparison accepts.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    private const int SeriesTerms = 18;

    private static readonly Interval LogOfTwo = LogFromOneToTwo(2);

    public double Middle => (Low + High) / 2;

    public static implicit operator Interval(double exact) => new(exact, exact);

    public static Interval operator +(Interval a, Interval b) => Widened(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a, Interval b) => Widened(a.Low - b.High, a.High - b.Low);

    public static Interval operator *(Interval a, Interval b) => Hull(a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High);

    public static Interval operator /(Interval a, Interval b) =>
        b.Low > 0 || b.High < 0 ? Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High) : double.NaN;

    /// <summary>By a series with a bounded remainder, because no platform promises how Math.Log rounds.</summary>
    public Interval Log() =>
        double.IsNormal(Low) && Low > 0 && double.IsFinite(High) ? new Interval(LogOf(Low).Low, LogOf(High).High) : double.NaN;

    private static Interval LogOf(double x) => (Math.ILogB(x) * LogOfTwo) + LogFromOneToTwo(Math.ScaleB(x, -Math.ILogB(x)));

    // ln x = 2·Σ z^(2k+1)/(2k+1) with z = (x − 1)/(x + 1) ≤ 1/3. The terms from k on, over z^(2k+1), add up to between 0 and 1.
    private static Interval LogFromOneToTwo(Interval x)
    {
        var z = (x - 1) / (x + 1);
        var (square, sum) = (z * z, new Interval(0, 1));
        for (var k = SeriesTerms - 1; k >= 0; k--)
        {
            sum = ((Interval)1 / ((2 * k) + 1)) + (square * sum);
        }

        return 2 * z * sum;
    }

    private static Interval Hull(double a, double b, double c, double d) =>
        Widened(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));

    private static Interval Widened(double low, double high) => new(Math.BitDecrement(low), Math.BitIncrement(high));
}
