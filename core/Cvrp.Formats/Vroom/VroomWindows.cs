namespace Cvrp.Formats;

/// <summary>Reads time windows. One from 0 to the largest number is to VROOM the same as none.</summary>
internal static class VroomWindows
{
    private static readonly TimeWindow AnyTime = new(0, uint.MaxValue);

    public static TimeWindow? One(VroomValue? value) => value is not null && Of(value) is var window && window != AnyTime ? window : null;

    /// <summary>In order of time.</summary>
    public static TimeWindow[] Several(VroomValue? value)
    {
        if (value is null)
        {
            return [];
        }

        TimeWindow[] windows = [.. value.Items.Select(Of).OrderBy(window => window.Opens)];
        return windows switch
        {
            [] => throw value.Fault("there is no window; leave the member out to allow any time"),
            { Length: > Limits.Windows } => throw value.Fault($"there are {windows.Length} windows; the limit is {Limits.Windows}"),
            _ when windows.Zip(windows.Skip(1)).Any(pair => pair.Second.Opens <= pair.First.Closes) =>
                throw value.Fault("the windows overlap or touch"),
            [var only] when only == AnyTime => [],
            _ => windows,
        };
    }

    /// <summary>The first time from <paramref name="ticks"/> on that lies in a window, or null if all have closed.</summary>
    public static long? Earliest(TimeWindow[] windows, long ticks) => windows.Length == 0 ? ticks
        : windows.Where(window => ticks <= TicksOf(window.Closes)).Min(window => (long?)Math.Max(ticks, TicksOf(window.Opens)));

    public static long TicksOf(double seconds) => (long)Math.Round(seconds * VroomRates.TicksPerSecond);

    private static TimeWindow Of(VroomValue value) =>
        value.Items is [var opens, var closes, ..] && opens.Whole <= closes.Whole
            ? new(opens.Whole, closes.Whole)
            : throw value.Wrong("[start, end], with the start no later than the end");
}
