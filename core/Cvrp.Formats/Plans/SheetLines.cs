namespace Cvrp.Formats;

/// <summary>One line of a driver sheet.</summary>
/// <param name="Step">What happens: start, stop, reload, break or end; or left out.</param>
/// <param name="Stop">Null for a break.</param>
internal sealed record SheetLine(string Step, Stop? Stop)
{
    /// <summary>The route's number, from 1.</summary>
    public int? Route { get; init; }

    public string? Vehicle { get; init; }

    /// <summary>The number of a stop or reload in its route, from 1.</summary>
    public int? Order { get; init; }

    public double? Distance { get; init; }

    /// <summary>For each capacity, what is handed over here.</summary>
    public decimal[]? Delivered { get; init; }

    /// <summary>For each capacity, the load with which the vehicle goes on, or ends.</summary>
    public decimal[]? OnBoard { get; init; }

    public double? Arrival { get; init; }

    public double? Start { get; init; }

    public double? Departure { get; init; }

    /// <summary>A shipment's other end, or why a stop is left out.</summary>
    public string? Remark { get; init; }
}

/// <summary>The lines of the driver sheets, which CSV and the workbook share.</summary>
internal static class SheetLines
{
    /// <summary>A plain plan has a line for each stop and no others.</summary>
    public static bool AreRuled(Plan plan, Instance instance) => !instance.IsPlain || plan.Routes is [{ Vehicle: not null }, ..];

    public static SheetLine[][] Of(Plan plan, Instance instance)
    {
        var isRuled = AreRuled(plan, instance);
        return [.. RouteDay.Of(plan, instance).Select((day, index) => Of(day, instance).Where(line => isRuled || line.Order is not null)
            .Select(line => line with { Route = index + 1, Vehicle = day.Route.Vehicle }).ToArray())];
    }

    public static IEnumerable<SheetLine> LeftOut(Plan plan, Instance instance) =>
        plan.Unserved.Select(left => (left.Reason, Stop: instance[instance.NodeOf(left.Stop)])).Select(left =>
            new SheetLine("left out", left.Stop) { Delivered = Each(instance, left.Stop.DemandOf), Remark = left.Reason });

    private static decimal[] Each(Instance instance, Func<int, decimal> amount) =>
        [.. Enumerable.Range(0, instance.Capacities).Select(amount)];

    private static IEnumerable<SheetLine> Of(RouteDay day, Instance instance)
    {
        var (times, aboard) = (day.Route.Times, LoadedAt(0));
        Dictionary<string, Stop> senders = [];
        if (day.Start is { } start)
        {
            yield return new("start", start) { Distance = 0, OnBoard = aboard, Departure = times?.Departure };
        }

        for (var index = 0; index <= day.Visits.Length; index++)
        {
            foreach (var rest in times?.Breaks.Where(rest => rest.After == index) ?? [])
            {
                yield return new("break", null) { Start = rest.Start, Departure = rest.End };
            }

            if (index < day.Visits.Length)
            {
                var (visit, call) = (day.Visits[index], times?.Stops[index]);
                var line = instance.IsDepot(visit.Node) ? new("reload", visit.Stop) { OnBoard = LoadedAt(index + 1) } : Served(visit.Stop);
                aboard = line.OnBoard!;
                yield return line with
                {
                    Order = index + 1,
                    Distance = visit.Distance,
                    Arrival = call?.Arrival,
                    Start = call?.Start,
                    Departure = call?.Departure,
                };
            }
        }

        if (day.End is { } end)
        {
            yield return new("end", end) { Distance = day.Distance, OnBoard = aboard, Arrival = times?.End };
        }

        decimal[] LoadedAt(int first) => Each(instance, capacity =>
            day.Visits.Skip(first).TakeWhile(visit => !instance.IsDepot(visit.Node)).Sum(visit => visit.Stop.DemandOf(capacity)));

        SheetLine Served(Stop stop)
        {
            var sender = senders.GetValueOrDefault(stop.Id);
            var delivered = Each(instance, capacity => stop.DemandOf(capacity) + (sender?.PickupOf(capacity) ?? 0));
            if (stop.DeliverTo is { } receiver)
            {
                senders[receiver] = stop;
            }

            return new("stop", stop)
            {
                Delivered = delivered,
                OnBoard = Each(instance, capacity => aboard[capacity] - delivered[capacity] + stop.PickupOf(capacity)),
                Remark = stop.DeliverTo is { } to ? $"Shipment for {to}" : sender is null ? null : $"Shipment from {sender.Id}",
            };
        }
    }
}
