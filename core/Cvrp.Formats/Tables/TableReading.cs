namespace Cvrp.Formats;

/// <summary>How a table was read, as data: an entry for each column, and then what was made of the rows.</summary>
internal static class TableReading
{
    public static List<Reading> Of(Columns columns, FleetColumns fleet, Draft draft, DepotSearch depot)
    {
        List<Reading> entries = [];
        HashSet<int> described = [];
        Describe(columns.Id, Role.Id);
        Describe(columns.Demand, Role.Demand);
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
            Describe(column, Role.Note, columns[column].Role == Role.Service ? "counts only toward a route's length limit" : null);
        }

        entries.Add(new("depot", draft.Nodes[draft.Depot].Id, depot.Again.Count > 0 ? $"on {depot.Again.Count + 1} rows" : null));
        if (draft.Orders.Count > 0)
        {
            var others = draft.Orders.Count > 1 ? $"and of {draft.Orders.Count - 1} more" : null;
            entries.Add(new("added up the orders of", draft.Nodes[draft.Orders.Keys.Min()].Id, others));
        }

        return entries;

        void Describe(int? column, Role role, string? remark = null)
        {
            if (column is { } found && described.Add(found))
            {
                entries.Add(new(HeaderClaims.NameOf(role), columns.NameOf(found), remark));
            }
        }
    }
}
