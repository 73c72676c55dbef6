namespace Cvrp.Formats;

/// <summary>What the bare numbers among a table's times of day are.</summary>
internal enum BareTime
{
    /// <summary>8.5 is 08:30.</summary>
    Hours,

    /// <summary>8.30 is 08:30.</summary>
    HoursAndMinutes,

    /// <summary>830 is 08:30.</summary>
    Digits,

    /// <summary>Excel's own: 0.354 is 08:30, and the whole part of a large one is the date.</summary>
    Days,

    /// <summary>So many units after midnight.</summary>
    Counted,

    /// <summary>600 may be 06:00 or 10:00.</summary>
    Unclear,
}

/// <summary>Judges all the bare numbers among a table's times of day together, since one alone says too little.</summary>
/// <param name="Kind">What they are beside clock times.</param>
/// <param name="Unit">The seconds in a unit, if they are counted.</param>
/// <param name="IsClock">Whether their spelling alone shows that they are clock times.</param>
/// <param name="Doubt">A number that was read one way, but may be meant in another.</param>
internal sealed record BareTimes(BareTime Kind, double? Unit = null, bool IsClock = false, string? Doubt = null)
{
    /// <summary>Excel's number for a day in 1954. A time of day in seconds may be as large, but has no fraction.</summary>
    public const double FirstDate = 20_000;

    private const double LastHour = 48;
    private const double LastMinute = 48 * 60;

    public static BareTimes Of(List<(string Text, double Value)> times, double? unit, bool isOnGlobe)
    {
        var filled = times.FindAll(time => time.Value > 0);
        var (least, most) = filled.Count == 0 ? (0, 0) : (filled.Min(time => time.Value), filled.Max(time => time.Value));
        var fractions = filled.FindAll(time => !double.IsInteger(time.Value));
        var isPadded = filled.Exists(time => time.Text is ['0', >= '0' and <= '9', ..]);
        var areWholeMinutes = fractions.Count > 0 && fractions.TrueForAll(time => IsWholeMinute(time.Value));
        if (areWholeMinutes && !isPadded && (most < 2 || (least > FirstDate && most < least + 366 && unit is null)))
        {
            return new(BareTime.Days, IsClock: fractions.Exists(time => time.Text.Length - time.Text.AsSpan().IndexOfAny('.', ',') > 5));
        }

        if (most <= LastHour && (unit is null || isPadded || (isOnGlobe && most <= 24)))
        {
            return OfHours(filled, fractions, isPadded);
        }

        var mayBeDigits = fractions.Count == 0 && most <= 100 * LastHour && filled.TrueForAll(time => time.Value % 100 < 60);
        return mayBeDigits && isPadded ? new(BareTime.Digits, IsClock: true)
            : unit is not null ? new(BareTime.Counted, unit)
            : most > LastMinute ? new(BareTime.Counted, 1)
            : !mayBeDigits ? new(BareTime.Counted, TimeSpelling.Minute)
            : most > 24 * 60 && least >= 100 ? new(BareTime.Digits)
            : new(BareTime.Unclear);
    }

    /// <summary>Whether a share of a day is so many minutes, as far as a spreadsheet's digits go.</summary>
    public static bool IsWholeMinute(double days) => Math.Abs((days * 1440) - Math.Round(days * 1440)) < 0.08;

    private static BareTimes OfHours(List<(string Text, double Value)> all, List<(string Text, double Value)> fractions, bool isPadded)
    {
        var isSpelt = fractions.Exists(time => time.Text is [.., '.' or ',', '1' or '4', '5'] or [.., '.' or ',', >= '1' and <= '4', '0']);
        if (!isSpelt && fractions.Exists(time => TimeSpelling.HoursAndMinutes(time.Value) is null))
        {
            return new(BareTime.Hours);
        }

        var haveTwoDigits = all.Count > 0 && all.TrueForAll(time => time.Text is [.., '.' or ',', < '6', '0' or '5'] && time.Value <= 24);
        var doubt = fractions.Count > 0 && fractions.TrueForAll(time => time.Value % 0.25 == 0) ? fractions[0].Text : null;
        return new(
            doubt is null || haveTwoDigits ? BareTime.HoursAndMinutes : BareTime.Hours,
            IsClock: isPadded || (haveTwoDigits && isSpelt),
            Doubt: doubt);
    }
}
