using System.Globalization;
using System.Text.RegularExpressions;

namespace Cvrp.Formats;

/// <summary>Which characters have been seen to serve as the decimal mark.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Reads a number from text. Returns null, or the end of a sentence that says what is wrong.</summary>
internal delegate string? NumberReader<T>(ReadOnlySpan<char> text, DecimalMarks mark, out T value);

/// <summary>
/// Numbers as people write them: either decimal mark, and digits grouped by points, commas, spaces or apostrophes.
/// </summary>
internal static partial class NumberSpelling
{
    private const int LongestNumber = 400;

    public static DecimalMarks MarkOf(bool? decimalComma) =>
        decimalComma is not { } comma ? DecimalMarks.None : comma ? DecimalMarks.Comma : DecimalMarks.Point;

    /// <summary>The mark that this text proves: 2,4 and 1.250,5 prove the comma, while 12 and 1,250 prove nothing.</summary>
    public static DecimalMarks Evidence(ReadOnlySpan<char> text)
    {
        var last = text.LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
        {
            return DecimalMarks.None;
        }

        var repeats = text.IndexOf(text[last]) != last;
        return (text[last] == ',') != repeats ? DecimalMarks.Comma : DecimalMarks.Point;
    }

    /// <summary>Whether the text is like 1,250, which is either just above one or above a thousand.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.TrimStart("+-\u2212") is { Length: >= 5 and <= 7 } digits && digits[0] != '0' && digits[^4] is '.' or ','
        && !digits[..^4].ContainsAnyExceptInRange('0', '9') && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    /// <summary>Reads a number. The mark decides only where the text is ambiguous.</summary>
    /// <returns>Null on success, and otherwise the end of a sentence that begins with the text.</returns>
    public static string? Read<T>(ReadOnlySpan<char> text, DecimalMarks mark, out T value)
        where T : struct, System.Numerics.INumber<T>
    {
        value = default;
        if (!IsAmbiguous(text))
        {
            mark = Evidence(text);
        }
        else if (mark is not (DecimalMarks.Point or DecimalMarks.Comma))
        {
            return "may have decimals or be in the thousands; settle it with --decimal-mark comma or --decimal-mark point";
        }

        if (mark != DecimalMarks.Comma && T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return T.IsFinite(value) ? null : "is not a finite number";
        }

        var plain = text.Length > LongestNumber ? "" : Plain(text.ToString(), mark == DecimalMarks.Comma ? ',' : '.');
        return T.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && T.IsFinite(value) ? null
            : double.TryParse(plain, CultureInfo.InvariantCulture, out var huge) && Math.Abs(huge) > 1e18 ? "is too large"
            : "is not a number";
    }

    public static string? ReadDemand(ReadOnlySpan<char> text, DecimalMarks mark, out decimal demand) =>
        Read(text, mark, out demand)
            ?? (demand < 0 ? "is negative" : demand > Limits.Quantity ? "is above the limit of 1e18" : null);

    public static string? ReadCoordinate(ReadOnlySpan<char> text, DecimalMarks mark, out double coordinate) =>
        Read(text, mark, out coordinate) ?? (Math.Abs(coordinate) > Limits.Magnitude ? "is beyond the limit of ±1e15" : null);

    public static string? ReadCost(ReadOnlySpan<char> text, DecimalMarks mark, out double cost) =>
        Read(text, mark, out cost) ?? (cost < 0 ? "is negative" : cost > Limits.Magnitude ? "is above the limit of 1e15" : null);

    /// <summary>A cost in a matrix. One just below zero passes, for <see cref="MatrixChecks"/> to judge against the rest.</summary>
    public static string? ReadLeg(ReadOnlySpan<char> text, DecimalMarks mark, out double cost) =>
        ReadCost(text, mark, out cost) is { } cause && cost is not (> -1 and < 0) ? cause : null;

    /// <summary>
    /// The quick way for the millions of cells in a matrix: up to 15 digits, perhaps with a point. The division is then
    /// correctly rounded, so the result equals the framework's.
    /// </summary>
    public static bool TryReadPlain(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        var (digits, scale) = (0L, 0L);
        foreach (var character in text.Length <= 15 ? text : [])
        {
            if (char.IsAsciiDigit((char)character))
            {
                (digits, scale) = ((digits * 10) + character - '0', scale * 10);
            }
            else if (character == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = scale == 0 ? digits : (double)digits / scale;
        return text.Length is > 0 and <= 15 && scale != 1;
    }

    private static string Plain(string text, char mark)
    {
        // East Asian keyboards type full-width forms of the ASCII characters.
        text = string.Concat(text.Select(c => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0) : c == '\u2212' ? '-' : c));
        var end = text.IndexOf(mark) is >= 0 and var at ? at : text.Length;
        var whole = text[..end];

        // The pattern takes long to load, and most texts that get here are words.
        if (whole is [_, _, .., >= '0' and <= '9'] && whole.AsSpan().ContainsAnyExceptInRange('0', '9') && !whole.Any(char.IsLetter)
            && GroupedDigits().Match(whole) is { Success: true } grouped)
        {
            whole = whole.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
        }

        return whole.Contains('.') ? "" : whole + text[end..].Replace(',', '.');
    }

    // Groups of two before the last are the Indian way.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,' \u00a0\u2009\u202f\u2019])(?:[0-9]{2,3}\1)*[0-9]{3}$")]
    private static partial Regex GroupedDigits();
}
