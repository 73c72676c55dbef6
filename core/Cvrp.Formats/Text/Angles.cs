using System.Buffers;

namespace Cvrp.Formats;

/// <summary>Degrees as maps write them, 51.5 N or 2°06'30"W, and both of a place's in one text.</summary>
internal static class Angles
{
    private static readonly char[] Marks = ['°', 'º', '˚', '\'', '′', '’', '"', '″', '”', ' ', '\u00a0'];

    private static readonly SearchValues<char> Letters = SearchValues.Create("NSEWOZ");

    /// <summary>Whether the text has more to it than a number and perhaps a degree sign.</summary>
    public static bool IsSpeltOut(string text) =>
        SideOf(text, out _) is not null || text.AsSpan().TrimEnd("° ").IndexOfAny('°', 'º', '˚') >= 0 || text is [.., 'º' or '˚'];

    /// <summary>N, S, E or W, or O, which is east in German and Dutch and west in the Romance languages. Null if there is none.</summary>
    public static char? SideOf(string text, out string rest)
    {
        var (start, end) = (text.AsSpan().IndexOfAnyInRange('0', '9'), text.Length);
        while (end > 0 && char.IsLetter(text[end - 1]) && text[end - 1] != 'º')
        {
            end--;
        }

        var leading = start > 0 ? text.AsSpan(0, start).TrimEnd(" -+.,").Length : 0;
        (var word, rest) = leading > 0 ? (text[..leading], text[leading..]) : (text[end..], text[..end]);
        return word.ToLowerInvariant() switch
        {
            "n" or "north" or "nord" or "norte" or "noord" or "nb" => 'N',
            "s" or "z" or "south" or "süd" or "sud" or "sur" or "sul" or "zuid" or "zb" => 'S',
            "e" or "l" or "east" or "ost" or "est" or "este" or "leste" or "oost" or "ol" => 'E',
            "w" or "west" or "ouest" or "oeste" or "ovest" or "wl" => 'W',
            "o" => 'O',
            _ => null,
        };
    }

    /// <summary>Reads a latitude or a longitude. O stands for <paramref name="sideOfO"/>.</summary>
    /// <returns>Null on success, and otherwise the end of a sentence that begins with the text.</returns>
    public static string? Read(string text, bool isLatitude, char? sideOfO, out double degrees)
    {
        degrees = 0;
        var side = SideOf(text, out var rest);
        var parts = (side is null ? text : rest).Split(Marks, StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length is 0 or > 3)
        {
            return "is not a number";
        }

        for (var index = 0; index < parts.Length; index++)
        {
            var mark = parts[index].Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point;
            if (NumberSpelling.ReadCoordinate(parts[index], mark, out var part) is not null
                || (index > 0 && part is < 0 or > 60) || (index < parts.Length - 1 && !double.IsInteger(part)))
            {
                return "is neither a number nor degrees, minutes and seconds";
            }

            degrees += Math.Abs(part) / Math.Pow(60, index);
        }

        var hasMinus = parts[0] is ['-' or '\u2212', ..];
        side = side == 'O' && !isLatitude ? sideOfO ?? 'O' : side;
        degrees = hasMinus || side is 'S' or 'W' ? -degrees : degrees;
        return side is not null && side is 'N' or 'S' != isLatitude
                ? $"is a {(isLatitude ? "longitude" : "latitude")}, so the two look swapped"
            : side == 'O' ? "may be east (Ost) or west (ouest); write E or W"
            : hasMinus && side is 'N' or 'E' ? "has a minus sign that contradicts its letter"
            : null;
    }

    /// <summary>The two coordinates in a text, or null. Labels, letters or the word POINT may say which is the longitude.</summary>
    public static (string First, string Second, bool? IsLonFirst)? Pair(string text)
    {
        var isPoint = text.StartsWith("POINT", StringComparison.OrdinalIgnoreCase);
        text = (isPoint ? text["POINT".Length..] : text).Trim(['(', ')', '[', ']', '{', '}', ' ', '\t', '\r', '\n']);
        if (Halves(text) is not [var first, var second])
        {
            return null;
        }

        var label = first.AsSpan().IndexOfAny(':', '=') is > 0 and var end ? HeaderClaims.Of(first[..end]).Role : Role.Note;
        (first, second) = label == Role.Note ? (first, second) : (Unlabelled(first), Unlabelled(second));
        bool? isLonFirst = SideOf(first, out _) is { } side ? side is not ('N' or 'S')
            : label is Role.Lat or Role.Lon ? label == Role.Lon
            : isPoint ? true : null;
        return label is Role.Y ? (second, first, null) : (first, second, isLonFirst);

        static string Unlabelled(string half) => half[(half.AsSpan().IndexOfAny(':', '=') + 1)..].Trim().Trim('"');
    }

    private static string[] Halves(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (var separator in (string[])[";", "/", "|", ", "])
        {
            if (text.Split(separator, Tidy) is [_, _] halves)
            {
                return halves;
            }
        }

        // Without a separator, the second begins at its own letter or after that of the first.
        var letter = text.Length > 2 ? text.AsSpan(1, text.Length - 2).IndexOfAny(Letters) + 1 : 0;
        var cut = char.IsLetter(text.FirstOrDefault()) ? letter : letter + 1;
        return letter > 0 && SideOf(text, out _) is not null ? [text[..cut].Trim(' ', ','), text[cut..].Trim(' ', ',')]
            : text.Split(',', Tidy) switch
            {
                [_, _] halves => halves,
                [var a, var b, var c, var d] => [$"{a},{b}", $"{c},{d}"],
                _ => text.Split(' ', Tidy),
            };
    }
}
