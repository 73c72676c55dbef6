namespace Cvrp.Approximation.Ratio;

/// <summary>
/// A smooth function on a box of three variables: its value at the centre, its range, and the range of each partial
/// derivative times the box's half-width. The mean value theorem then bounds it with an error that is quadratic in the width.
/// </summary>
internal readonly record struct Enclosure(Interval Centre, Interval Range, Interval X, Interval Y, Interval Z)
{
    /// <summary>The function is at most this anywhere in the box. NaN if it may be undefined there.</summary>
    public double UpperBound => (Centre + ((X * Unit) + (Y * Unit) + (Z * Unit))).High;

    private static Interval Unit => new(-1, 1);

    public static implicit operator Enclosure(double exact) => new(exact, exact, 0, 0, 0);

    public static Enclosure operator +(Enclosure a, Enclosure b) =>
        new(a.Centre + b.Centre, a.Range + b.Range, a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Enclosure operator -(Enclosure a, Enclosure b) =>
        new(a.Centre - b.Centre, a.Range - b.Range, a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Enclosure operator *(Enclosure a, Enclosure b) => new(
        a.Centre * b.Centre,
        a.Range * b.Range,
        (a.X * b.Range) + (a.Range * b.X),
        (a.Y * b.Range) + (a.Range * b.Y),
        (a.Z * b.Range) + (a.Range * b.Z));

    public static Enclosure operator /(Enclosure a, Enclosure b) => a * b.Chain(1 / b.Centre, 1 / b.Range, -1 / (b.Range * b.Range));

    /// <summary>The rational number, which a double may not hold exactly.</summary>
    public static Enclosure Of(int numerator, int denominator) => (Enclosure)numerator / denominator;

    /// <summary>The first, second or third variable, over the given range.</summary>
    public static Enclosure Variable(int axis, Interval range)
    {
        var radius = Math.Max(((Interval)range.High - range.Middle).High, ((Interval)range.Middle - range.Low).High);
        return new(range.Middle, range, axis == 0 ? radius : 0, axis == 1 ? radius : 0, axis == 2 ? radius : 0);
    }

    public Enclosure Log() => Chain(Centre.Log(), Range.Log(), Range.Low > 0 ? 1 / Range : double.NaN);

    private Enclosure Chain(Interval centre, Interval range, Interval slope) => new(centre, range, slope * X, slope * Y, slope * Z);
}
