using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>A non-negative rational number, so that a demand of exactly 1/3 is never taken for more.</summary>
[JsonConverter(typeof(Converter))]
public readonly record struct Fraction
{
    private const long LargestTerm = 1_000_000_000;

    // Held so that the default value is 0/1.
    private readonly long denominatorLessOne;

    /// <summary>The fraction in lowest terms.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A term is negative or above 10⁹, or the denominator is zero.</exception>
    public Fraction(long numerator, long denominator)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(numerator);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(numerator, LargestTerm);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(denominator, LargestTerm);
        var divisor = (long)BigInteger.GreatestCommonDivisor(numerator, denominator);
        (Numerator, denominatorLessOne) = (numerator / divisor, (denominator / divisor) - 1);
    }

    internal long Numerator { get; }

    internal long Denominator => denominatorLessOne + 1;

    internal double Value => (double)Numerator / Denominator;

    /// <summary>Writes the fraction as <c>1/3</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    /// <summary>Reads <c>1/3</c>, or a decimal of at most nine places. Null if the text is neither.</summary>
    internal static Fraction? TryParse(string text)
    {
        const NumberStyles Style = NumberStyles.Float & ~NumberStyles.AllowLeadingSign;
        var terms = text.Split('/', 2);
        var bottom = 1m;
        if (!decimal.TryParse(terms[0], Style, CultureInfo.InvariantCulture, out var top)
            || (terms.Length == 2 && !decimal.TryParse(terms[1], Style, CultureInfo.InvariantCulture, out bottom)))
        {
            return null;
        }

        while ((!decimal.IsInteger(top) || !decimal.IsInteger(bottom)) && Math.Max(top, bottom) <= LargestTerm)
        {
            (top, bottom) = (top * 10, bottom * 10);
        }

        return bottom > 0 && Math.Max(top, bottom) <= LargestTerm ? new((long)top, (long)bottom) : null;
    }

    /// <summary>Whether this is less than part / whole, exactly.</summary>
    internal bool IsBelow(long part, long whole) => (Int128)Numerator * whole < (Int128)part * Denominator;

    internal sealed class Converter : JsonConverter<Fraction>
    {
        public override Fraction Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TryParse(reader.GetString() ?? "") ?? throw new JsonException("Expected a fraction such as \"1/3\".");

        public override void Write(Utf8JsonWriter writer, Fraction value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
