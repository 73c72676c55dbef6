namespace Cvrp.Formats;

/// <summary>Makes one stop of the rows that have one id and one place: they are a customer's orders.</summary>
internal static class RepeatedRows
{
    public static Draft Join(Table table, Stop[] rows, DepotSearch depot, Faults faults, List<string> warnings)
    {
        List<int> firstRows = new(rows.Length);
        Dictionary<string, int> nodeOf = new(rows.Length);
        Dictionary<int, List<int>> repeats = [];
        for (var row = 0; row < rows.Length; row++)
        {
            var id = rows[row].Id;
            if (depot.Again.Contains(row))
            {
                continue;
            }

            if (nodeOf.TryAdd(id, firstRows.Count) || id.Length == 0)
            {
                firstRows.Add(row);
            }
            else if (firstRows[nodeOf[id]] is var first && OtherUse(first, row) is { } use)
            {
                var place = faults.PlaceOf(table.Rows[first].Position);
                faults.Add(table.Rows[row].Position, $"the id {UserText.Quote(id)} is already used on {place}, for {use}");
            }
            else
            {
                repeats.TryAdd(nodeOf[id], [first]);
                repeats[nodeOf[id]].Add(row);
            }
        }

        var nodes = firstRows.ConvertAll(row => rows[row]).ToArray();
        Dictionary<int, Stop[]> orders = [];
        foreach (var (node, repeated) in repeats)
        {
            orders[node] = [.. repeated.Select(row => rows[row] with { Location = nodes[node].Location })];
            nodes[node] = Sum(orders[node]);
        }

        MentionCopies(table, repeats.Values, rows, warnings);
        return new(table.Grid.File, nodes, firstRows.IndexOf(depot.Depot)) { Origin = new(table, firstRows), Orders = orders };

        string? OtherUse(int first, int row) =>
            first == depot.Depot ? "the depot"
            : row == depot.Depot ? "a stop"
            : rows[row].Location is { } place && place != rows[first].Location ? "another place" : null;
    }

    private static Stop Sum(Stop[] orders)
    {
        return orders[0] with { Demand = orders.Sum(order => order.Demand), Extras = [.. orders[0].Extras.Select((_, note) => All(note))] };

        string All(int note) => string.Join(
            "; ", orders.Select(order => order.Extras.ElementAtOrDefault(note)).Where(cell => cell is not (null or "")).Distinct());
    }

    private static void MentionCopies(Table table, IEnumerable<List<int>> repeats, Stop[] rows, List<string> warnings)
    {
        foreach (var repeated in repeats)
        {
            if (repeated.GroupBy(row => string.Join('\0', table.Rows[row].Cells)).FirstOrDefault(alike => alike.Count() > 1) is { } copies)
            {
                var places = copies.Take(2).Select(row => table.Grid.PlaceOf(table.Rows[row].Position));
                warnings.Add(
                    $"{table.Grid.File.Name}: {string.Join(" and ", places)} are alike in every cell. They were added up as orders of "
                    + $"{UserText.Quote(rows[repeated[0]].Id)}; remove one if it is a copy.");
                return;
            }
        }
    }
}
