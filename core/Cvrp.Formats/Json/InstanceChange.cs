using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Adds stops to an instance and cancels others: <c>{"add": [{"id": "kiosk", …}], "cancel": ["mill"]}</c>.</summary>
internal static class InstanceChange
{
    /// <summary>Other members are left to the caller. A stop that is cancelled and added is replaced.</summary>
    /// <exception cref="InputException">The change is wrong. The message names the line.</exception>
    public static Instance Apply(Instance instance, InputFile change)
    {
        var source = SourceText.Decode(change, null, []);
        var changed = JsonText.Guarded(source, () => Apply(Unsplit(instance), new JsonMembers(source)));
        return instance.IsSplit ? changed.SplitOversized() : changed;
    }

    /// <summary>With each stop's whole demand in one visit again.</summary>
    public static Instance Unsplit(Instance instance)
    {
        if (!instance.IsSplit)
        {
            return instance;
        }

        Stop[] stops = [.. instance.Stops.GroupBy(stop => stop.Id)
            .Select(visits => visits.First() with { Demand = visits.Sum(visit => visit.Demand) })];
        int[] places = [.. Enumerable.Range(0, instance.Depots.Count + stops.Length)];
        return Copy(instance, stops, table => table.Select(places), instance.ExtraColumns, instance.ReadAs, instance.UsesClock);
    }

    private static Instance Apply(Instance instance, JsonMembers root)
    {
        var cancelled = Cancelled(instance, root);
        JsonTable objects = new(root, JsonInstanceReader.NoStop);
        if (root.Find("add") is { } list)
        {
            objects.AddAll(list, "add");
        }

        List<string> notes = [.. instance.ExtraColumns];
        var table = objects.ToTable(new());
        var (added, usesClock) = Added(instance, table, notes, cancelled);
        List<int> kept = [.. Enumerable.Range(1, instance.Stops.Count).Where(node => !cancelled.Contains(instance[node].Id))];
        Stop[] stops = [.. kept.Select(node => instance[node]), .. added];
        AddedLegs legs = new(instance, table, added, [.. Enumerable.Range(0, instance.Depots.Count), .. kept.Select(instance.PlaceOf)]);
        try
        {
            return Copy(instance, stops, legs.Extend, notes, legs.ReadAs, usesClock, legs.NeedsServer);
        }
        catch (InputException error) when (FileFault.Of(error).Count == 0)
        {
            throw error.About is Stop stop && Array.FindLastIndex(added, other => other.Id == stop.Id) is >= 0 and var row
                ? table.Grid.Fault(row, error.Message.TrimEnd('.'))
                : root.Source.File.Fault(error.Message.TrimEnd('.'));
        }
    }

    /// <summary>A shipment is cancelled whole.</summary>
    private static HashSet<string> Cancelled(Instance instance, JsonMembers root)
    {
        if (root.Find("cancel") is not { } list)
        {
            return [];
        }

        HashSet<string> ids = root.TypeAt(list) == JsonTokenType.StartArray
            ? [.. root.ElementAt(list).Items().Select(id => id.ToString())]
            : throw root.Fault(list, "\"cancel\" must be an array of ids");
        if (ids.FirstOrDefault(id => instance.NodeOf(id) is var node && (node < 0 || instance.IsDepot(node))) is { } wrong)
        {
            throw root.Fault(list,
                $"{UserText.Quote(wrong)} cannot be cancelled: it is {(instance.NodeOf(wrong) < 0 ? "no stop" : "a depot")}");
        }

        ids.UnionWith([.. instance.Stops.Where(stop => stop.DeliverTo is { } to && (ids.Contains(to) || ids.Contains(stop.Id)))
            .SelectMany(stop => new[] { stop.Id, stop.DeliverTo! })]);
        return ids;
    }

    private static (Stop[] Stops, bool UsesClock) Added(Instance instance, Table table, List<string> notes, HashSet<string> cancelled)
    {
        JsonStops reader = new(table, notes, AddedLegs.Members);
        TimeSense sense = new([.. reader.Layout.Times], new(), isOnGlobe: false, instance.UsesClock ? true : null, []);
        var hasPace = instance.Roads?.Times is not null || instance.Kinds.Any(kind => kind.Speed != 1)
            || instance.Distances.Metric != Metric.GreatCircle;
        if (sense.HasDates || (sense.IsClock && !instance.UsesClock && !hasPace))
        {
            throw table.Grid.File.Fault(sense.HasDates
                ? "an added stop's times can have no date; write 08:30, or 08:30 +1 for the plan's second day"
                : "clock times need travel times, and the earlier job has none");
        }

        StopRules rules = new(reader.Layout, reader.Cells, sense, []);
        var fleet = (new VehicleLabels(instance.Kinds, null), WorkingHours.Of(instance.Kinds, instance.Depots, sense.IsDaily),
            instance.Depot.Id);
        Stop[] stops = [.. table.Rows.Select(row => rules.OfStop(reader.StopOf(row), row, isPickup: false, fleet))];
        foreach (var (from, to) in Shipments.Link(stops, reader.Layout, reader.Cells, _ => false))
        {
            stops[from] = stops[from] with { DeliverTo = stops[to].Id };
        }

        foreach (var row in table.Rows.Where(
            row => instance.NodeOf(stops[row.Position].Id) >= 0 && !cancelled.Contains(stops[row.Position].Id)))
        {
            reader.Cells.Fault(row, $"the id {UserText.Quote(stops[row.Position].Id)} is already used; cancel that stop to replace it");
        }

        reader.Faults.ThrowIfAny();
        return (stops, sense.IsClock);
    }

    private static Instance Copy(
        Instance instance, Stop[] stops, Func<Distances, Distances> spread, IReadOnlyList<string> notes, IReadOnlyList<Reading> readAs,
        bool usesClock, bool dropsRoads = false)
    {
        var roads = instance.Kinds.Select(kind => kind.Roads).Append(dropsRoads ? null : instance.Roads).OfType<Roads>().Distinct()
            .ToDictionary(old => old, old => new Roads(Spread(old.Lengths), Spread(old.Times)));
        var kinds = instance.Kinds.Select(kind => kind.Roads is null ? kind : kind with { Roads = roads[kind.Roads] });
        return new(instance.Depots.Select(Padded), stops.Select(Padded), kinds,
            instance.Roads is null ? null : roads.GetValueOrDefault(instance.Roads))
        {
            Name = instance.Name,
            Fleet = instance.Fleet,
            ExtraColumns = notes,
            ReadAs = readAs,
            UsesClock = usesClock,
        };

        Distances? Spread(Distances? table) => table is null ? null : spread(table);

        Stop Padded(Stop stop) =>
            stop.Extras.Count >= notes.Count
                ? stop
                : stop with { Extras = [.. stop.Extras, .. Enumerable.Repeat("", notes.Count - stop.Extras.Count)] };
    }
}
