namespace Cvrp.Formats;

/// <summary>A column of times of day, or of lengths of time.</summary>
internal sealed record TimeColumn(Table Table, int Column, bool IsLength)
{
    /// <summary>The seconds in the unit that the header names. "Opening hours" names none.</summary>
    public double? Unit { get; } = Table.Json is null && LegUnit.Named(Table.Label(Column)).Seconds is { } unit
        && (IsLength || unit != TimeSpelling.Hour)
            ? unit
            : null;
}

/// <summary>
/// What the times of the stops and the vehicles mean. Either they are all numbers in the unit of the travel times, or they are
/// clock times and become seconds.
/// </summary>
internal sealed class TimeSense
{
    private readonly ReadOptions options;
    private readonly Dictionary<Table, BareTimes> bare = [];
    private readonly Dictionary<string, List<WindowText>?> windows = [];
    private readonly Dictionary<string, Moment?> moments = [];
    private readonly Dictionary<Table, DecimalMarks> marks = [];
    private readonly HashSet<double> units = [];
    private readonly HashSet<string> dateTexts = [];
    private readonly Dates dates;
    private readonly bool hasClockTimes;
    private readonly int? zone;

    /// <param name="columns">All that hold times.</param>
    /// <param name="options">They may name a speed or a unit.</param>
    /// <param name="isOnGlobe">Whether the stops have latitudes and longitudes.</param>
    /// <param name="isClock">Whether something else has settled that the times are those of a clock, or that they are not.</param>
    /// <param name="warnings">Where to mention a number with two readings.</param>
    public TimeSense(List<TimeColumn> columns, ReadOptions options, bool isOnGlobe, bool? isClock, List<string> warnings)
    {
        this.options = options;
        List<double> serials = [];
        var isSpelt = false;
        foreach (var table in columns.Select(column => column.Table).Distinct())
        {
            List<(string Text, double Value)> numbers = [];
            foreach (var column in columns.Where(column => ReferenceEquals(column.Table, table)))
            {
                Note(column, numbers);
            }

            bare[table] = BareTimes.Of(numbers, options.TimeUnit, isOnGlobe);
            serials.AddRange(numbers.Select(time => time.Value)
                .Where(days => bare[table].Kind == BareTime.Days && days > BareTimes.FirstDate));
            isSpelt |= bare[table].IsClock
                || (isOnGlobe && numbers.Count > 0 && bare[table].Kind < BareTime.Counted && numbers.Max(time => time.Value) <= 24);
        }

        dates = new(dateTexts, serials);
        zone = moments.Values.Select(moment => moment?.Offset).FirstOrDefault(offset => offset is not null);
        hasClockTimes = moments.Values.Any(moment => moment is not null)
            || columns.Exists(column => !column.IsLength && column.Table.Json is null);
        IsClock = isClock ?? (isSpelt || units.Count > 1 || moments.Values.Any(moment => moment is not null)
            || (options.Speed ?? options.TimeUnit) is not null
            || (isOnGlobe && columns.Exists(column => column.Table.Json is null) && Travel.AreInSeconds(options)));
        foreach (var (table, times) in bare.Where(entry => IsClock && entry.Value.Doubt is not null))
        {
            var way = times.Kind == BareTime.Hours ? "hours with decimals" : "hours and minutes";
            warnings.Add($"{table.Grid.File.Name}: times such as {UserText.Quote(times.Doubt!)} were read as {way}. A colon, as in 8:30, "
                + "leaves no doubt.");
        }
    }

    public bool IsClock { get; }

    public bool HasDates => dates.Any;

    /// <summary>Whether the times name no day, and so hold on every day.</summary>
    public bool IsDaily => IsClock && hasClockTimes && !dates.Any;

    public List<WindowText>? WindowsIn(string cell) =>
        windows.TryGetValue(cell, out var known) ? known : windows[cell] = WindowSpelling.Read(cell);

    public Moment? MomentOf(string text) => moments.TryGetValue(text, out var known) ? known : moments[text] = TimeSpelling.ReadClock(text);

    /// <summary>Whether a time is one of any day, so that a window may run from it past midnight.</summary>
    public bool IsOfDay(TimeColumn column, string text) => IsClock && (MomentOf(text) is { } moment
        ? moment.Date is null
        : column is { Unit: null, Table.Json: null } && bare[column.Table].Kind < (dates.Any ? BareTime.Days : BareTime.Counted));

