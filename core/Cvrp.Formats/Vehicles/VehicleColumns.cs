namespace Cvrp.Formats;

/// <summary>A table of vehicles, and which of its columns plays which role.</summary>
internal sealed class VehicleColumns
{
    private const int Sampled = 200;

    private readonly VehicleRole[] roles;

    public VehicleColumns(Table table, List<string> warnings)
    {
        Table = table;
        Trim(warnings);
        if (table.Rows.Count is 0 or > Limits.Kinds)
        {
            throw Fault(table.Rows.Count == 0
                ? "there are no vehicles"
                : $"there are more kinds of vehicle than the limit of {Limits.Kinds}");
        }

        table.RefuseFailedFormulas(column => VehicleWords.RoleOf(table.Label(column), []) > VehicleRole.Note);
        roles = [.. Enumerable.Range(0, table.Header.Count).Select(RoleOf)];
        Id = With(VehicleRole.Id).OrderBy(column => Filled(column).Distinct().Count() < Math.Min(Sampled, table.Rows.Count))
            .ThenBy(column => (uint)Array.FindIndex(VehicleWords.Names, names => names.Names(table.Header[column]))).Cast<int?>()
            .FirstOrDefault();
        if (With(VehicleRole.Count) is [var first, ..] counts && (Id is null || counts.Count > 1)
            && new Phrase(table.Header[first]).Key == "number")
        {
            (roles[first], Id) = (VehicleRole.Id, Id ?? first);
        }

        Refuse(VehicleRole.Place, "a vehicle's place is a row among the stops, with the type depot; give its id under Start or End");
        Refuse(VehicleRole.Trips, "a limit on the number of trips is not supported; a vehicle that may reload does so as often as it pays");
        if (table.Json is not null)
        {
            Refuse(VehicleRole.Unknown, "a vehicle has no such member");
        }

        if (With(VehicleRole.Unknown) is { Count: > 0 } unknown)
        {
            warnings.Add(
                $"{table.Grid.File.Name}: these columns of the vehicles are unknown and have no effect: {Quoted(unknown.Take(10))}. "
                + "A header with the word Note says that this is meant.");
        }

        Shift = WindowColumns.Of(table, With(VehicleRole.Shift), With(VehicleRole.ShiftStart), With(VehicleRole.ShiftEnd));
        (MaxDuration, MaxDriving, ReloadTime) = (Length(VehicleRole.MaxDuration), Length(VehicleRole.MaxDriving),
            Length(VehicleRole.ReloadTime));
        Breaks = new(this);
    }

    public Table Table { get; }

    public int? Id { get; }

    public WindowColumns Shift { get; }

    public TimeColumn? MaxDuration { get; }

    public TimeColumn? MaxDriving { get; }

    public TimeColumn? ReloadTime { get; }

    public BreakColumns Breaks { get; }

    public IEnumerable<TimeColumn> Times =>
        [.. Shift.All, .. new[] { MaxDuration, MaxDriving, ReloadTime }.OfType<TimeColumn>(), .. Breaks.Times];

    /// <summary>Whether anything is said about time.</summary>
    public bool IsTimed => Times.Any()
        || roles.Any(role => role is VehicleRole.Speed or VehicleRole.SpeedFactor or VehicleRole.TimeCost or VehicleRole.DrivingCost);

    /// <summary>The ids that the vehicles give for where they start, end or reload.</summary>
    public HashSet<string> Places => new(
        new[] { VehicleRole.Start, VehicleRole.End, VehicleRole.Reload }.SelectMany(With)
            .SelectMany(column => Table.Rows.Select(row => row[column]))
            .Where(cell => cell.Length > 0),
        NameComparer.Instance);

    /// <summary>Whether a speed or a wage is by the hour, so that the times must be those of a clock.</summary>
    public bool IsByTheHour(bool isOnGlobe, bool hasUnits) =>
        (Find(VehicleRole.Speed) is { } speed && (isOnGlobe || hasUnits || KilometresIn(speed) is not null))
        || With(VehicleRole.TimeCost).Concat(With(VehicleRole.DrivingCost)).Any(column => SecondsIn(column) is not null);

