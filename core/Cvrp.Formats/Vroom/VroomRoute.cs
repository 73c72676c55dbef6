using static Cvrp.Formats.VroomRates;

namespace Cvrp.Formats;

/// <summary>A step as an answer shows it, in whole seconds. The travel time and the distance count from the route's start.</summary>
internal sealed record VroomStep(string Type, long Arrival, long Duration, long Distance, long[] Load)
{
    /// <summary>Null at the start and the end.</summary>
    public ulong? Id { get; init; }

    /// <summary>Null for a break.</summary>
    public VroomPlace? Place { get; init; }

    public string Description { get; init; } = "";

    public long Waiting { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }
}

/// <summary>
/// A checked route in VROOM's numbers. The checker has chosen the departure and the legs with a break; from there the route is driven
/// again on VROOM's clock of whole ticks.
/// </summary>
internal sealed class VroomRoute
{
    private readonly VroomProfile profile;
    private readonly List<VroomStep> steps = [];
    private long ticks;
    private long matrixSeconds;
    private long metres;
    private long matrixCost;

    /// <exception cref="InvalidOperationException">The route misses a window, which is a fault of the solver.</exception>
    public VroomRoute(VroomVehicle vehicle, VroomProfile profile, VroomTask[] tasks, Timetable times, bool hasWindows)
    {
        (Vehicle, this.profile, Tasks, ticks) = (vehicle, profile, tasks, VroomWindows.TicksOf(times.Departure));
        var rests = times.Breaks.Zip(vehicle.Breaks).ToLookup(rest => rest.First.After, rest => rest.Second);
        var aboard = Sum(vehicle.Capacity.Length, tasks.Where(task => task.Type == VroomTask.Job).Select(task => task.Unloaded));
        steps.Add(new("start", ticks / TicksPerSecond, 0, 0, aboard) { Place = vehicle.Start ?? tasks[0].Place });
        var here = vehicle.Start;
        foreach (var (index, task) in tasks.Index())
        {
            Drive(here, task.Place, rests[index]);
            aboard = [.. aboard.Select((load, axis) => load + task.Loaded[axis] - task.Unloaded[axis])];
            Begin(task.Windows, new(task.Type, 0, 0, metres, aboard)
            {
                Id = task.Id,
                Place = task.Place,
                Description = task.Description,
                Setup = here?.Index == task.Place.Index ? 0 : task.Setup,
                Service = task.Service,
            });
            here = task.Place;
        }

        Drive(here, vehicle.End, rests[tasks.Length]);
        Begin(vehicle.Shift is { } shift ? [shift] : [], new("end", 0, 0, metres, steps[^1].Load) { Place = vehicle.End ?? here });
        Cost = vehicle.Rates.Fixed + (profile.Costs is not null ? matrixCost
            : hasWindows ? vehicle.Rates.RoundedCost(steps[^1].Duration, metres)
            : vehicle.Rates.FlooredCost(matrixSeconds, metres));
    }

    public VroomVehicle Vehicle { get; }

    public VroomTask[] Tasks { get; }

    public IReadOnlyList<VroomStep> Steps => steps;

    public decimal Cost { get; }

    /// <summary>The roads taken, as an encoded polyline, if they were asked for.</summary>
    public string? Geometry { get; set; }

    // An answer's travel times are the gaps between its rounded times, so that all of them add up.
    private long SecondsDriven => (ticks / TicksPerSecond) - (steps[^1].Arrival + steps[^1].Waiting + steps[^1].Setup + steps[^1].Service);

    public static long[] Sum(int amounts, IEnumerable<long[]> parts) =>
        [.. Enumerable.Range(0, amounts).Select(axis => parts.Sum(part => part[axis]))];

    /// <summary>The vehicle drives until a break's window opens, rests, and drives on.</summary>
    private void Drive(VroomPlace? from, VroomPlace? to, IEnumerable<VroomBreak> rests)
    {
        var (seconds, length) = (Leg(profile.Durations), Leg(profile.Distances));
        var whole = seconds * Vehicle.Rates.Pace;
        var left = whole;
        foreach (var rest in rests)
        {
            var driven = Math.Min(left, Earliest(rest.Windows) - ticks);
            (ticks, left) = (ticks + driven, left - driven);
            var share = whole < TicksPerSecond ? 0 : (long)(((double)SecondsDriven * length / (whole / TicksPerSecond)) + 0.5);
            Begin(rest.Windows, new("break", 0, 0, Math.Min(steps[^1].Distance + share, metres + length), steps[^1].Load)
            {
                Id = rest.Id,
                Description = rest.Description,
                Service = rest.Service,
            });
        }

        ticks += left;
        (matrixSeconds, metres, matrixCost) = (matrixSeconds + seconds, metres + length, matrixCost + Leg(profile.Costs));

        long Leg(VroomMatrix? matrix) => matrix is null || from is null || to is null ? 0 : matrix[from.Index, to.Index];
    }

    /// <summary>Gives a step the times of arriving now, and lets its waiting and work pass.</summary>
    private void Begin(TimeWindow[] windows, VroomStep step)
    {
        var (arrival, start, duration) = (ticks / TicksPerSecond, Earliest(windows), steps[^1].Duration + SecondsDriven);
        steps.Add(step with { Arrival = arrival, Waiting = (start / TicksPerSecond) - arrival, Duration = duration });
        ticks = start + ((step.Setup + step.Service) * TicksPerSecond);
    }

    private long Earliest(TimeWindow[] windows) => VroomWindows.Earliest(windows, ticks)
        ?? throw new InvalidOperationException($"The route of vehicle {Vehicle.Id} misses a window at its step {steps.Count}.");
}
