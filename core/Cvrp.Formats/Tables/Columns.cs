namespace Cvrp.Formats;

/// <summary>Which column of a table plays which role.</summary>
internal sealed class Columns
{
    private readonly Table table;
    private readonly (Role Role, int Rank)[] claims;

    public Columns(Table table, ReadOptions options)
    {
        this.table = table;
        claims = [.. Enumerable.Range(0, table.Header.Count).Select(column => ColumnNames.RoleOf(table.Header[column], options))];
        if (options.Columns?.Keys.Except(table.Header.Cells, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            throw Fault($"--columns names {UserText.Quote(absent)}, but the headers are {Headers()}");
        }

        RefuseConstraints();
        (Id, Demand, Type) = (Find(Role.Id), Find(Role.Demand), Find(Role.Type));
        var (plane, globe) = (Pair(Role.X, Role.Y), Pair(Role.Lon, Role.Lat));
        IsGeographic = globe is not null && (plane is not { } xy || claims[xy.X].Rank != ColumnNames.Assigned);
        Axes = IsGeographic ? globe : plane;
        Extras = [.. Enumerable.Range(0, claims.Length).Where(IsExtra)];
    }

    public int? Id { get; }

    public int? Demand { get; }

    public int? Type { get; }

    /// <summary>The columns of x and y, or of longitude and latitude.</summary>
    public (int X, int Y)? Axes { get; }

    public bool IsGeographic { get; }

    /// <summary>The planner's own columns.</summary>
    public int[] Extras { get; }

    public string NameOf(int column) => table.Header[column] is { Length: > 0 } name ? name : $"column {column + 1}";

    /// <summary>The column with the strongest claim. A tie is refused where the choice would change the plan.</summary>
    public int? Find(Role role)
    {
        var rivals = Enumerable.Range(0, claims.Length).Where(column => claims[column].Role == role)
            .GroupBy(column => claims[column].Rank).MinBy(group => group.Key)?.ToList() ?? [];
        if (rivals.Count > 1 && role is not (Role.Id or Role.Type))
        {
            var (names, word) =
                (string.Join(" and ", rivals.Select(column => UserText.Quote(NameOf(column)))), role.ToString().ToLowerInvariant());
            throw Fault(
                $"{names} could each be the {word}; choose one with --columns {UserText.Quote($"{NameOf(rivals[0])}={word}")}");
        }

        return rivals.Count > 0 ? rivals[0] : null;
    }

    public InputException Missing(string what, string remedy) =>
        Fault($"there is no column for {what} among {Headers()}; {remedy}");

    public InputException Unsupported(int column, string constraint) => Fault(
        $"{constraint} are not supported ({UserText.Quote(NameOf(column))}). "
        + $"To pass the column on as a mere note, add --columns {UserText.Quote($"{NameOf(column)}=note")}");

    private InputException Fault(string cause) => table.Grid.File.Fault(table.Grid.PlaceOf(table.Header.Position), cause);

    private string Headers() => string.Join(", ", table.Header.Cells.Where(name => name.Length > 0).Take(30).Select(UserText.Quote));

    private (int X, int Y)? Pair(Role first, Role second) => (Find(first), Find(second)) is ({ } x, { } y) ? (x, y) : null;

    private bool IsExtra(int column) =>
        column != Id && column != Demand && column != Axes?.X && column != Axes?.Y
        && (table.Header[column].Length > 0 || table.Rows.Exists(row => row[column].Length > 0));

    private void RefuseConstraints()
    {
        for (var column = 0; column < claims.Length; column++)
        {
            if (claims[column].Rank != ColumnNames.Assigned && Formats.Unsupported.Named(table.Header[column]) is { } constraint
                && table.Rows.Exists(row => row[column] is not ("" or "0" or "[]" or "false")))
            {
                throw Unsupported(column, constraint);
            }
        }
    }
}
