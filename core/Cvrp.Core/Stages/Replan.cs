namespace Cvrp.Stages;

/// <summary>
/// Turns an earlier plan into rules. Each of its vehicles becomes a kind of its own, so that a stop can have a home and a vehicle a
/// past. Nothing else in the solver need know of the time of day.
/// </summary>
internal sealed class Replan
{
    private readonly Instance instance;
    private readonly double? now;
    private readonly Stop[] stops;

    private Replan(Instance instance, double? now) => (this.instance, this.now, stops) = (instance, now, [.. instance.Stops]);

    /// <summary>The instance with those rules, and the earlier routes, each with its vehicle.</summary>
    /// <exception cref="InputException">What has been begun does not agree with the instance.</exception>
    public static (Instance Instance, IReadOnlyList<IReadOnlyList<string>>? Earlier) Of(Instance instance, SolveOptions options)
    {
        if (options is { MoveCost: 0, Now: null })
        {
            return (instance, options.StartFrom);
        }

        var option = options.Now is null ? "move-cost" : "now";
        return options.StartFrom is null ? throw new InputException($"The option {option} needs an earlier plan, from start-from.")
            : instance.IsSplit ? throw new InputException($"The option {option} cannot be used with split-oversized.")
            : new Replan(instance, options.Now).Apply(options.StartFrom);
    }

    private static TimeWindow[] From(IReadOnlyList<TimeWindow> windows, double time) => (windows.Count > 0 ? windows : [TimeWindow.Always])
        .Where(window => Leeway.OnClock(window.Closes) >= time)
        .Select(window => window with { Opens = Math.Min(window.Closes, Math.Max(window.Opens, time)) })
        .DefaultIfEmpty(windows.Count > 0 ? windows[^1] : default).ToArray();

    private (Instance, IReadOnlyList<IReadOnlyList<string>>) Apply(IReadOnlyList<IReadOnlyList<string>> earlier)
    {
        var routes = Named(earlier);
        var names = new VehicleNames(instance);
        var own = routes.ConvertAll(route => names.KindOf(route.Vehicle!)!);
        var byFamily = routes.Zip(own).ToLookup(pair => pair.Second.Id, pair => pair.First.Vehicle!);
        for (var index = 0; index < stops.Length; index++)
        {
            var allowed = stops[index].AllowedVehicles?.SelectMany(id => byFamily[id].Append(id)).Distinct().ToArray();
            stops[index] = stops[index] with { AllowedVehicles = allowed };
        }

        VehicleKind[] kinds =
        [
            .. routes.Zip(own, Own),
            .. instance.Kinds.Where(kind => !byFamily[kind.Id].Contains(kind.Id))
                .Select(kind => Waiting(byFamily[kind.Id].ToHashSet() is { Count: > 0 } taken
                    ? kind with { Count = kind.Count - taken.Count, TakenNames = taken } : kind)),
        ];
        var begun = kinds.SelectMany(kind => kind.Begun?.Done.Concat(kind.Begun.Aboard ?? Enumerable.Empty<string>()) ?? []).ToHashSet();
        for (var index = 0; index < stops.Length && now is { } time; index++)
        {
            var stop = stops[index];
            stops[index] = stop.Delivers && !begun.Contains(stop.Id) ? stop with { Release = Math.Max(stop.Release, time) } : stop;
        }

        return (instance.With(stops, kinds), routes);
    }

    // Each route with the name of a vehicle that exists, and with its times if they are needed.
    private List<StopList> Named(IReadOnlyList<IReadOnlyList<string>> earlier)
    {
        var (names, given) = (new VehicleNames(instance),
            earlier.Where(route => route.Count > 0).Select(route => route as StopList ?? new(null, route)).ToList());
        var timed = instance.IsPlain ? instance.With(stops, [instance.Kinds[0] with { Shift = TimeWindow.Always }]) : instance;
        var today = now is null && given.TrueForAll(route => route.Vehicle is not null) ? [] : PlanChecker.Check(timed, given).Routes;
        List<StopList> named = [];
        foreach (var (index, route) in given.Index())
        {
            var (name, times) = (route.Vehicle ?? today[index].Vehicle, route.Times ?? (now is null ? null : today[index].Times));
            if (now is not null && (times is null || times.Stops.Count != route.Count))
            {
                throw new InputException(
                    $"The earlier plan has no times for route {index + 1}, and they cannot be worked out from these stops. The option now "
                    + "needs them.");
            }

            if (name is not null && names.KindOf(name) is not null && names.Take(name))
            {
                named.Add(new(name, route) { Times = times });
            }
            else if (times?.Departure < now)
            {
                throw new InputException($"Route {index + 1} of the earlier plan has left, but the fleet has no vehicle for it.");
            }
        }

        return named;
    }

