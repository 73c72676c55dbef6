namespace Cvrp.Formats;

/// <summary>Makes the instance of a draft: the depots first, the orders apart where they must be, and the options applied.</summary>
internal sealed class InstanceBuilder(Draft draft, ReadOptions options, List<string> warnings)
{
    private readonly bool isSplit = options.SplitOversized || draft.IsSplit;

    /// <summary>For each of the <see cref="places"/>, its node in the draft.</summary>
    private readonly List<int> order = [.. draft.Depots];
    private readonly List<Stop> places = [.. draft.Depots.Select(depot => draft.Nodes[depot] with { Demand = 0 })];
    private readonly int depots = draft.Depots.Length;

    public Instance Build(VehicleKind[] kinds)
    {
        AddStops(kinds);
        var serviceTime = ShareServiceTime();
        Roads roads = new(draft.Matrix is null ? FromLocations() : FromMatrix(draft.Matrix),
            draft.Durations is null ? null : InOrder(draft.Durations));
        kinds = new Pace(draft, options, warnings).Of(WithOwnRoads(kinds));
        try
        {
            Instance instance = new(places[..depots], places[depots..], kinds, roads)
            {
                Name = string.IsNullOrWhiteSpace(draft.Name) ? Path.GetFileNameWithoutExtension(draft.File.Name) : draft.Name,
                Fleet = new()
                {
                    Vehicles = options.Vehicles ?? draft.Fleet.Vehicles,
                    MaxRouteLength = options.MaxRouteLength ?? draft.Fleet.MaxRouteLength,
                    ServiceTime = serviceTime,
                    VehicleCost = options.VehicleCost ?? draft.Fleet.VehicleCost,
                    Backhauls = options.Backhauls ?? draft.Fleet.Backhauls,
                },
                ExtraColumns = draft.ExtraColumns,
                Warnings = warnings,
                ReadAs = draft.ReadAs,
                UsesClock = draft.UsesClock,
            };
            MentionIdleDepots(instance);
            return isSplit ? instance.SplitOversized() : instance;
        }
        catch (InputException error)
        {
            var cause = error.Message.TrimEnd('.');
            throw error.About is Stop stop && places.FindLastIndex(other => other.Id == stop.Id) is >= 0 and var at
                ? draft.Fault(order[at], cause)
                : error.About is VehicleKind kind && draft.Vehicles is { } vehicles ? vehicles.Fault(kind.Id, cause)
                : new InputException($"{draft.File.Name}: {error.Message}", error);
        }
    }

    private void AddStops(VehicleKind[] kinds)
    {
        HashSet<int> depotNodes = [.. order];
        HashSet<string>? taken = null;
        for (var node = 0; node < draft.Nodes.Length; node++)
        {
            var (stop, before) = (draft.Nodes[node], places.Count);
            if (draft.Parted.Contains(node))
            {
                places.AddRange(draft.Orders[node]);
            }
            else if (!isSplit && draft.Orders.TryGetValue(node, out var orders) && !Array.Exists(kinds, kind => Fits(stop, kind)))
            {
                var isFirst = taken is null;
                taken ??= [.. draft.Nodes.Concat(draft.Orders.Values.SelectMany(all => all)).Select(other => other.Id)];
                places.AddRange(orders.Select((one, at) => at == 0 ? one : one with { Id = Draft.FreeId(one.Id, at + 1, taken) }));
                if (isFirst)
                {
                    warnings.Add(
                        $"{draft.PlaceOf(node)}: the orders of {UserText.Quote(stop.Id)} do not fit in one vehicle. Each order of such "
                        + $"a customer is a stop of its own, such as {UserText.Quote(places[^1].Id)}.");
                }
            }
            else if (!depotNodes.Contains(node))
            {
                places.Add(stop);
            }

            order.AddRange(Enumerable.Repeat(node, places.Count - before));
        }

        static bool Fits(Stop stop, VehicleKind kind) =>
            kind.Count != 0 && kind.Admits(stop) && Enumerable.Range(0, 1 + kind.MoreCapacities.Count)
            .All(at => Math.Max(stop.DemandOf(at), stop.PickupOf(at)) <= kind.CapacityOf(at));
    }

