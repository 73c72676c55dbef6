namespace Cvrp.Formats;

/// <summary>Pairs the rows of shipments: by the id under "Deliver to", or by a number that a pickup and a delivery share.</summary>
internal static class Shipments
{
    /// <summary>For the row of each pickup, that of its delivery. The goods move to the pickup, whichever row stated them.</summary>
    public static Dictionary<int, int> Link(Stop[] stops, RuleLayout layout, RuleCells cells, Func<Row, bool> isPickup)
    {
        var rows = layout.Table.Rows;
        Dictionary<int, int> links = [];
        if (layout.Find(Role.DeliverTo) is { } to)
        {
            var byId = Enumerable.Range(0, stops.Length).ToLookup(row => stops[row].Id, NameComparer.Instance);
            foreach (var from in Enumerable.Range(0, stops.Length).Where(from => !cells.IsBlank(rows[from], to)))
            {
                var id = rows[from][to];
                var exact = byId[id].Where(row => stops[row].Id == id).ToList();
                var found = exact.Count > 0 ? exact : [.. byId[id]];
                if (found is [var only] && only != from)
                {
                    links[from] = only;
                    continue;
                }

                var cause = found.Count == 0 ? "which is no stop" : found.Count == 1 ? "where it starts" : "and several rows have this id";
                cells.Fault(rows[from], $"the shipment goes to {UserText.Quote(id)}, {cause}");
            }
        }

        if (layout.Find(Role.Shipment) is { } name)
        {
            foreach (var group in Enumerable.Range(0, stops.Length).Where(row => !cells.IsBlank(rows[row], name))
                .GroupBy(row => rows[row][name]))
            {
                var ends = group.ToLookup(row => isPickup(rows[row]) || stops[row].Pickups.Count > 0);
                if (ends.Count == 2 && group.Count() == 2)
                {
                    links[ends[true].Single()] = ends[false].Single();
                }
                else if (ends.Count == 2)
                {
                    cells.Fault(rows[group.Last()], name, "shipment", $"has {group.Count()} rows; it needs one pickup and one delivery");
                }
            }
        }

        foreach (var (from, delivery) in links)
        {
            (stops[from], stops[delivery]) = Pair(stops[from], stops[delivery]);
        }

        return links;
    }

    private static (Stop From, Stop To) Pair(Stop start, Stop to)
    {
        start = start.Pickups.Count > 0 ? start : StopRules.Fetched(start);
        var delivered = StopRules.Fetched(to).Pickups;
        if (to.Delivers && (start.Pickups.Count == 0
            || Enumerable.Range(0, Limits.Capacities).All(at => start.PickupOf(at) == to.DemandOf(at))))
        {
            (start, to) = (start with { Pickups = delivered }, to with { Demand = 0, MoreDemands = [] });
        }

        return (Like(start, to), Like(to, start));

        // A shipment is served whole, so one end may speak for both.
        static Stop Like(Stop end, Stop other) =>
            end.IsOptional ? end : end with { Prize = other.Prize is null ? null : 0, Priority = other.Priority is null ? null : 0 };
    }
}
