namespace Cvrp.Formats;

/// <summary>Finds the depot among a table's rows, and the rows that only name it again.</summary>
internal sealed class DepotSearch
{
    private readonly Table table;
    private readonly Columns columns;
    private readonly string[] ids;
    private readonly Location?[] places;

    /// <summary>Only these can be a depot under another name, so a customer who is called Warehouse stays a stop.</summary>
    private readonly List<int> unloaded;
    private readonly bool isTypeAFlag;

    public DepotSearch(Table table, Columns columns, string[] ids, Location?[] places, string? named, List<string> warnings)
    {
        (this.table, this.columns, this.ids, this.places) = (table, columns, ids, places);
        unloaded = Where(row => columns.Demand is not { } demand || ColumnValues.IsNothing(row[demand]));
        isTypeAFlag = columns.Type is { } type && new Phrase(table.Header[type]).Key is "depot" or "isdepot";
        RefuseOtherTypes();
        Marked = FindMarked(named);
        if (Marked.FindIndex(row => row != Marked[0] && !IsSamePlace(row, Marked[0])) is > 0 and var other)
        {
            throw table.Grid.File.Fault(
                $"several depots are not supported ({PlaceOf(Marked[0])} and {PlaceOf(Marked[other])}); keep one of these rows");
        }

        Depot = named is not null ? RowNamed(named)
            : Marked.Count > 0 ? Marked[0]
            : throw table.Grid.File.Fault(
                "no row has the id or type \"depot\"; add one, or name its id with --depot"
                + (unloaded is [var only] ? $". {UserText.Quote(ids[only])} is the only row without a demand" : ""));
        SortOutTheRest(warnings);
    }

    public int Depot { get; }

    /// <summary>The rows that the file itself calls a depot. The option may choose another.</summary>
    public List<int> Marked { get; }

    /// <summary>Further rows for the depot, such as the one with which a list returns there.</summary>
    public HashSet<int> Again { get; } = [];

    private static bool IsDepot(string cell) =>
        cell.Equals("depot", StringComparison.OrdinalIgnoreCase) || cell.Equals("dépôt", StringComparison.OrdinalIgnoreCase);

    private static bool IsDepotName(string cell) =>
        new Phrase(cell) is var name && (CellWords.DepotAlone.Has(name.Key) || (name.Words.Count == 1 && CellWords.Depot.Has(name.Key)));

    private static bool HasDepotWord(string cell) => IsDepotName(cell) || CellWords.Depot.IsIn(new(cell));

    private List<int> FindMarked(string? named)
    {
        if (table.Depot is { } own)
        {
            return [own];
        }

        var marked = Where(row => (columns.Id is { } id && IsDepot(row[id]))
            || (columns.Type is { } type && (isTypeAFlag ? IsYes(row[type]) : IsDepot(row[type]))));
        if (marked.Count > 0)
        {
            return marked;
        }

        // Beside a numeric id, the word stands in the column of names.
        marked = Where(row => Array.Exists(columns.Extras, extra => IsDepot(row[extra])));
        if (marked.Count == 1 || named is not null)
        {
            return marked.Count == 1 ? marked : [];
        }

        marked = unloaded.FindAll(row => Says(row, IsDepotName));
        marked = marked.Count > 0 ? marked : unloaded.FindAll(row => Says(row, HasDepotWord) && !IsEnd(row));
        marked = marked.Count > 0 ? marked : unloaded.FindAll(HasDepotNote);
        return marked.Count > 0 ? marked : unloaded.FindAll(row => ids[row] == "0");

        bool HasDepotNote(int row) => Array.Exists(columns.Extras, extra => HasDepotWord(table.Rows[row][extra]));

        static bool IsYes(string cell) => cell.Length > 0 && cell != "0" && CellWords.Yes.Has(cell.ToLowerInvariant());
    }

    private void SortOutTheRest(List<string> warnings)
    {
        var isMentioned = false;
        HashSet<int> marked = [.. Marked];
        foreach (var row in unloaded)
        {
            if (row == Depot || !(marked.Contains(row) || ids[row] == ids[Depot] || IsEnd(row) || Says(row, HasDepotWord)))
            {
                continue;
            }

            if (IsSamePlace(row, Depot))
            {
                Again.Add(row);
            }
            else if (IsEnd(row))
            {
                throw EndsElsewhere(row);
            }
            else if (!isMentioned && !marked.Contains(row))
            {
                isMentioned = true;
                warnings.Add(
                    $"{table.Grid.File.Name}, {PlaceOf(row)}: {UserText.Quote(ids[row])} looks like another depot. "
                    + $"It is visited as a stop, and all routes start and end at {UserText.Quote(ids[Depot])}.");
            }
        }
    }

    private void RefuseOtherTypes()
    {
        foreach (var type in columns.With(Role.Type))
        {
            var kinds = table.Rows.Select(row => row[type].ToLowerInvariant()).ToHashSet();
            if (isTypeAFlag && type == columns.Type
                && kinds.Count(kind => kind != "" && !CellWords.Yes.Has(kind) && !CellWords.No.Has(kind)) > 1)
            {
                throw columns.Unsupported([type], Unsupported.Noun(Role.Depots)!);
            }

            if (kinds.Any(CellWords.Pickup.Names))
            {
                throw columns.Unsupported([type], Unsupported.Noun(Role.Pickup)!);
            }
        }
    }

    private InputException EndsElsewhere(int row)
    {
        var cell = columns.With(Role.Type).Select(type => table.Rows[row][type]).FirstOrDefault(CellWords.RouteEnd.Names);
        return table.Grid.Fault(
            table.Rows[row].Position,
            $"{Unsupported.Noun(Role.RouteEnd)} are not supported "
                + $"({(cell is null ? "" : $"the type {UserText.Quote(cell)} of ")}{UserText.Quote(ids[row])}); "
                + "remove the row, or call it something else if it is a stop");
    }

    private int RowNamed(string named)
    {
        var exact = Array.IndexOf(ids, named);
        var row = exact >= 0 ? exact : Array.FindIndex(ids, id => id.Equals(named, StringComparison.OrdinalIgnoreCase));
        return row >= 0 ? row : throw table.Grid.File.Fault($"--depot names {UserText.Quote(named)}, but no row has this id");
    }

    private bool IsEnd(int row) => Says(row, CellWords.RouteEnd.Names);

    /// <summary>Whether a row's id, or one of its types, passes the test.</summary>
    private bool Says(int row, Func<string, bool> test) =>
        test(ids[row]) || columns.With(Role.Type).Exists(type => !(isTypeAFlag && type == columns.Type) && test(table.Rows[row][type]));

    private bool IsSamePlace(int row, int other) => places[row] is { } here && places[other] is { } there
        ? here == there
        : ids[row].Equals(ids[other], StringComparison.OrdinalIgnoreCase);

    private string PlaceOf(int row) => table.Grid.PlaceOf(table.Rows[row].Position);

    private List<int> Where(Func<Row, bool> holds)
    {
        List<int> found = [];
        for (var index = 0; index < table.Rows.Count; index++)
        {
            if (holds(table.Rows[index]))
            {
                found.Add(index);
            }
        }

        return found;
    }
}