    /// <summary>Returns null, or the end of a sentence that says what is wrong.</summary>
    public string? ReadTime(TimeColumn column, Row row, string text, bool isEnd, out double time)
    {
        if (MomentOf(text) is { } moment)
        {
            var start = moment.Date is null ? 0 : dates.Start(moment.Date);
            time = (start ?? 0) + (moment.Seconds ?? (isEnd ? TimeSpelling.Day : 0)) + (zone - moment.Offset ?? 0);
            return start is null ? "has a date that does not exist" : null;
        }

        if (ReadNumber(column, row, text, out time) is { } cause)
        {
            return cause == "is not a number" ? "is no time, such as 08:30" : cause;
        }

        var (kind, number) = (column is { Unit: null, Table.Json: null } ? bare[column.Table].Kind : BareTime.Counted, time);
        var seconds = !IsClock || number == 0 ? number : kind switch
        {
            BareTime.Hours => number * TimeSpelling.Hour,
            BareTime.HoursAndMinutes => TimeSpelling.HoursAndMinutes(number),
            BareTime.Digits => TimeSpelling.HoursAndMinutes(number / 100),
            BareTime.Days => number > BareTimes.FirstDate ? dates.Of(number) : Math.Round(number * 1440) * TimeSpelling.Minute,
            BareTime.Counted => number * UnitOf(column)!.Value,
            _ => (double?)null,
        };
        time = seconds ?? 0;
        return seconds is not null ? null
            : kind == BareTime.Unclear
                ? "may be hours and minutes, or minutes after midnight; write it like 08:30, or add --time-unit minutes"
            : "has more than 59 minutes";
    }

    /// <summary>The same for a length of time. Beside clock times a bare number is minutes, but up to 24 for a day it is hours.</summary>
    public string? ReadLength(TimeColumn column, Row row, bool isDay, out double length)
    {
        var text = row[column.Column];
        if (TimeSpelling.ReadLength(text) is { } seconds)
        {
            length = IsClock ? seconds : seconds / (units.Count == 1 ? units.First() : TimeSpelling.Minute);
            return null;
        }

        if (ReadNumber(column, row, text, out length) is { } cause)
        {
            return cause == "is not a number" ? "is no length of time, such as 15, 15 min or 0:15" : cause;
        }

        var isFree = column is { Unit: null, Table.Json: null };
        length = !IsClock ? length
            : isFree && length < (isDay ? 1 : 0.1) && BareTimes.IsWholeMinute(length) ? Math.Round(length * 1440) * TimeSpelling.Minute
            : isDay && column.Table.Json is null && text is [.., '.' or ',', '3', '0'] or [.., '.' or ',', '1' or '4', '5'] && length < 24
                ? TimeSpelling.HoursAndMinutes(length)!.Value
            : isFree && isDay && length <= 24 ? length * TimeSpelling.Hour
            : length * (UnitOf(column) ?? TimeSpelling.Minute);
        return null;
    }

    private double? UnitOf(TimeColumn column) => column.Unit
        ?? (column.Table.Json is { } json ? options.TimeUnit ?? json.TimeUnit ?? 1 : options.TimeUnit ?? bare[column.Table].Unit);

    private string? ReadNumber(TimeColumn column, Row row, string text, out double number) => NumberSpelling.ReadCost(
        text,
        row.IsNumber(column.Column) || row[column.Column] is ['[', ..] || !NumberSpelling.IsAmbiguous(text) ? DecimalMarks.Point
            : options.DecimalComma is not null ? NumberSpelling.MarkOf(options.DecimalComma)
            : column.Table.Grid.MarkFor(text, MarksIn(column.Table)),
        out number);

    /// <summary>A text such as 1,250 follows the table's other numbers.</summary>
    private DecimalMarks MarksIn(Table table) => marks.TryGetValue(table, out var known) ? known : marks[table] = table.Rows
        .SelectMany(row => row.Cells.Where(
            (cell, column) => !row.IsNumber(column) && !cell.AsSpan().ContainsAnyExcept(TimeSpelling.InNumber)))
        .Where(cell => TimeSpelling.ReadClock(cell) is null)
        .Aggregate(DecimalMarks.None, (seen, cell) => seen | NumberSpelling.Evidence(cell));

    private void Note(TimeColumn column, List<(string Text, double Value)> numbers)
    {
        if (column.Unit is { } stated)
        {
            units.Add(stated);
        }

        foreach (var row in column.Table.Rows.DistinctBy(row => row[column.Column]))
        {
            var cell = row[column.Column];
            if (column.IsLength && TimeSpelling.ReadLength(cell) is not null)
            {
                // Minutes beside bare numbers may all be one unit. Anything else needs converting.
                var isMinutes = column.Table.Json is null && !cell.Contains('h', StringComparison.OrdinalIgnoreCase)
                    && cell.Contains("min");
                units.UnionWith(isMinutes ? [TimeSpelling.Minute] : [1, TimeSpelling.Minute]);
            }

            foreach (var text in (column.IsLength ? [] : WindowsIn(cell) ?? []).SelectMany(ends => new[] { ends.From, ends.To })
                .OfType<string>())
            {
                if (MomentOf(text) is { Date: { } date })
                {
                    dateTexts.Add(date);
                }
                else if (column is { Unit: null, Table.Json: null } && ReadNumber(column, row, text, out var number) is null)
                {
                    numbers.Add((text, number));
                }
            }
        }
    }
}
