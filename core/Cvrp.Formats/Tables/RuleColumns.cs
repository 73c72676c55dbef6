namespace Cvrp.Formats;

/// <summary>
/// Finds the columns that state rules. One whose header or values look like a rule never passes as a note without a word.
/// </summary>
internal sealed class RuleColumns(Table table, Columns columns, string[] ids, DepotSearch depots, ReadOptions options)
{
    private const Look Times = Look.Number | Look.Minutes | Look.Clock | Look.VagueClock | Look.DateAndClock;

    private readonly VehicleColumns? vehicles = options.VehicleTable;

    /// <summary>
    /// Whether a time at each stop would change a plan that knows no other times. It counts toward the length of a route.
    /// </summary>
    public static bool NeedsServiceTime(ReadOptions options) => options is { MaxRouteLength: not null, ServiceTime: null };

    public RuleLayout Find(List<string> warnings)
    {
        var roles = new Role[columns.Count];
        Array.ForEach(columns.Extras, column => roles[column] = RoleOf(column));
        table.RefuseFailedFormulas(column => roles[column] is not (Role.Note or Role.Service) || columns[column].Role >= Role.Window
            || (columns.Loads.Count > 1 && columns.Loads.Exists(match => match.Load == column)));
        Refuse(roles, Role.RouteEnd, "where a route ends is said in the table of vehicles, or by a row of the type end");
        Refuse(roles, Role.VehicleKinds, "vehicles of different kinds go in a table of their own, which --fleet names");
        Refuse(roles, Role.OtherMeasure, "a pickup must be an amount, or yes or no; a shipment is two rows, and a column 'Deliver to'");
        Refuse(roles, Role.Place,
            "these times do not say whether a stop opens or closes then; name each with --columns 'Header=opens' or =closes");
        if (vehicles is null)
        {
            Refuse(roles, Role.Skills, "skills need a table of vehicles that have them, which --fleet names");
            Refuse(roles, Role.Allowed, "allowed vehicles need a table of vehicles, which --fleet names");
        }

        var isTimed = IsTimed(roles);
        foreach (var column in columns.Extras)
        {
            roles[column] = roles[column] != Role.Service || isTimed || (NeedsServiceTime(options) && Differs(column))
                ? roles[column]
                : Role.Note;
            if (roles[column] == Role.Note && columns[column].Role != Role.Service)
            {
                Mention(column, warnings);
            }
        }

        table.RefuseFailedFormulas(column => roles[column] == Role.Service);
        return new(table, roles) { IsLengthOnly = !isTimed };
    }

    /// <summary>Whether there are travel times, beside which a service time means something.</summary>
    private bool IsTimed(Role[] roles) =>
        Array.Exists(roles, role => role is >= Role.Window and <= Role.Release) || vehicles?.IsTimed == true
        || (options.Speed ?? options.TimeUnit ?? table.Json?.Speed ?? table.Json?.TimeUnit) is not null
        || options.Durations is not null || table.Json?.HasDurations == true
        || (columns.Place?.IsGeographic == true
            ? options.RoadSource is not null && !options.HasRoads
            : table.Json is not null && options.MaxRouteLength is null);

