using System.Globalization;

namespace Cvrp.Formats;

/// <summary>Counts the days of a file's dates from the first of them.</summary>
internal sealed class Dates
{
    private static readonly int ExcelOrigin = new DateOnly(1899, 12, 30).DayNumber;

    private readonly bool isMonthFirst;
    private readonly int first;

    /// <param name="texts">The dates as they are written.</param>
    /// <param name="serials">Those that are Excel's numbers.</param>
    public Dates(HashSet<string> texts, List<double> serials)
    {
        // A plan covers a few days, so 03/04 and 04/04 are the reading that keeps them close.
        isMonthFirst = Spread(monthFirst: true) is var us && Spread(monthFirst: false) is var other
            && (us.Unread, us.Days).CompareTo((other.Unread, other.Days)) < 0;
        first = texts.Select(text => DayNumber(text, isMonthFirst)).OfType<int>()
            .Concat(serials.Select(serial => ExcelOrigin + (int)serial)).DefaultIfEmpty().Min();
        Any = texts.Count + serials.Count > 0;

        (int Unread, int Days) Spread(bool monthFirst)
        {
            List<int> days = [.. texts.Select(text => DayNumber(text, monthFirst)).OfType<int>()];
            return (texts.Count - days.Count, days.Count == 0 ? 0 : days.Max() - days.Min());
        }
    }

    public bool Any { get; }

    /// <summary>The seconds from the first midnight to that of this date. Null if there is no such date.</summary>
    public double? Start(string date) => (DayNumber(date, isMonthFirst) - first) * TimeSpelling.Day;

    /// <summary>The same for one of Excel's numbers, with its time of day.</summary>
    public double Of(double serial) => Math.Round((serial + ExcelOrigin - first) * 1440) * TimeSpelling.Minute;

    private static int? DayNumber(string text, bool monthFirst) => DateOnly.TryParseExact(
        text.Replace('.', '/').Replace('-', '/'),
        monthFirst && !text.Contains('.') ? ["yyyy/M/d", "M/d/yyyy", "M/d/yy"] : ["yyyy/M/d", "d/M/yyyy", "d/M/yy"],
        CultureInfo.InvariantCulture,
        DateTimeStyles.None,
        out var date)
        ? date.DayNumber
        : null;
}
