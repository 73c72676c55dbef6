namespace Cvrp.Formats;

/// <summary>Removes the rows that people put around their stops: units below the header, and totals at the foot.</summary>
internal static class TableTrimming
{
    public static void Apply(Table table, Columns columns, ReadOptions options, List<string> warnings)
    {
        if (table.Depot is not null || table.Rows.Count < 2 || columns.Demand is not { } demand)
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

    private static bool IsUnits(Row row, Columns columns, int demand) =>
        (columns.Id is not { } id || row[id] is "" or "-") && row[demand].Any(char.IsLetter)
        && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]);

    // A stop may be called Total, but then it has a place of its own and not the others' demand.
    private static bool IsTotals(Table table, Columns columns, int demand, ReadOptions options)
    {
        var last = table.Rows[^1];
        if (ColumnNames.KeyOf(last.Cells.FirstOrDefault(cell => cell.Any(char.IsLetter)) ?? "")
            is not ("total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt" or "totaal" or "totale"))
        {
            return false;
        }

        TableNumbers numbers = new(table, [demand], options.DecimalComma, new(table.Grid.File, table.Grid.PlaceOf));
        var demands = table.Rows.ConvertAll(row => numbers.Read<decimal>(row, demand, "demand", NumberSpelling.ReadDemand) ?? 0);
        return (columns.Axes is { } axes && last[axes.X].Length + last[axes.Y].Length == 0)
            || (demands[^1] > 0 && Math.Abs(demands.Sum() - (2 * demands[^1])) <= demands[^1] / 1000);
    }
}
