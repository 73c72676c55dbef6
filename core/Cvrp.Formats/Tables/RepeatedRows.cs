namespace Cvrp.Formats;

/// <summary>
/// Makes one stop of the rows that have one id and one place: they are a customer's orders. Those with other rules stay apart.
/// </summary>
internal static class RepeatedRows
{
    /// <param name="table">The rows' table.</param>
    /// <param name="rows">A stop for each.</param>
    /// <param name="depots">Which are no stops.</param>
    /// <param name="links">For the row of each shipment's pickup, that of its delivery.</param>
    /// <param name="faults">Gets the ids that are used for two places.</param>
    /// <param name="warnings">Gets the rows that may be copies.</param>
    public static Draft Join(Table table, Stop[] rows, DepotSearch depots, Dictionary<int, int> links, Faults faults, List<string> warnings)
    {
        List<int> firstRows = new(rows.Length);
        Dictionary<string, int> nodeOf = new(rows.Length);
        Dictionary<int, List<int>> repeats = [];
        for (var row = 0; row < rows.Length; row++)
        {
            var id = rows[row].Id;
            if (depots.Again.ContainsKey(row))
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

        MentionCopies(table, repeats.Values, rows, warnings);
        HashSet<int> ends = [.. links.Keys, .. links.Values];
        var visits = repeats.ToDictionary(node => node.Key, node => Visits(rows, node.Value, ends));
        Rename(rows, visits.Values, [.. nodeOf.Keys]);
        foreach (var (from, to) in links)
        {
            rows[from] = rows[from] with { DeliverTo = rows[to].Id };
        }

        var nodes = firstRows.ConvertAll(row => rows[row]).ToArray();
        Dictionary<int, Stop[]> orders = [];
        foreach (var (node, groups) in visits)
        {
            var stops = groups.ConvertAll(group => group.ConvertAll(row => rows[row] with { Location = nodes[node].Location }));
            orders[node] = stops is [var all] ? [.. all.Select(order => WithLimitsOf(all[0], order))] : [.. stops.Select(Sum)];
            nodes[node] = Sum(stops[0]);
        }

        var depotNodes = depots.All.ConvertAll(row => firstRows.BinarySearch(row));
        return new(table.Grid.File, nodes, depotNodes[0])
        {
            MoreDepots = [.. depotNodes.Skip(1)],
            Origin = new(table, firstRows),
            Orders = orders,
            Parted = [.. visits.Where(node => node.Value.Count > 1).Select(node => node.Key)],
        };

        string? OtherUse(int first, int row) =>
            depots.IsDepot(first) ? (depots.Others.Count > 0 ? "a depot" : "the depot")
            : depots.IsDepot(row) ? "a stop"
            : rows[row].Location is { } place && place != rows[first].Location ? "another place" : null;
    }

    /// <summary>The rows that can share a visit. One that states no limit of its own goes with the first.</summary>
    private static List<List<int>> Visits(Stop[] rows, List<int> repeated, HashSet<int> ends)
    {
        var (first, none) = (LimitsOf(rows[repeated[0]]), LimitsOf(new("")));
        return [.. repeated.GroupBy(row => ends.Contains(row) ? $"{row}" : LimitsOf(rows[row]) is var own && own != none ? own : first)
            .Select(group => group.ToList())];

        static string LimitsOf(Stop stop) => $"{string.Join(' ', stop.Windows)}|{stop.Release}|{string.Join(' ', stop.Skills)}|"
            + $"{string.Join(' ', stop.AllowedVehicles ?? ["*"])}|{stop.Priority}|{stop.Prize is not null}";
    }

    private static Stop WithLimitsOf(Stop first, Stop order) => !first.HasRules ? order : first with
    {
        Demand = order.Demand,
        MoreDemands = order.MoreDemands,
        Pickups = order.Pickups,
        Service = order.Service > 0 ? order.Service : first.Service,
        Prize = order.Prize ?? (first.Prize is null ? null : 0),
        Extras = order.Extras,
    };

    private static void Rename(Stop[] rows, IEnumerable<List<List<int>>> customers, HashSet<string> taken)
    {
        foreach (var (index, group) in customers.SelectMany(groups => groups.Skip(1).Index()))
        {
            var id = Draft.FreeId(rows[group[0]].Id, index + 2, taken);
            group.ForEach(row => rows[row] = rows[row] with { Id = id });
        }
    }

    /// <summary>A service time that each row repeats is the customer's, and counts once.</summary>
    private static Stop Sum(List<Stop> orders)
    {
        var services = orders.Select(order => order.Service).Where(service => service > 0).ToList();
        return orders[0] with
        {
            Demand = orders.Sum(order => order.Demand),
            MoreDemands = Totals(order => order.MoreDemands),
            Pickups = Totals(order => order.Pickups),
            Service = services.Distinct().Count() == 1 ? services[0] : services.Sum(),
            Setup = orders.Max(order => order.Setup),
            Prize = orders[0].Prize is null ? null : orders.Sum(order => order.Prize),
            Extras = [.. orders[0].Extras.Select((_, note) => All(note))],
        };

        decimal[] Totals(Func<Stop, IReadOnlyList<decimal>> amounts) =>
            [.. Enumerable.Range(0, orders.Max(order => amounts(order).Count))
                .Select(at => orders.Sum(order => amounts(order).ElementAtOrDefault(at)))];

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
