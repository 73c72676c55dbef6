namespace Cvrp.Formats;

/// <summary>Finds the depot among a table's rows.</summary>
internal static class DepotSearch
{
    /// <summary>The rows that the file itself marks as a depot.</summary>
    public static List<int> Marked(Table table, Columns columns)
    {
        var isFlag = columns.Type is { } type && ColumnNames.KeyOf(table.Header[type]) is "depot" or "isdepot";
        RefuseOtherKinds(table, columns, isFlag);
        if (table.Depot is { } own)
        {
            return [own];
        }

        var marked = Where(row => (columns.Id is { } id && IsDepot(row[id]))
            || (columns.Type is { } kind && (isFlag ? IsYes(row[kind]) : IsDepot(row[kind]))));

        // Beside a numeric id, the word stands in the column of names.
        return marked.Count == 0 && Where(row => Array.Exists(columns.Extras, extra => IsDepot(row[extra]))) is [var only]
            ? [only]
            : marked;

        List<int> Where(Func<Row, bool> holds) =>
            [.. Enumerable.Range(0, table.Rows.Count).Where(index => holds(table.Rows[index]))];
    }

    public static int Choose(Table table, string[] ids, List<int> marked, string? named)
    {
        if (marked.Count > 1)
        {
            var places = marked.Take(2).Select(index => table.Grid.PlaceOf(table.Rows[index].Position));
            throw table.Grid.File.Fault(
                $"several depots are not supported ({string.Join(" and ", places)}); keep one of these rows");
        }

        if (named is null)
        {
            return marked is [var only]
                ? only
                : throw table.Grid.File.Fault("no row has the id or type \"depot\"; add one, or name its id with --depot");
        }

        var exact = Array.IndexOf(ids, named);
        var depot = exact >= 0 ? exact : Array.FindIndex(ids, id => id.Equals(named, StringComparison.OrdinalIgnoreCase));
        return depot >= 0
            ? depot
            : throw table.Grid.File.Fault($"--depot names {UserText.Quote(named)}, but no row has this id");
    }

    private static bool IsDepot(string cell) =>
        cell.Equals("depot", StringComparison.OrdinalIgnoreCase) || cell.Equals("dépôt", StringComparison.OrdinalIgnoreCase);

    private static bool IsYes(string cell) => cell.ToLowerInvariant() is "1" or "true" or "yes" or "y" or "x";

    private static void RefuseOtherKinds(Table table, Columns columns, bool isFlag)
    {
        if (columns.Type is not { } type)
        {
            return;
        }

        var kinds = table.Rows.Select(row => row[type].ToLowerInvariant()).ToHashSet();
        if (isFlag && kinds.Count(kind => !IsYes(kind) && kind is not ("" or "0" or "false" or "no" or "n")) > 1)
        {
            throw columns.Unsupported(type, "several depots");
        }

        if (kinds.Any(kind => Unsupported.Named(kind) == "pickups"))
        {
            throw columns.Unsupported(type, "pickups");
        }
    }
}
