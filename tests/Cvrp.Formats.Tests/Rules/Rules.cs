using System.Collections;
using System.Globalization;
using System.Reflection;

namespace Cvrp.Formats.Tests;

/// <summary>An instance's rules as text, to compare with what a person would expect or with another instance.</summary>
internal static class Rules
{
    public static string Windows(Instance instance) => string.Join(" | ", instance.Stops.Select(stop => Windows(instance, stop.Windows)));

    public static string Windows(Instance instance, IEnumerable<TimeWindow> windows) =>
        string.Join(' ', windows.Select(window => $"{Time(instance, window.Opens)}-{Time(instance, window.Closes)}"));

    /// <summary>
    /// Every property of the stops and the vehicles, found by reflection so that a new one cannot be forgotten, and every leg.
    /// </summary>
    public static string All(Instance instance) => string.Join(
        '\n',
        [
            $"{instance.Name} {instance.UsesClock} {instance.IsPlain} {instance.Fleet} {Text(instance.ExtraColumns)}",
            .. instance.Depots.Concat(instance.Stops).Select(Text),
            .. instance.Kinds.Select(kind => $"{Text(kind)} {Legs(instance.LengthsOf(kind))} {Legs(instance.TimesOf(kind))}"),
        ]);

    private static string Time(Instance instance, double time) => double.IsInfinity(time) ? ""
        : instance.UsesClock ? $"{(int)time / 3600:00}:{(int)time / 60 % 60:00}{(time % 60 > 0 ? $":{time % 60}" : "")}"
        : time.ToString(CultureInfo.InvariantCulture);

    private static string Legs(Distances legs) =>
        Text(Enumerable.Range(0, legs.Count * legs.Count).Select(cell => legs[cell / legs.Count, cell % legs.Count]));

    private static string Text(object? value) => value switch
    {
        null => "null",
        string text => $"'{text}'",
        decimal amount => amount.ToString("G29", CultureInfo.InvariantCulture),
        IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Text))}]",
        Stop or VehicleKind or Break => string.Join(' ', value.GetType()
            .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(property => property.CanWrite && property.PropertyType != typeof(Roads))
            .Select(property => $"{property.Name}={Text(property.GetValue(value))}")),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