    private VehicleKind Waiting(VehicleKind kind) => now is not { } time ? kind
        : kind.Shift?.Closes < time ? kind with { Count = 0 }
        : kind with { Shift = From([kind.Shift ?? TimeWindow.Always], time)[0] };

    private VehicleKind Own(StopList route, VehicleKind kind)
    {
        kind = kind with { Id = route.Vehicle!, Count = 1 };
        foreach (var id in route)
        {
            Change(id, stop => stop with { EarlierVehicle = kind.Id });
        }

        if (now is not { } time || route.Times is not { } times || times.Departure >= time)
        {
            return Waiting(kind);
        }

        // A vehicle that has set out for a stop gets there. One that is on its way home can take no more, unless it may reload there.
        var count = 1 + times.Stops.SkipLast(1).Count(call => call.Departure < time);
        var (done, isHomebound) = (route.Take(count).ToList(), times.Stops[^1].Departure < time);
        var isLoading = instance.IsDepot(instance.NodeOf(done[^1])) && times.Stops[count - 1].Start >= time;
        var trip = route.Skip(count).TakeWhile(id => !instance.IsDepot(instance.NodeOf(id))).Where(id => instance.NodeOf(id) > 0);
        HashSet<string>? aboard = isLoading ? null : [.. trip.Where(id => instance[instance.NodeOf(id)].Delivers)];
        if (done.Find(id => instance.NodeOf(id) < 0) is { } gone)
        {
            throw new InputException(
                $"Stop {UserText.Quote(gone)} is gone, but by {Clock.Time(instance, time)} the earlier plan has served it or set out for "
                + "it. Keep it among the stops.");
        }

        var stillHolds = StillHolds(kind, done, times);
        foreach (var (id, call) in done.Zip(times.Stops))
        {
            Change(id, stop => Bound(stop) with { Windows = Pinned(stop.Windows, call.Start) });
            if (instance[instance.NodeOf(id)].DeliverTo is { } to)
            {
                Change(to, Bound);
            }
        }

        foreach (var id in aboard ?? [])
        {
            Change(id, Bound);
        }

        var starts = times.Stops.Take(count).Select(call => call.Start).Concat(isHomebound ? [time] : []);

        // A break that has begun stays where it is, and no other can be taken in the past.
        Break[] breaks = [.. kind.Breaks.Select((rest, at) =>
            rest with { Windows = at < times.Breaks.Count && times.Breaks[at] is var taken && (taken.Start < time || taken.After < count)
                ? Pinned(rest.Windows, taken.Start)
                : From(rest.Windows, time) })];
        return kind with { Breaks = breaks, Begun = new(times.Departure, done, aboard, [.. starts]) };

        TimeWindow[] Pinned(IReadOnlyList<TimeWindow> windows, double start) =>
            From(windows, start) is var later && stillHolds && later[0].Opens == start ? [new(start, start)] : later;

        Stop Bound(Stop stop) => stop with { AllowedVehicles = [kind.Id], Prize = null, Priority = null };
    }

    // Whether the vehicle can keep the earlier times. If roads or stops have become slower since, they are only the earliest.
    private bool StillHolds(VehicleKind kind, List<string> done, Timetable times)
    {
        var (at, free) = (instance.StartOf(kind), times.Departure);
        foreach (var (node, call) in done.Select(instance.NodeOf).Zip(times.Stops))
        {
            var travel = at == Instance.Nowhere ? 0 : instance.TimesOf(kind)[at, node] / kind.Speed;
            if (free + travel > Leeway.OnClock(call.Start) || call.Start + instance[node].Service > Leeway.OnClock(call.Departure))
            {
                return false;
            }

            (at, free) = (node, call.Departure);
        }

        return true;
    }

    private void Change(string id, Func<Stop, Stop> change)
    {
        if (instance.NodeOf(id) is > 0 and var node && !instance.IsDepot(node))
        {
            stops[node - 1] = change(stops[node - 1]);
        }
    }
}
