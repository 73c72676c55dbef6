namespace Cvrp.Formats;

/// <summary>Removes the rows that people put around their stops: units below the header, and totals at the foot.</summary>
internal static class TableTrimming
{
    public static void Apply(Table table, Columns columns, ReadOptions options, List<string> warnings)
    {
        if (table.Depots > 0 || table.Rows.Count < 2 || columns.Demand is not { } demand)
        {
            return;
        }

        if (IsUnits(table.Rows[0], columns, demand))
        {
            Remove(0, "units");
        }

        if (IsTotals(table, columns, demand, options))
        {
            Remove(table.Rows.Count - 1, "totals");
        }

        void Remove(int index, string kind)
        {
            var place = table.Grid.PlaceOf(table.Rows[index].Position);
            warnings.Add($"{table.Grid.File.Name}, {place}: this was taken for a row of {kind}, and not for a stop.");
            table.Rows.RemoveAt(index);
        }
    }

    /// <summary>Whether a row stands where units or totals would, for choices that are made before those are removed.</summary>
    public static bool MayBeNoStop(Table table, Row row) =>
        row == table.Rows[^1] || (row == table.Rows[0] && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]));

    private static bool IsUnits(Row row, Columns columns, int demand) =>
        (columns.Id is not { } id || row[id] is "" or "-")
        && (row[demand].Any(char.IsLetter) || (row[demand] == "-" && HasNoName(row, columns)))
        && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]);

    // In a table without ids, a dash for the demand is how the depot's row looks.
    private static bool HasNoName(Row row, Columns columns) => columns.Id is not null || row.Cells.All(cell => cell.Length <= 3);

    // A stop may be called Total, but then it has a place of its own and not the others' demand.
    private static bool IsTotals(Table table, Columns columns, int demand, ReadOptions options)
    {
        var last = table.Rows[^1];
        if (!CellWords.Total.Names(last.Cells.FirstOrDefault(cell => cell.Any(char.IsLetter)) ?? ""))
        {
            return false;
        }

        TableNumbers numbers = new(table, [demand], options.DecimalComma, new(table.Grid));
        var demands = table.Rows.ConvertAll(row => numbers.Read<decimal>(row, demand, "demand", NumberSpelling.ReadDemand) ?? 0);
        return columns.Place?.IsBlankIn(last) == true
            || (demands[^1] > 0 && Math.Abs(demands.Sum() - (2 * demands[^1])) <= demands[^1] / 1000);
    }
}
