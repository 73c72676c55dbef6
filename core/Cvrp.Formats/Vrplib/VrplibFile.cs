using System.Buffers;
using System.Text;

namespace Cvrp.Formats;

/// <summary>
/// A VRPLIB file cut into keywords and their values. Nothing is parsed yet, so the keywords may come in any order.
/// </summary>
internal sealed class VrplibFile
{
    private const int LongestKeyword = 60;

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789+-., \t\r\n"u8);

    private static readonly HashSet<string> Keywords =
    [
        "NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION",
        "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "SERVICE_TIME_SECTION", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT", "EOF",
    ];

    private static readonly HashSet<string> RuleKeywords =
    [
        "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION", "PRIZE_SECTION", "BACKHAUL_SECTION", "LINEHAUL_SECTION", "CAPACITY_SECTION",
        "VEHICLES_DEPOT_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION", "VEHICLES_FIXED_COST",
        "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_UNIT_DISTANCE_COST_SECTION", "VEHICLES_MAX_DURATION",
        "VEHICLES_MAX_DURATION_SECTION", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DISTANCE_SECTION",
    ];

    private readonly Dictionary<string, Range> parts = [];

    public VrplibFile(SourceText source, List<string> warnings)
    {
        Source = source.WithPlainSpaces();
        var hasTitle = false;
        for (var at = NextWord(0); at < Source.Span.Length;)
        {
            var (keyword, valueStart) = KeywordAt(at);
            if (keyword == "EOF")
            {
                if (NextWord(valueStart) is var rest && rest < Source.Span.Length)
                {
                    warnings.Add($"{Source.File.Name}, {Source.LineAt(rest)}: the text after EOF was not read.");
                }

                break;
            }

            if (IsKeyword(keyword))
            {
                at = NextWord(Keep(keyword, at, valueStart));
                continue;
            }

            RefuseUnlessTitle(keyword, at);
            hasTitle = true;
            at = NextWord(EndOfLine(at));
        }

        if (hasTitle)
        {
            warnings.Add($"{Source.File.Name}: the text above the first keyword was taken for a title.");
        }
    }

    public SourceText Source { get; }

    public Range? this[string keyword] => parts.TryGetValue(keyword, out var part) ? part : null;

    public static bool IsVrplib(SourceText source) =>
        source.File.Extension == ".vrp"
        || (Encoding.ASCII.GetString(source.Span[..Math.Min(source.Span.Length, 1 << 14)]).ToUpperInvariant() is var start
            && Keywords.Any(keyword => keyword.Count('_') > 0 && keyword != "SERVICE_TIME" && start.Contains(keyword)));

    public string? TextOf(string keyword) =>
        this[keyword] is { } part ? Encoding.UTF8.GetString(Source.Span[part]).Trim().Trim(';', '"', ',').Trim() : null;

    public InputException Fault(string keyword, string cause) =>
        this[keyword] is { } part ? Source.File.Fault(Source.LineAt(part.Start.Value), cause) : Source.File.Fault(cause);

    /// <summary>The one number after a keyword, if the file has that keyword.</summary>
    public T? Number<T>(string keyword, bool? decimalComma, NumberReader<T> read)
        where T : struct
    {
        if (TextOf(keyword)?.Split('#')[0].Trim() is not { } text)
        {
            return null;
        }

        var mark = decimalComma is null && !text.Contains(',') ? DecimalMarks.Point : NumberSpelling.MarkOf(decimalComma);
        return read(text, mark, out var value) is { } cause ? throw Fault(keyword, $"{keyword} {UserText.Quote(text)} {cause}") : value;
    }

    private static bool IsKeyword(string word) => Keywords.Contains(word) || RuleKeywords.Contains(word);

    private int Keep(string keyword, int start, int valueStart)
    {
        var end = keyword is "NAME" or "COMMENT" ? EndOfLine(valueStart) : NextKeyword(valueStart, keyword == "NODE_COORD_SECTION");
        if (!parts.TryAdd(keyword, valueStart..end) && keyword != "COMMENT")
        {
            var first = Source.LineAt(parts[keyword].Start.Value);
            throw Source.File.Fault(Source.LineAt(start), $"{keyword} appears a second time, after {first}");
        }

        return end;
    }

    private void RefuseUnlessTitle(string keyword, int at)
    {
        if (parts.Count > 0 || keyword.EndsWith("_SECTION", StringComparison.Ordinal)
            || keyword.StartsWith("VEHICLES_", StringComparison.Ordinal)
            || (keyword.Contains('_') && Unsupported.Named(keyword) is not null))
        {
            throw Source.File.Fault(Source.LineAt(at), $"the keyword {UserText.Quote(WordAt(at))} is not supported");
        }
    }

    /// <summary>The word at this offset in capitals, and where its value starts, after any colon.</summary>
    private (string Keyword, int ValueStart) KeywordAt(int start)
    {
        var text = Source.Span;
        var end = start;
        while (end < text.Length && end - start < LongestKeyword && (char.IsAsciiLetterOrDigit((char)text[end]) || text[end] == '_'))
        {
            end++;
        }

        var colon = text.Length - text[end..].TrimStart(" \t;"u8).Length;
        var keyword = Encoding.ASCII.GetString(text[start..end]).ToUpperInvariant();
        return (keyword, text[colon..] is [(byte)':' or (byte)'=', ..] ? colon + 1 : end);
    }

    /// <summary>Where nodes may have names, a plain word such as Capacity that ends a node's line is its name.</summary>
    private int NextKeyword(int from, bool mayHaveNames)
    {
        var text = Source.Span;
        while (text[from..].IndexOfAnyExcept(NumberBytes) is >= 0 and var skipped)
        {
            var at = from + skipped;
            if (char.IsAsciiLetter((char)text[at]) && VrplibTokens.IsBlank(text[at - 1]))
            {
                var (word, valueStart) = KeywordAt(at);
                var isName = mayHaveNames && word != "EOF" && !word.Contains('_') && text[..at].TrimEnd(" \t"u8) is [.., not (byte)'\n']
                    && text[valueStart..EndOfLine(valueStart)].Trim(" \t\r"u8).IsEmpty;
                if ((IsKeyword(word) && !isName) || word.EndsWith("_SECTION", StringComparison.Ordinal)
                    || text[valueStart - 1] is (byte)':' or (byte)'=')
                {
                    return at;
                }
            }

            from = text[at] == '#' ? EndOfLine(at) : at + 1;
        }

        return text.Length;
    }

    private int NextWord(int from) => TokenFrom(from).Start;

    private string WordAt(int start) => TokenFrom(start).Text.TrimEnd(':');

    private VrplibTokens TokenFrom(int from)
    {
        VrplibTokens tokens = new(Source.Span, from..);
        tokens.MoveNext();
        return tokens;
    }

    private int EndOfLine(int from) =>
        Source.Span[from..].IndexOf((byte)'\n') is >= 0 and var rest ? from + rest : Source.Span.Length;
}
