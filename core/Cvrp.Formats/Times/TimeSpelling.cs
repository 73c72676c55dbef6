using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Cvrp.Formats;

/// <summary>A time as a clock shows it.</summary>
/// <param name="Seconds">After midnight. Null for a date alone.</param>
/// <param name="Date">The date before it, as it is written.</param>
/// <param name="Offset">The seconds that its zone is ahead of UTC, if it names one.</param>
internal readonly record struct Moment(double? Seconds, string? Date = null, int? Offset = null);

/// <summary>Times of day and lengths of time as people write them. A bare number is neither: its meaning depends on its file.</summary>
internal static partial class TimeSpelling
{
    public const double Minute = 60;
    public const double Hour = 3600;
    public const double Day = 86_400;

    public const string DatePattern = @"[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,4}/[0-9]{1,2}/[0-9]{1,4}|"
        + @"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}|[0-9]{1,2}-[0-9]{1,2}-[0-9]{4}(?![0-9])|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2}(?=\s+[0-9])";

    public const string SuffixPattern = @"(?:[ap]\.?\s?m\.?|uhr|uur|hrs|hs|h|u)(?!\p{L})";
    public const string NextDayPattern = @"\(?\+\s?(?<days>[0-9]{1,3})(?![0-9:])\s?(?:days?|d)?\)?";
    public const string ZonePattern = @"(?<zone>Z|[+-](?:0[0-9]|1[0-4]):?(?:00|30|45))";

    public static readonly SearchValues<char> InNumber = SearchValues.Create("0123456789.,");

    private const int Longest = 60;

    private static readonly WordList Hours = new("h hr hrs hs hour hours std stunde stunden heure heures hora horas ora ore u uur godz");
    private static readonly WordList Seconds = new("s sec secs sek second seconds sekunden secondes segundos secondi seconden");

    /// <summary>The seconds in the unit of time that a word names, or null.</summary>
    public static double? UnitOf(string word) =>
        Hours.Has(word) ? Hour : HeaderWords.Minutes.Has(word) ? Minute : Seconds.Has(word) ? 1 : null;

    /// <summary>Such as 8:30, 8h30, 8.30 Uhr, 8 AM, noon, 01:30 +1 or 2031-03-04 08:30. Null for any other text.</summary>
    public static Moment? ReadClock(string text)
    {
        text = Tidy(text);
        if (text.Length > Longest || !text.AsSpan().ContainsAnyExcept(InNumber))
        {
            return text.Length <= Longest && text.AsSpan().Count('.') == 2 && ClockTime().Match(text).Groups["date"].Value == text
                ? new(null, text)
                : null;
        }

        if (ClockTime().Match(text) is not { Success: true, Groups: var parts })
        {
            return text.ToLowerInvariant() switch
            {
                "noon" or "midday" or "12 noon" => new(12 * Hour),
                "midnight" => new(0),
                _ => WithNamedMonth(text),
            };
        }

        var date = parts["date"].Success ? parts["date"].Value : null;
        if (!parts["h"].Success)
        {
            return date is null ? null : new(null, date);
        }

        var (hours, half) = (Part("h"), char.ToLowerInvariant(parts["suffix"].Value.FirstOrDefault()));
        if ((half is 'a' or 'p' && hours > 12) || (date is null && parts["zone"].Success && parts["zone"].Value is not ("Z" or "z")))
        {
            return null;
        }

        hours = half == 'a' ? hours % 12 : half == 'p' ? (hours % 12) + 12 : hours;
        var seconds = (Part("days") * Day) + (hours * Hour) + (Part("m") * Minute) + Part("s");
        return new(seconds, date, parts["zone"].Success ? OffsetOf(parts["zone"].Value) : null);

        double Part(string name) => parts[name].Success ? Number(parts[name].Value) : 0;
    }

    /// <summary>The seconds in 0:15, 15 min, 1.5 h, 1h30, 1 h 30 min or PT15M. Null for any other text.</summary>
    public static double? ReadLength(string text)
    {
        text = Tidy(text);
        if (text.Length > Longest || !text.AsSpan().ContainsAnyExcept(InNumber))
        {
            return null;
        }

        if (text.Contains(':'))
        {
            return ReadClock(text) is { Date: null, Seconds: var seconds } && !text.Contains('m', StringComparison.OrdinalIgnoreCase)
                ? seconds
                : null;
        }

        var (total, last) = (0.0, double.PositiveInfinity);
        var parts = LengthOfTime().Match(text).Groups;
        foreach (var (amount, word) in parts["amount"].Captures.Zip(parts["unit"].Captures))
        {
            // The minutes after the hours need no unit.
            var name = word.Value.ToLowerInvariant();
            if ((name is "m" or "'" || (name == "" && last == Hour) ? Minute : UnitOf(name)) is not { } unit || unit >= last)
            {
                return null;
            }

            (total, last) = (total + (Number(amount.Value) * unit), unit);
        }

        return double.IsFinite(last) ? total : null;
    }

    /// <summary>Hours with minutes after a point or a comma, such as 8.30. Null if those are no minutes.</summary>
    public static double? HoursAndMinutes(double number) =>
        Math.Round(number % 1 * 100, 6) is < 60 and var minutes && double.IsInteger(minutes)
            ? (Math.Floor(number) * Hour) + (minutes * Minute)
            : null;

    /// <summary>With plain spaces, dashes and digits in place of those that word processors and East Asian keyboards type.</summary>
    public static string Tidy(string text) => (Ascii.IsValid(text) ? text : string.Concat(text.Select(Plain))).Trim();

    private static char Plain(char symbol) => symbol switch
    {
        >= '\uff01' and <= '\uff5e' => (char)(symbol - 0xfee0),
        (>= '\u2010' and <= '\u2015') or '\u2212' or '\u301c' => '-',
        '\u00a0' or '\u2009' or '\u202f' or '\u3000' => ' ',
        _ => symbol,
    };

    private static int OffsetOf(string zone) =>
        int.TryParse(zone.Replace(":", ""), CultureInfo.InvariantCulture, out var digits) ? (digits / 100 * 3600) + (digits % 100 * 60) : 0;

    private static double Number(string digits) => double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture);

    private static Moment? WithNamedMonth(string text) =>
        NamedMonth().IsMatch(text) && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var at)
            ? new(text.Contains(':') ? at.TimeOfDay.TotalSeconds : null, at.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))
            : null;

    [GeneratedRegex(
        $@"^(?:(?<date>{DatePattern})(?:T|,?\s+|$))?(?:(?<h>[0-9]{{1,3}})(?:(?:[:.]|\s?[hu]\s?)(?<m>[0-5][0-9])"
        + $@"(?::(?<s>[0-5][0-9](?:[.,][0-9]+)?))?)?\s*(?<suffix>{SuffixPattern})?\s*(?:{ZonePattern}|{NextDayPattern})?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClockTime();

    [GeneratedRegex(
        @"^(?:PT)?(?:(?>(?<amount>[0-9]+(?:[.,][0-9]+)?))\s*(?>(?<unit>\p{L}+|'|$))\.?\s*){1,3}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LengthOfTime();

    [GeneratedRegex(@"[a-z]{3}.*[0-9]{4}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamedMonth();
}