    /// <summary>
    /// Where time is not distance, one service time for all is that of each stop without its own. Returns what is left of it.
    /// </summary>
    private double ShareServiceTime()
    {
        var time = options.ServiceTime ?? draft.Fleet.ServiceTime;
        var isTimed = draft.UsesClock || draft.Durations is not null || draft.Speed is not null || draft.Vehicles?.Speeds.Count > 0;
        if (time == 0 || !isTimed || draft.IsVerbatim || (options.MaxRouteLength ?? draft.Fleet.MaxRouteLength) is not null)
        {
            return time;
        }

        time *= !draft.UsesClock ? 1 : options.TimeUnit ?? (options.ServiceTime is null ? draft.TimeUnit ?? 1 : TimeSpelling.Minute);
        for (var at = depots; at < places.Count; at++)
        {
            places[at] = places[at].Service > 0 ? places[at] : places[at] with { Service = time };
        }

        return 0;
    }

    private VehicleKind[] WithOwnRoads(VehicleKind[] kinds)
    {
        var profiles = draft.Profiles.Count > 0 ? draft.Profiles : draft.Vehicles?.ProfilesAmong([]) ?? [];
        var roads = profiles.Values.Distinct().ToDictionary(
            own => own, own => new Roads(
                own.Lengths is null ? null : FromMatrix(own.Lengths), own.Times is null ? null : InOrder(own.Times)));
        return Array.ConvertAll(kinds, kind => profiles.TryGetValue(kind.Id, out var own) ? kind with { Roads = roads[own] } : kind);
    }

    private void MentionIdleDepots(Instance instance)
    {
        if (depots == 1 || draft.IsVerbatim || draft.Origin is null)
        {
            return;
        }

        HashSet<int> used = [.. instance.Kinds.SelectMany(
            kind => kind.ReloadDepots.Select(instance.NodeOf).Concat([instance.StartOf(kind), instance.EndOf(kind)]))];
        foreach (var (at, depot) in instance.Depots.Index().Where(depot => !used.Contains(instance.NodeOf(depot.Item.Id))).Take(1))
        {
            warnings.Add($"{draft.PlaceOf(order[at])}: no vehicle starts, ends or reloads at the depot {UserText.Quote(depot.Id)}.");
        }
    }

    private Distances FromMatrix(double[] cells)
    {
        for (var cell = 0; options.Rounding > Rounding.None && cell < cells.Length; cell++)
        {
            // A cost that was written with one decimal may be just below it in binary.
            cells[cell] = options.CutToTenths ? Math.Floor(cells[cell] * (10 + 1e-14)) / 10 : Math.Floor(cells[cell] + 0.5);
        }

        return InOrder(cells);
    }

    private Distances InOrder(double[] cells)
    {
        MatrixFile.RequireSize(draft.File, order.Count);
        Distances distances = new(cells, draft.Nodes.Length);
        return order.SequenceEqual(Enumerable.Range(0, draft.Nodes.Length)) ? distances : distances.Select([.. order]);
    }

    private Distances FromLocations()
    {
        var locations = new Location[places.Count];
        for (var at = 0; at < locations.Length; at++)
        {
            locations[at] = places[at].Location is { } location && (at == 0 || location.IsGeographic == locations[0].IsGeographic)
                ? location
                : throw draft.File.Fault($"{UserText.Quote(places[at].Id)} has no coordinates; add them, or give --matrix");
        }

        var metric = draft.Metric ?? (locations[0].IsGeographic ? Metric.GreatCircle : Metric.Euclidean);
        return new(locations, metric, options.Rounding ?? draft.Rounding);
    }
}
