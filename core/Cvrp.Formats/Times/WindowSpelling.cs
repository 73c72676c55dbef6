using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cvrp.Formats;

/// <summary>The ends of a window as they are written. Null is no limit.</summary>
/// <param name="From">When it opens.</param>
/// <param name="To">When it closes.</param>
/// <param name="IsOneTime">Whether the cell holds only <paramref name="From"/>, and does not say which end that is.</param>
internal sealed record WindowText(string? From, string? To, bool IsOneTime = false);

/// <summary>Cuts a cell into windows: 08:00-12:00; 14:00-17:00, 8 to 11 am, before 10:00, or [60, 120].</summary>
internal static partial class WindowSpelling
{
    private const int Longest = 10_000;

    private static readonly WordList Always = new("any anytime allday always open 24h 247 24hours ganztags ganztagig immer jederzeit");
    private static readonly WordList Between = new("between zwischen entre tussen tra");
    private static readonly WordList After = new("from after notbefore ab von nach de des apres apartirde desde dalle van vanaf na od");
    private static readonly WordList Before = new(
        "before by until till upto notafter bis vor avant jusqua hasta antesde entro tot voor do");
    private static readonly WordList Until = new("to until till through bis a au al alle as ate hasta tot tm do");
    private static readonly WordList And = new("and or und oder et ou y o e en of i");

    /// <summary>Null if the cell is no list of windows. The times in it are not yet read.</summary>
    public static List<WindowText>? Read(string cell)
    {
        cell = TimeSpelling.Tidy(cell);
        return cell.Length > Longest ? null
            : cell is ['[' or '(', ..] && OfList(cell) is { } listed ? listed
            : Always.Names(cell) && !cell.Contains('-') && cell.AsSpan().ContainsAnyExcept(TimeSpelling.InNumber) ? []
            : OfWords(cell) ?? OfWords(cell.Replace(',', ';'))
                ?? (NumberSpelling.Read(cell, DecimalMarks.Point, out double _) is null || TimeSpelling.ReadClock(cell) is not null
                    ? [new(cell, null, true)]
                    : null);
    }

    public static bool IsRange(string cell) => Read(cell) is [{ IsOneTime: false }, ..];

    /// <summary>JSON, or what Python prints for a list or a tuple.</summary>
    private static List<WindowText>? OfList(string cell)
    {
        var list = JsonText.ListIn(cell.Replace('(', '[').Replace(')', ']').Replace('\'', '"').Replace("None", "null"));
        var pairs = list?.TrueForAll(item => item.ValueKind == JsonValueKind.Array) == true
            ? list.ConvertAll(item => item.Items().ToList())
            : list is null ? null : [list];
        return pairs?.TrueForAll(pair => pair.Count == 2) == true ? pairs.ConvertAll(pair => new WindowText(End(pair[0]), End(pair[1])))
            : null;

        static string? End(JsonElement time) => time.ValueKind == JsonValueKind.Null ? null : time.ToString();
    }

    private static List<WindowText>? OfWords(string cell)
    {
        var times = Time().Matches(cell);
        List<WindowText> windows = [];
        for (var at = 0; at < times.Count; at++)
        {
            var (lead, next) = (Gap(at), Gap(at + 1));
            var words = string.Concat(new Phrase(lead).Words.SkipWhile(word => at > 0 && And.Has(word)));
            var signs = lead.Trim(' ', ';', ',', '|', '/', '&', '\r', '\n', '\t', '=');
            var isBare = words.Length == 0 && !signs.AsSpan().ContainsAny('-', '<', '>');
            var joiner = new Phrase(next).Key;
            var isJoined = next.Trim() is "-" or "--" or "~" or ".." || Until.Has(joiner) || (Between.Has(words) && And.Has(joiner))
                || (next == "/" && times[at].Value.Contains('T'));
            if (at + 1 < times.Count && isJoined && (isBare || After.Has(words) || Between.Has(words)))
            {
                windows.Add(new(times[at].Value, times[++at].Value));
            }
            else if (Before.Has(words) || signs == "<" || (signs == "-" && at == 0 && TimeSpelling.ReadClock(times[at].Value) is not null))
            {
                windows.Add(new(null, times[at].Value));
            }
            else if (After.Has(words) || signs == ">" || (isBare && at + 1 == times.Count && next.Trim() is "-" or "onwards"))
            {
                windows.Add(new(times[at].Value, null));
            }
            else if (isBare && times.Count == 1)
            {
                windows.Add(new(times[at].Value, null, IsOneTime: true));
            }
            else
            {
                return null;
            }
        }

        var rest = Gap(times.Count).Trim(' ', ';', ',', '.');
        return windows.Count > 0 && (rest == "" || (windows[^1].To is null && rest is "-" or "onwards")) ? windows : null;

        string Gap(int before)
        {
            var start = before == 0 ? 0 : times[before - 1].Index + times[before - 1].Length;
            return before < times.Count ? cell[start..times[before].Index] : cell[start..];
        }
    }

    // Only after a T is -05:00 a zone, and not the end of the window.
    [GeneratedRegex(
        $@"(?:{TimeSpelling.DatePattern})T[0-9:.]+(?:{TimeSpelling.ZonePattern}(?![0-9:-]))?|(?:(?:{TimeSpelling.DatePattern}),?\s+)?"
        + @"(?:(?:" + TimeSpelling.DatePattern + @")|[0-9]+(?:(?:[:.,]|\s?[hu]\s?(?=[0-5][0-9](?![0-9:])))[0-9]+){0,3}"
        + $@"(?:\s*{TimeSpelling.SuffixPattern})?(?:Z|\+[0-9]{{2}}:[0-9]{{2}}|\s*{TimeSpelling.NextDayPattern})?)|noon|midday|midnight",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Time();
}
