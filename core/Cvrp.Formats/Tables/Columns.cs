namespace Cvrp.Formats;

/// <summary>Which column of a table plays which role. The header makes a claim, and the values must not contradict it.</summary>
internal sealed class Columns
{
    private readonly Table table;
    private readonly Claim[] claims;
    private readonly ColumnValues?[] values;
    private readonly List<int> types;
    private readonly HashSet<string> pickupTypes;

    public Columns(Table table, ReadOptions options, bool hasMatrix, List<string> warnings)
    {
        (this.table, claims, values) = (table, new Claim[table.Header.Count], new ColumnValues?[table.Header.Count]);
        for (var column = 0; column < Count; column++)
        {
            claims[column] = HeaderClaims.Of(table.Header[column], options);

            // A "Service" may be express or standard, and "Vehicles" may be names.
            if (claims[column] is { Role: Role.Vehicles or Role.Service, Certainty: not Certainty.Assigned }
                && ValuesOf(column).Mostly(Look.Text | Look.Flag))
            {
                claims[column] = Claim.None;
            }

            // "Depot" may say whether a row is one, or which one serves it.
            if (claims[column] is { Role: Role.Type, Certainty: Certainty.Firm } && new Phrase(table.Header[column]).Key == "depot"
                && table.Rows.Select(row => row[column]).Distinct()
                    .Any(cell => !ColumnValues.IsBlank(cell) && CellWords.Flag(cell) is null))
            {
                claims[column] = claims[column] with { Role = Role.Depot, Certainty = Certainty.Loose };
            }
        }

        if (options.Columns?.Keys.Except(table.Header.Cells, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            throw Fault($"--columns names {UserText.Quote(absent)}, but the headers are {Headers()}");
        }

        Loads = LoadColumns.Choose(table, this, options, warnings);
        Place = PlaceColumns.Choose(table, this, hasMatrix, warnings);
        Id = With(Role.Id).FindAll(column => IsUsableId(column, options)) is [var id, ..] ? id : null;
        types = With(Role.Type);
        Type = types is [var type, ..] ? type : null;
        pickupTypes = [.. types.SelectMany(column => table.Rows.Select(row => row[column]).Distinct()).Where(CellWords.Pickup.Names)];
        List<int> extras = [];
        for (var column = 0; column < Count; column++)
        {
            if (column != Id && !Loads.Exists(match => match.Load == column) && column != Place?.First && column != Place?.Second
                && (table.Header[column].Length > 0 || table.Rows.Exists(row => row[column].Length > 0)))
            {
                extras.Add(column);
            }
        }

        Extras = [.. extras];
    }

    public int Count => claims.Length;

    public int? Id { get; }

    /// <summary>One for each capacity.</summary>
    public List<LoadMatch> Loads { get; }

    public int? Demand => Loads[0].Load;

    public bool HasPickupRows => pickupTypes.Count > 0;

    public int? Type { get; }

    public PlaceColumns? Place { get; }

    /// <summary>The planner's own columns.</summary>
    public int[] Extras { get; }

    public Claim this[int column] => claims[column];

    /// <summary>Whether a row's type says that its demand is to be fetched.</summary>
    public bool IsPickup(Row row) => HasPickupRows && types.Exists(type => pickupTypes.Contains(row[type]));

    public bool HasGoods(RuleLayout rules) => Demand is not null || rules.With(Role.Pickup).Any();

    public ColumnValues ValuesOf(int column) => values[column] ??= new(table, column);

    public string NameOf(int column) => table.Header[column] is { Length: > 0 } name ? name : $"column {column + 1}";

    public string Quoted(int column) => UserText.Quote(NameOf(column));

    /// <summary>The option that gives a column a role, for a message.</summary>
    public string OptionFor(int column, Role role) => $"--columns {UserText.Quote($"{NameOf(column)}={HeaderClaims.NameOf(role)}")}";

    /// <summary>The columns that claim a role, the strongest first.</summary>
    public List<int> With(Role role)
    {
        List<int> found = [];
        for (var column = 0; column < Count; column++)
        {
            if (claims[column].Role == role)
            {
                found.Insert(found.FindLastIndex(other => claims[other].Rank <= claims[column].Rank) + 1, column);
            }
        }

        return found;
    }

    /// <summary>The column with the strongest claim. A tie is a question for the user.</summary>
    public int? Find(Role role) => With(role) is [var best, ..] all
        ? OnlyOne(all.FindAll(column => claims[column].Rank == claims[best].Rank), role)
        : null;

    public int OnlyOne(List<int> rivals, Role role) => rivals.Count == 1 ? rivals[0] : throw Fault(
        $"{string.Join(" and ", rivals.Order().Select(Quoted))} could each be the {HeaderClaims.NameOf(role)}; "
            + $"choose one with {OptionFor(rivals.Min(), role)}"
            + (role == Role.Demand ? ", or give each a capacity, as in --capacity 1000/6" : ""),
        rivals);

    public InputException Missing(string what, string remedy) => Fault($"there is no column for {what} among {Headers()}; {remedy}");

    public InputException Refusal(List<int> columns, string cause) => Fault(
        $"{cause} ({string.Join(", ", columns.Select(Quoted))}). To pass "
            + (columns.Count == 1 ? "the column on as a mere note" : "the columns on as mere notes")
            + $", add --columns '{UserText.Printable(string.Join(',', columns.Select(column => $"{NameOf(column)}=note")))}'",
        columns);

    public InputException Fault(string cause, List<int>? about = null) =>
        table.Grid.Fault(table.Header.Position, cause, about?.ConvertAll(NameOf));

    private string Headers() => string.Join(", ", table.Header.Cells.Where(name => name.Length > 0).Take(30).Select(UserText.Quote));

    /// <summary>A header that only suggests the id must name every row, and no two places alike.</summary>
    private bool IsUsableId(int column, ReadOptions options)
    {
        if (column == Place?.First || claims[column].Certainty != Certainty.Loose)
        {
            return column != Place?.First;
        }

        Dictionary<string, string> placeOf = [];
        foreach (var row in table.Rows)
        {
            var place = Place is null || Place.IsBlankIn(row)
                ? placeOf.GetValueOrDefault(row[column], "")
                : $"{row[Place.First]} {row[Place.Second]}";
            placeOf.TryAdd(row[column], place);
            if (row[column].Length == 0 ? !TableTrimming.MayBeNoStop(table, row) : placeOf[row[column]] != place)
            {
                return false;
            }
        }

        return options.Depot is null || placeOf.Keys.Contains(options.Depot, StringComparer.OrdinalIgnoreCase);
    }
}