    /// <summary>A role that <see cref="Find"/> refuses stands for a column that is a rule, but cannot be read.</summary>
    private Role RoleOf(int column)
    {
        var (claim, header) = (columns[column], new Phrase(table.Header[column]));
        if (claim.Certainty == Certainty.Assigned)
        {
            return claim.Role is Role.Service or >= Role.Window ? claim.Role : Role.Note;
        }

        var cells = Filled(column);
        if (cells.Count == 0)
        {
            return Role.Note;
        }

        if (table.Json is not null && JsonStops.RuleNamed(header.Key) is { } member && member != Role.Service
            && !(member == Role.Priority && !columns.ValuesOf(column).Mostly(Look.Number)) && cells.Exists(cell => cell != "false")
            && !(member is Role.Skills or Role.Pickup && cells.TrueForAll(cell => cell is "[]" or "0")))
        {
            return member;
        }

        var isRule = claim.Role >= Role.Window && (claim.Certainty == Certainty.Firm
            ? cells.Exists(cell => cell is not ("0" or "[]" or "false"))
            : BearsOut(column, claim.Role, cells));
        return HeaderWords.DeliverTo.Has(header.Key) && NamesOtherRows(column) ? Role.DeliverTo
            : HeaderWords.Shipment.Has(header.Key) && PairsRows(column) ? Role.Shipment
            : vehicles is not null && HeaderWords.Vehicle.Has(header.Key) && claim.Role != Role.Vehicles ? Role.Allowed
            : vehicles?.With(VehicleRole.Feature).Exists(feature => new Phrase(vehicles.Table.Header[feature]).Key == header.Key) == true
                ? Role.Skills

            // 00:20 is how long the service takes, and 08:00-12:00 is when.
            : claim.Role == Role.Service ? (columns.ValuesOf(column).Mostly(Look.Clock) && AreRanges(cells) ? Role.Window : Role.Service)
            : isRule && claim.Role == Role.Window ? (AreRanges(cells) ? Role.Window : HeaderWords.SideOf(header) ?? OfUnknownSide(cells))
            : isRule && claim.Role == Role.Pickup && !IsAmount(header, column) ? Role.OtherMeasure
            : isRule ? claim.Role
            : !IsRecord(column) && columns.ValuesOf(column).Mostly(Look.Clock) ? (AreRanges(cells) ? Role.Window : Role.Place)
            : Role.Note;
    }

    private static bool AreRanges(List<string> cells) => cells.Exists(WindowSpelling.IsRange);

    // What is no time at all is reported row by row.
    private static Role OfUnknownSide(List<string> cells) =>
        cells.TrueForAll(cell => WindowSpelling.Read(cell) is [{ IsOneTime: true }]) ? Role.Place : Role.Window;

    /// <summary>"Pickup (kg)" and "Returns" are, and "Pickup lat" and "Pickup time" are not.</summary>
    private bool IsAmount(Phrase header, int column) =>
        columns.ValuesOf(column).Mostly(Look.Number | Look.Flag)
        && (header.Words.Count == 1 || HeaderWords.SideOf(header) is null) && !HeaderWords.AboutAPickup.IsIn(header);

    private List<string> Filled(int column) =>
    [
        .. table.Rows.Select(row => row[column]).Where(cell => table.Json is null ? !ColumnValues.IsBlank(cell) : cell != "")
            .Distinct().Take(100),
    ];

    private IEnumerable<string> OfStops(int column) => table.Rows.Where((_, index) => !depots.IsDepot(index))
        .Select(row => ColumnValues.IsBlank(row[column]) || CellWords.No.Names(row[column]) ? "" : row[column])
        .Distinct(StringComparer.OrdinalIgnoreCase);

    // One row may state a service time for all, but under a header such as "Unloading" an empty cell is no time at all.
    private bool Differs(int column) =>
        table.Rows.Where((_, index) => !depots.IsDepot(index)).Select(row => ColumnValues.IsBlank(row[column]) ? "" : row[column])
            .Where(cell => cell.Length > 0 || columns[column].Certainty == Certainty.Loose).Distinct().Skip(1).Any();

