namespace Cvrp.Formats;

/// <summary>How a table was read, as data: an entry for each column, and then what was made of the rows.</summary>
internal static class TableReading
{
    public static List<Reading> Of(
        Columns columns, RuleLayout rules, FleetColumns fleet, Draft draft, DepotSearch depot, VehicleColumns? vehicles)
    {
        List<Reading> entries = [];
        HashSet<int> described = [];
        Describe(columns.Id, Role.Id);
        columns.Loads.ForEach(match => Describe(match.Load, Role.Demand));
        if (columns.Place is { } place)
        {
            Describe(place.Role == Role.Lon ? place.Second : null, Role.Lat);
            Describe(place.First, place.Role);
            Describe(place.Second, Role.Y);
        }

        Describe(columns.Type, Role.Type);
        Describe(fleet.Capacity, Role.Capacity);
        Describe(fleet.Vehicles, Role.Vehicles);
        Describe(fleet.Service, Role.Service);
        foreach (var column in columns.Extras)
        {
            var isIdle = columns[column].Role == Role.Service && rules[column] == Role.Note;
            Describe(column, rules[column], isIdle ? "counts only beside travel times or a route's length limit" : null);
        }

        var remark = depot.End is { } end ? $"routes end at {UserText.Quote(draft.Nodes[draft.Origin!.FirstRows.BinarySearch(end)].Id)}"
            : depot.Others.Count > 0 ? $"and {depot.Others.Count} more"
            : depot.Again.Count > 0 ? $"on {depot.Again.Count + 1} rows" : null;
        entries.Add(new("depot", draft.Nodes[draft.Depot].Id, remark));
        OfOrders("added up the orders of", [.. draft.Orders.Keys.Except(draft.Parted)]);
        OfOrders("kept apart the orders of", [.. draft.Parted]);
        return vehicles is null ? entries : [.. entries, vehicles.Reading()];

        void OfOrders(string what, List<int> nodes)
        {
            if (nodes.Count > 0)
            {
                entries.Add(new(what, draft.Nodes[nodes.Min()].Id, nodes.Count > 1 ? $"and of {nodes.Count - 1} more" : null));
            }
        }

        void Describe(int? column, Role role, string? remark = null)
        {
            if (column is { } found && described.Add(found))
            {
                entries.Add(new(HeaderClaims.NameOf(role), columns.NameOf(found), remark));
            }
        }
    }
}
