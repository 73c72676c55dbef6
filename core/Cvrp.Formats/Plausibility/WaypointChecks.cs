namespace Cvrp.Formats;

/// <summary>What a router says of a row or a column of its table: a name, a point, or neither.</summary>
internal sealed record Waypoint(string? Name, Location? At);

/// <summary>Holds the places that a router names against each other and against the stops.</summary>
internal static class WaypointChecks
{
    /// <summary>A router moves a point to the nearest road. Farther than this, it is likely another point.</summary>
    private const double FarKm = 2;

    /// <summary>Nearer than this, it is likely the same one.</summary>
    private const double NearKm = 0.05;

    /// <summary>For each row, the column of the same place. Null if that is the column of the same number.</summary>
    public static int[]? ColumnOfRows(Waypoint[] rows, Waypoint[] columns, InputFile file)
    {
        var moved = Enumerable.Range(0, rows.Length).Where(row => rows[row] != columns[row]).ToList();
        var columnsOf = moved.GroupBy(column => columns[column]).ToDictionary(same => same.Key, same => new Queue<int>(same));
        int[] order = [.. Enumerable.Range(0, rows.Length)];
        foreach (var row in moved)
        {
            order[row] = columnsOf.TryGetValue(rows[row], out var left) && left.TryDequeue(out var column) ? column
                : Km(rows[row].At, columns[row].At) <= NearKm || rows[row] is (null, null) || columns[row] is (null, null) ? row
                : -1;
        }

        var unmatched = Array.IndexOf(order, -1);
        return unmatched < 0 && order.Distinct().Count() == order.Length
            ? (order.Index().All(column => column.Index == column.Item) ? null : order)
            : throw file.Fault(
                "the destinations differ from the sources in order or in place, "
                + $"first at number {(unmatched < 0 ? moved[0] : unmatched) + 1}; ask for the same list of places as both");
    }

    /// <summary>Warns if the rows seem to be for other places than the stops, or for the stops in another order.</summary>
    public static void OfRows(Waypoint[] rows, Stop[] nodes, InputFile file, List<string> warnings)
    {
        var astray = Enumerable.Range(0, nodes.Length).Where(node => Km(rows[node].At, nodes[node].Location) > NearKm).ToList();

        // In a small town no point is far from its stop, but two that are far nearer to other stops have changed places.
        var cause = astray.FindAll(node => Km(rows[node].At, nodes[node].Location) > FarKm) is [var far, ..]
                ? $"{UserText.Quote(nodes[far].Id)} is over {FarKm} km from the stop"
            : astray.Take(200).Where(IsAtAnother).Take(2).ToList() is [var first, _]
                ? $"{UserText.Quote(nodes[first].Id)} is at another stop"
            : null;
        if (cause is not null)
        {
            warnings.Add($"{file.Name}: the router's point for {cause}. Is the order the same in both files?");
        }

        bool IsAtAnother(int node) => Km(rows[node].At, nodes[node].Location) / 10 is var near
            && astray.Exists(other => Km(rows[node].At, nodes[other].Location) < near);
    }

    private static double? Km(Location? from, Location? to) =>
        from is { IsGeographic: true } here && to is { IsGeographic: true } there ? StrayStops.Apart(here, there.X, there.Y) : null;
}
