namespace Cvrp.Formats;

/// <summary>Finds the depots among a table's rows, and the rows that only name one again.</summary>
internal sealed class DepotSearch
{
    private readonly Table table;
    private readonly Columns columns;
    private readonly string[] ids;
    private readonly Location?[] places;

    /// <summary>Only these can be a depot under another name, so a customer who is called Warehouse stays a stop.</summary>
    private readonly List<int> unloaded;
    private readonly HashSet<int> rows = [];
    private readonly bool isTypeAFlag;

    public DepotSearch(Table table, Columns columns, string[] ids, Location?[] places, ReadOptions options, List<string> warnings)
    {
        (this.table, this.columns, this.ids, this.places) = (table, columns, ids, places);
        unloaded = Where(row => columns.Loads.TrueForAll(match => match.Load is not { } load || ColumnValues.IsNothing(row[load]))
            && !columns.IsPickup(row));
        isTypeAFlag = columns.Type is { } type && new Phrase(table.Header[type]).Key is "depot" or "isdepot";
        RefuseOtherTypes();
        var homes = options.VehicleTable?.Places ?? [];
        var ofVehicles = table.Depots > 0 || homes.Count == 0 ? [] : unloaded.FindAll(row => homes.Contains(ids[row]));
        Marked = FindMarked(options.Depot);
        Depot = options.Depot is { } named ? RowNamed(named)
            : Marked.Count > 0 ? Marked[0]
            : ofVehicles.Count > 0 ? ofVehicles[0]
            : throw table.Grid.File.Fault(
                "no row has the id or type \"depot\"; add one, or name its id with --depot"
                + (unloaded is [var only] ? $". {UserText.Quote(ids[only])} is the only row without a demand" : ""));
        rows.Add(Depot);

        // The option may choose another row in place of the file's one depot.
        var isReplaced = !Marked.Contains(Depot) && Marked.TrueForAll(row => IsSamePlace(row, Marked[0]));
        foreach (var row in (isReplaced ? [] : Marked).Union(ofVehicles).Where(row => row != Depot))
        {
            // Goods for the depot's own place are an order, and no second depot.
            if (row < table.Depots || unloaded.BinarySearch(row) >= 0 || !IsSamePlace(row, Depot))
            {
                Add(row, isOwn: row < table.Depots || homes.Contains(ids[row]));
            }
        }

        SortOutTheRest(warnings);
    }

    public int Depot { get; }

    /// <summary>The depots after the first.</summary>
    public List<int> Others { get; } = [];

    public List<int> All => [Depot, .. Others];

    /// <summary>The depot at which routes end, if a row says so.</summary>
    public int? End { get; private set; }

    /// <summary>The rows that the file itself calls a depot. The option may choose another.</summary>
    public List<int> Marked { get; }

    /// <summary>Further rows for a depot, such as the one with which a list returns there, each with the depot's first.</summary>
    public Dictionary<int, int> Again { get; } = [];

    public bool IsDepot(int row) => rows.Contains(row);

    private static bool IsDepot(string cell) =>
        cell.Equals("depot", StringComparison.OrdinalIgnoreCase) || cell.Equals("dépôt", StringComparison.OrdinalIgnoreCase);

    private static bool IsDepotName(string cell) =>
        new Phrase(cell) is var name && (CellWords.DepotAlone.Has(name.Key) || (name.Words.Count == 1 && CellWords.Depot.Has(name.Key)));

    private static bool HasDepotWord(string cell) => IsDepotName(cell) || CellWords.Depot.IsIn(new(cell));

    private List<int> FindMarked(string? named)
    {
        if (table.Depots > 0)
        {
            return [.. Enumerable.Range(0, table.Depots)];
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

    /// <param name="row">A row that is a depot.</param>
    /// <param name="isOwn">Whether it must keep its id although it may be at the place of another.</param>
    private void Add(int row, bool isOwn)
    {
        if (Others.Count >= Limits.Depots)
        {
            throw table.Grid.Fault(table.Rows[row].Position, $"there are more depots than the limit of {Limits.Depots}");
        }

        rows.Add(row);
        var same = All.FirstOrDefault(depot => IsSamePlace(row, depot) && (!isOwn || ids[row] == ids[depot]), -1);
        if (row >= table.Depots && same >= 0)
        {
            Again[row] = same;
        }
        else
        {
            Others.Add(row);
        }
    }

    private void SortOutTheRest(List<string> warnings)
    {
        var isMentioned = false;
        HashSet<int> marked = [.. Marked];
        foreach (var row in unloaded)
        {
            if (End is null && row >= table.Depots && IsDepot(row) && Others.Contains(row) && IsEnd(row))
            {
                End = row;
            }

            if (IsDepot(row) || !(marked.Contains(row) || ids[row] == ids[Depot] || IsEnd(row) || Says(row, HasDepotWord)))
            {
                continue;
            }

            if (All.Exists(depot => IsSamePlace(row, depot)))
            {
                Add(row, isOwn: false);
            }
            else if (IsEnd(row) && table.Depots == 0 && !columns.HasPickupRows)
            {
                End = End is not { } other ? row : throw table.Grid.Fault(
                    table.Rows[row].Position, $"the routes already end on {PlaceOf(other)}; say in a table of vehicles which ends where");
                Add(row, isOwn: true);
            }
            else if (!isMentioned && !marked.Contains(row) && (columns.Demand is not null || IsEnd(row) || Says(row, IsDepotName)))
            {
                isMentioned = true;
                var reason = Others.Count == 0
                    ? $"and all routes start and end at {UserText.Quote(ids[Depot])}"
                    : "since its type is not depot";
                warnings.Add(
                    $"{table.Grid.File.Name}, {PlaceOf(row)}: {UserText.Quote(ids[row])} looks like another depot. "
                    + $"It is visited as a stop, {reason}.");
            }
        }
    }

    /// <summary>A "Pickup point" may be a shop that gets parcels, and "Pickup and delivery" needs two amounts.</summary>
    private void RefuseOtherTypes()
    {
        foreach (var type in columns.With(Role.Type).Where(type => columns.With(Role.Pickup).Count == 0))
        {
            var odd = table.Rows.Select(row => row[type]).Distinct().FirstOrDefault(
                cell => !CellWords.Pickup.Names(cell) && new Phrase(cell).Key is var key
                    && (key.Contains("pickup") || key.Contains("backhaul")));
            if (odd is not null)
            {
                throw columns.Refusal(
                    [type], $"the type {UserText.Quote(odd)} is unclear; write pickup or delivery, or add a column Pickup");
            }
        }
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