    private bool BearsOut(int column, Role role, List<string> cells) => role switch
    {
        Role.Window or Role.Release =>
            columns.ValuesOf(column).Mostly(Times) && !cells.TrueForAll(cell => cell is "0" or "1") && !IsRecord(column),
        Role.Setup => columns.ValuesOf(column).Mostly(Times) && !cells.TrueForAll(ColumnValues.IsNothing),
        Role.Pickup => cells.Exists(
            cell => CellWords.Yes.Names(cell) || (columns.ValuesOf(column).Mostly(Look.Number) && !ColumnValues.IsNothing(cell))),
        Role.Prize => columns.ValuesOf(column).Mostly(Look.Number) && !cells.TrueForAll(ColumnValues.IsNothing),
        Role.RouteEnd => cells.Exists(cell => !CellWords.No.Names(cell)),
        Role.Depot => OfStops(column).Count(cell => cell.Length > 0) > (depots.Others.Count > 0 ? 0 : 1),
        Role.Skills or Role.Allowed when vehicles is not null => OfStops(column).Any(cell => cell.Length > 0),
        Role.Priority when columns.ValuesOf(column).Mostly(Look.Number) => !cells.TrueForAll(ColumnValues.IsNothing),
        Role.Optional => cells.Exists(cell => CellWords.Flag(cell) == true),
        Role.Required => cells.Exists(cell => CellWords.Flag(cell) is not null) && OfStops(column).Contains(""),
        Role.Skills when new Phrase(table.Header[column]).Key == "needs" => false,

        // What holds for all stops alike asks for no choice between them.
        _ => OfStops(column).Skip(1).Any(),
    };

    /// <summary>"Deliver to" may also name a person, or end the hours that "Deliver from" begins.</summary>
    private bool NamesOtherRows(int column)
    {
        HashSet<string> known = new(ids, NameComparer.Instance);
        var named = table.Rows.Select((row, index) => (Id: row[column], Own: ids[index])).Where(row => !ColumnValues.IsBlank(row.Id))
            .ToList();
        return 2 * named.Count(row => known.Contains(row.Id) && !row.Id.Equals(row.Own, StringComparison.OrdinalIgnoreCase)) >= named.Count
            && !(columns.ValuesOf(column).Mostly(Times) && table.Header.Cells.Any(header => new Phrase(header).Key == "deliverfrom"));
    }

    private bool PairsRows(int column) => table.Rows.Where(row => !ColumnValues.IsBlank(row[column])).GroupBy(row => row[column])
        .Any(rows => rows.Select(columns.IsPickup).Distinct().Count() > 1);

    private void Refuse(Role[] roles, Role role, string cause)
    {
        if (roles.Contains(role))
        {
            throw columns.Refusal([.. columns.Extras.Where(column => roles[column] == role)], cause);
        }
    }

    private void Mention(int column, List<string> warnings)
    {
        if (columns[column].Certainty == Certainty.Assigned)
        {
            return;
        }

        var values = columns.ValuesOf(column);
        Phrase header = new(table.Header[column]);
        var saysMinutes = header.Remark.Concat(header.Words.TakeLast(1)).Any(HeaderWords.Minutes.Has);
        var hasMinutes = !IsRecord(column) && (values.Mostly(Look.Minutes) || (values.Mostly(Look.Number) && saysMinutes));
        if (hasMinutes && NeedsServiceTime(options))
        {
            throw columns.Refusal([column], $"these minutes may be the service time; if so, add {columns.OptionFor(column, Role.Service)}");
        }

        var doubt = values.Any(Look.Clock) || (values.Mostly(Look.VagueClock | Look.DateAndClock) && !IsRecord(column))
            ? $"seems to hold times of day, such as {UserText.Quote(values.Example!)}"
            : hasMinutes ? "seems to hold minutes"
            : columns[column].Role == Role.Window && !IsRecord(column) && values.Mostly(Look.Text)
                && Filled(column).TrueForAll(cell => cell.Any(char.IsAsciiDigit)) ? "may hold times that cannot be read"
            : null;
        if (doubt is not null)
        {
            warnings.Add(
                $"{table.Grid.File.Name}: {columns.Quoted(column)} {doubt}, but it is only a note, "
                + $"and the plan takes no account of it. If that is meant, add {columns.OptionFor(column, Role.Note)}.");
        }
    }

    private bool IsRecord(int column) =>
        new Phrase(table.Header[column]) is var header && HeaderWords.Records.IsIn(header)
        && !header.Words.Exists(word => word is "by" or "due" or "deadline" or "before" or "latest" or "window");
}
