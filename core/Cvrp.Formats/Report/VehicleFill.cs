namespace Cvrp.Formats;

/// <summary>How full a vehicle gets. Its load does not say so, if it reloads, picks up or has several capacities.</summary>
internal static class VehicleFill
{
    /// <summary>The largest share of any capacity that is aboard at any time.</summary>
    public static double Of(RouteDay day, Instance instance) => Enumerable.Range(0, instance.Capacities).Max(capacity =>
        day.Kind.CapacityOf(capacity) is > 0 and var room ? (double)(MostAboard(day, instance, capacity) / room) : 0);

    private static decimal MostAboard(RouteDay day, Instance instance, int capacity)
    {
        // A trip leaves with all that it delivers, and the change counts from that load.
        var (most, delivered, change, mostChange) = (0m, 0m, 0m, 0m);
        Dictionary<string, decimal> shipped = [];
        foreach (var (node, stop, _) in day.Visits)
        {
            if (instance.IsDepot(node))
            {
                (delivered, change, mostChange) = (0, 0, 0);
                continue;
            }

            if (stop.DeliverTo is { } destination)
            {
                shipped[destination] = stop.PickupOf(capacity);
            }

            delivered += stop.DemandOf(capacity);
            change += stop.PickupOf(capacity) - stop.DemandOf(capacity) - shipped.GetValueOrDefault(stop.Id);
            mostChange = Math.Max(mostChange, change);
            most = Math.Max(most, delivered + mostChange);
        }

        return most;
    }
}
