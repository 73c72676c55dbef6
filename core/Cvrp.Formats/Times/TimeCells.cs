namespace Cvrp.Formats;

/// <summary>The columns that together give windows. The first that opens goes with the first that closes, and so on.</summary>
internal sealed record WindowColumns(List<TimeColumn> Ranges, List<TimeColumn> Opens, List<TimeColumn> Closes)
{
    public IEnumerable<TimeColumn> All => [.. Ranges, .. Opens, .. Closes];

    public static WindowColumns Of(Table table, List<int> ranges, List<int> opens, List<int> closes)
    {
        return new(ranges.ConvertAll(Time), opens.ConvertAll(Time), closes.ConvertAll(Time));

        TimeColumn Time(int column) => new(table, column, IsLength: false);
    }
}

/// <summary>Reads the cells that hold times. An empty cell is null, and so is a recorded fault.</summary>
internal sealed class TimeCells(RuleCells cells, TimeSense sense)
{
    /// <summary>A window that ends before it starts passes midnight if it then lasts no longer. Otherwise its ends were swapped.</summary>
    public const double LongestNight = 12 * TimeSpelling.Hour;

    public const double LongestNightShift = 14 * TimeSpelling.Hour;

    public double? Length(Row row, TimeColumn? column, string noun, bool isDay = false) =>
        cells.IsBlank(row, column?.Column)
            ? null
            : Checked(sense.ReadLength(column!, row, isDay, out var length), length, row, column!, noun);

    public double? Time(Row row, TimeColumn? column, string noun) =>
        OneTime(row, column, noun) is { } text ? Checked(sense.ReadTime(column!, row, text, false, out var time), time, row, column!, noun)
            : null;

    /// <summary>As they stand, for <see cref="WorkingHours"/> to put in order. A deadline alone opens at −∞.</summary>
    public List<TimeWindow> Windows(Row row, WindowColumns columns, string noun, double longestNight = LongestNight)
    {
        List<TimeWindow> windows = [];
        foreach (var column in columns.Ranges.Where(column => !cells.IsBlank(row, column.Column)))
        {
            var listed = sense.WindowsIn(row[column.Column]);
            if (listed is null or [{ IsOneTime: true }])
            {
                var example = cells.Table.Json is null ? "08:00-12:00; 14:00-17:00, before 10:00 or after 14:00"
                    : "[60, 120] or [\"08:00\", \"12:00\"]";
                cells.Fault(row, column.Column, noun,
                    $"{(listed is null ? "cannot be read" : "has only one time")}; write it like {example}");
                continue;
            }

            listed.ForEach(ends => Add(column, ends.From, column, ends.To));
        }

        for (var pair = 0; pair < Math.Max(columns.Opens.Count, columns.Closes.Count); pair++)
        {
            var (opens, closes) = (columns.Opens.ElementAtOrDefault(pair), columns.Closes.ElementAtOrDefault(pair));
            Add(opens, OneTime(row, opens, "time"), closes, OneTime(row, closes, "time"));
        }

        return windows;

        void Add(TimeColumn? first, string? from, TimeColumn? second, string? to)
        {
            var (opens, closes) = (End(first, from, isEnd: false), End(second, to, isEnd: true));
            if ((from ?? to) is null || opens is null || closes is null)
            {
                return;
            }

            var window = Mended(new(opens.Value, closes.Value), from, to, to is not null && sense.IsOfDay(second!, to), longestNight);
            if (window.Closes >= window.Opens)
            {
                windows.Add(window);
                return;
            }

            var hint = sense.IsOfDay(second!, to!) ? $". If it ends on the next day, write {UserText.Quote(NextDay(window.Closes))}" : "";
            cells.Fault(row, $"the {noun} from {UserText.Quote(from!)} to {UserText.Quote(to!)} ends before it starts{hint}");
        }

        double? End(TimeColumn? column, string? text, bool isEnd)
        {
            if (text is null)
            {
                return isEnd ? double.PositiveInfinity : double.NegativeInfinity;
            }

            var cause = sense.ReadTime(column!, row, text, isEnd, out var time);
            if (cause is not null)
            {
                cells.Fault(row, $"the time {UserText.Quote(text)} {cause}");
            }

            return cause is null ? time : null;
        }
    }

    private static string NextDay(double time) => $"{(int)(time / TimeSpelling.Hour):00}:{(int)(time / TimeSpelling.Minute) % 60:00} +1";

    /// <summary>Fills in what one end leaves to the other: the date, the afternoon, or the next day.</summary>
    private TimeWindow Mended(TimeWindow window, string? from, string? to, bool isOfDay, double longestNight)
    {
        var (opens, closes) = window;
        if (!isOfDay)
        {
            return window;
        }

        const double Noon = 12 * TimeSpelling.Hour;
        if (from is not null && sense.MomentOf(from)?.Date is not null)
        {
            closes += Math.Floor(opens / TimeSpelling.Day) * TimeSpelling.Day;
        }
        else if (from is [not '0', ..] && !from.Any(char.IsLetter) && to!.Contains('p', StringComparison.OrdinalIgnoreCase)
            && opens + Noon < closes)
        {
            opens += Noon;
        }

        var isNight = closes < opens && opens % TimeSpelling.Day >= Noon && closes + TimeSpelling.Day - opens <= longestNight;
        return new(opens, isNight || (closes % TimeSpelling.Day == 0 && closes <= Math.Max(0, opens)) ? closes + TimeSpelling.Day : closes);
    }

    private string? OneTime(Row row, TimeColumn? column, string noun)
    {
        if (cells.IsBlank(row, column?.Column))
        {
            return null;
        }

        var listed = sense.WindowsIn(row[column!.Column]);
        if (listed is not ([] or [{ IsOneTime: true }]))
        {
            cells.Fault(row, column.Column, noun, "is no single time, such as 08:30");
        }

        return listed is [{ IsOneTime: true } only] ? only.From : null;
    }

    private double? Checked(string? cause, double value, Row row, TimeColumn column, string noun)
    {
        if (cause is not null)
        {
            cells.Fault(row, column.Column, noun, cause);
        }

        return cause is null ? value : null;
    }
}
