using System.Globalization;

namespace Cvrp;

/// <summary>Times for people: as on a clock if the instance gave them so, and otherwise as numbers.</summary>
internal static class Clock
{
    private const long Day = 86_400;

    /// <summary>Such as 08:40, 08:40:12 or 01:30 (+1 day).</summary>
    public static string Time(Instance instance, double time) => !instance.UsesClock || !double.IsFinite(time) ? Number(time)
        : (long)Math.Round(time) is var seconds && seconds >= Day
            ? $"{Digits(seconds % Day)} (+{seconds / Day} day{(seconds >= 2 * Day ? "s" : "")})"
        : Digits(seconds);

    /// <summary>Such as 09:15 h.</summary>
    public static string Span(Instance instance, double length) =>
        instance.UsesClock ? $"{Digits((long)Math.Round(length))} h" : Number(length);

    private static string Digits(long seconds) =>
        $"{seconds / 3600:00}:{seconds / 60 % 60:00}{(seconds % 60 > 0 ? $":{seconds % 60:00}" : "")}";

    private static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);
}
