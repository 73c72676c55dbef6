namespace Cvrp.Formats;

/// <summary>When the vehicles are out. A clock time without a date holds every day, so on a night shift 01:00 comes after 23:00.</summary>
internal sealed class WorkingHours(IEnumerable<TimeWindow> all, bool isDaily)
{
    private const double Day = TimeSpelling.Day;

    private readonly TimeWindow[] shifts = [.. all.Distinct()];

    private bool IsNight => isDaily && Array.Exists(shifts, shift => shift.Closes is > Day and < double.PositiveInfinity);

    private double First => shifts.Min(shift => shift.Opens);

    /// <summary>Each kind's shift, or else its depot's window.</summary>
    public static WorkingHours Of(IEnumerable<VehicleKind> kinds, IReadOnlyList<Stop> depots, bool isDaily)
    {
        var byId = depots.DistinctBy(depot => depot.Id).ToDictionary(depot => depot.Id);
        return new(kinds.Select(kind => kind.Shift ?? WindowOf(kind.Start)).OfType<TimeWindow>(), isDaily);

        TimeWindow? WindowOf(string? id) => (id is null ? depots[0] : byId.GetValueOrDefault(id))?.Windows is [var only] ? only : null;
    }

    /// <summary>The windows on the days that matter, in order and apart. One that is only a deadline opens at −∞ until now.</summary>
    public IReadOnlyList<TimeWindow> Fit(List<TimeWindow> windows)
    {
        List<TimeWindow> merged = [];
        foreach (var window in windows.SelectMany(OnItsDays).Select(window => window with { Opens = Math.Max(0, window.Opens) })
            .OrderBy(window => window.Opens))
        {
            if (merged is [.., var last] && window.Opens <= last.Closes)
            {
                merged[^1] = last with { Closes = Math.Max(last.Closes, window.Closes) };
            }
            else
            {
                merged.Add(window);
            }
        }

        return merged.Count == 0 ? [] : merged;
    }

    /// <summary>A depot has one window, so it gets that of the day which suits the shifts best.</summary>
    public IReadOnlyList<TimeWindow> FitOne(List<TimeWindow> windows) =>
        Fit(windows) is var fitted && windows.Count == 1 ? [fitted.MaxBy(window => shifts.Sum(shift => Overlap(window, shift)))] : fitted;

    /// <summary>A time from which something holds.</summary>
    public double Fit(double time) =>
        IsNight && time > 0 && time < First && Array.Exists(shifts, shift => time + Day <= shift.Closes) ? time + Day : time;

    private static double Overlap(TimeWindow one, TimeWindow other) =>
        Math.Max(0, Math.Min(one.Closes, other.Closes) - Math.Max(one.Opens, other.Opens));

    private IEnumerable<TimeWindow> OnItsDays(TimeWindow window)
    {
        if (double.IsPositiveInfinity(window.Closes))
        {
            return [window with { Opens = Fit(window.Opens) }];
        }

        if (double.IsNegativeInfinity(window.Opens))
        {
            return [IsNight && window.Closes < First ? window with { Closes = window.Closes + Day } : window];
        }

        if (!isDaily || window.Opens >= Day || !(IsNight || window.Closes > Day))
        {
            return [window];
        }

        // 23:59 is how many write the end of the day.
        var closes = window.Closes is >= Day - TimeSpelling.Minute and < Day ? Day : window.Closes;
        var copies = Enumerable.Range(-1, 3).Select(day => new TimeWindow(window.Opens + (day * Day), closes + (day * Day)))
            .Where(copy => copy.Closes > 0 && Array.Exists(shifts, shift => copy.Opens <= shift.Closes && copy.Closes >= shift.Opens));
        return copies.DefaultIfEmpty(window);
    }
}
