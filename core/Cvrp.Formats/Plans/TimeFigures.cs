namespace Cvrp.Formats;

/// <summary>A time of day, or a length of time, to the minute.</summary>
internal readonly record struct ClockFigure(long Minutes, bool IsLength)
{
    private const int Day = 24 * 60;

    /// <summary>As a spreadsheet counts time.</summary>
    public double Days => (double)Minutes / Day;

    /// <summary>Such as 08:40 or 01:30 (+1 day), and 0:05 for a length.</summary>
    public override string ToString() => IsLength
        ? $"{Minutes / 60}:{Minutes % 60:00}"
        : $"{Minutes % Day / 60:00}:{Minutes % 60:00}{(Minutes < Day ? "" : $" (+{Figures.Count((int)(Minutes / Day), "day")})")}";
}

/// <summary>A plan's times for people: a <see cref="ClockFigure"/> if the instance has clock times, and otherwise the number.</summary>
internal static class TimeFigures
{
    public static object? Time(Instance instance, double? time) => Of(instance, time, isLength: false);

    public static object? Length(Instance instance, double? length) => Of(instance, length, isLength: true);

    /// <summary>The difference of the two as they are shown, so that a sheet adds up. Null if there is none.</summary>
    public static object? Wait(Instance instance, double? from, double? to) =>
        (instance.UsesClock ? 60 * (MinutesOf(to) - MinutesOf(from)) : to - from) is > 1e-9 and var wait ? Length(instance, wait) : null;

    public static string Text(object? figure) => figure switch
    {
        double number => Figures.Cost(number),
        ClockFigure { IsLength: true } => $"{figure} h",
        _ => $"{figure}",
    };

    public static string Windows(Instance instance, IReadOnlyList<TimeWindow> windows) => string.Join(", ", windows.Select(window =>
        double.IsFinite(window.Closes)
            ? $"{Clock.Time(instance, window.Opens)} to {Clock.Time(instance, window.Closes)}"
            : $"from {Clock.Time(instance, window.Opens)}"));

    private static long? MinutesOf(double? seconds) =>
        seconds is { } set ? (long)Math.Round(set / 60, MidpointRounding.AwayFromZero) : null;

    private static object? Of(Instance instance, double? value, bool isLength) =>
        instance.UsesClock && MinutesOf(value) is { } minutes ? new ClockFigure(minutes, isLength) : value;
}