    public List<int> With(VehicleRole role) => [.. Enumerable.Range(0, roles.Length).Where(column => roles[column] == role)];

    public int? Find(VehicleRole role) => Array.IndexOf(roles, role) is var first && first != Array.LastIndexOf(roles, role)
        ? throw Fault($"{Quoted(With(role))} could each be the {NameOf(role)}; keep one", With(role))
        : first < 0 ? null : first;

    /// <summary>The kilometres in the unit of length that a header names.</summary>
    public double? KilometresIn(int? column) => column is { } at && new Phrase(Table.Label(at)) is var header
        ? header.Words.Concat(header.Remark).Select(LegUnit.KilometresIn).FirstOrDefault(unit => unit is not null)
        : null;

    public double? SecondsIn(int column) =>
        Table.Header[column].Contains("hourly", StringComparison.OrdinalIgnoreCase)
            ? TimeSpelling.Hour
            : LegUnit.Named(Table.Label(column)).Seconds;

    public Reading Reading() => new(
        "fleet",
        Table.Grid.Name ?? (Table.Json is null ? Table.Grid.File.Name : "vehicles"),
        Table.Json is not null ? null : string.Join(", ", Enumerable.Range(0, roles.Length)
            .Where(column => roles[column] > VehicleRole.Id || column == Id)
            .Select(column => $"{NameOf(roles[column])} {UserText.Quote(Table.Header[column])}")));

    public InputException Fault(string cause, List<int>? about = null) =>
        Table.Grid.Fault(Table.Header.Position, cause, about?.ConvertAll(column => Table.Header[column]));

    public string Quoted(IEnumerable<int> columns) => string.Join(" and ", columns.Select(column => UserText.Quote(Table.Header[column])));

    private static string NameOf(VehicleRole role) => string.Join(' ', new Phrase(role.ToString()).Words);

    private TimeColumn? Length(VehicleRole role) => Find(role) is { } column ? new(Table, column, IsLength: true) : null;

    private List<string> Filled(int column) =>
        [.. Table.Rows.Select(row => row[column]).Where(cell => Table.Json is null ? !ColumnValues.IsBlank(cell) : cell != "")
            .Take(Sampled)];

    /// <summary>An empty column states nothing. In JSON, a member's name alone decides.</summary>
    private VehicleRole RoleOf(int column) => (Table.Json is not null, new Phrase(Table.Header[column]).Key, Filled(column)) switch
    {
        (true, "id", _) => VehicleRole.Id,
        (_, "end" or "enddepot", []) when Table.Rows.Exists(row => VehicleWords.Open.Names(row[column])) => VehicleRole.End,
        (_, _, []) => VehicleRole.Note,
        (true, "start", _) => VehicleRole.Start,
        (true, "end", _) => VehicleRole.End,
        (true, "breaks", _) => VehicleRole.Breaks,
        (true, _, var cells) when VehicleWords.RoleOf(Table.Label(column), cells) == VehicleRole.Feature => VehicleRole.Unknown,
        (_, _, var cells) => VehicleWords.RoleOf(Table.Label(column), cells),
    };

    private void Refuse(VehicleRole role, string cause)
    {
        if (With(role) is [var first, ..] columns)
        {
            var row = Table.Json is null ? Table.Header : Table.Rows.Find(row => row[first].Length > 0)!;
            throw Table.Grid.Fault(row.Position, $"{cause} ({Quoted(columns)})", columns.ConvertAll(column => Table.Header[column]));
        }
    }

    /// <summary>Removes the rows of units and of totals.</summary>
    private void Trim(List<string> warnings)
    {
        Table.Rows.RemoveAll(row => row == Table.Units);
        if (Table is { Json: null, Rows: [_, .., var last] } && CellWords.Total.Names(last.Cells.FirstOrDefault(cell => cell != "") ?? ""))
        {
            warnings.Add(
                $"{Table.Grid.File.Name}, {Table.Grid.PlaceOf(last.Position)}: this was taken for a row of totals, and not for a vehicle.");
            Table.Rows.Remove(last);
        }
    }
}
