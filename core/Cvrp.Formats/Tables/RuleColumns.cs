namespace Cvrp.Formats;

/// <summary>Keeps a column whose header or values look like a rule from passing as a note.</summary>
internal static class RuleColumns
{
    private const Look Times = Look.Number | Look.Minutes | Look.Clock | Look.VagueClock | Look.DateAndClock;

    public static void Refuse(Table table, Columns columns, ReadOptions options, List<string> warnings)
    {
        var rules = Array.ConvertAll(columns.Extras, column => RuleOf(table, columns, column, options));
        if (Array.Find(rules, rule => rule is not null) is { } first)
        {
            throw columns.Unsupported([.. columns.Extras.Where((_, index) => rules[index] == first)], first);
        }

        foreach (var column in columns.Extras)
        {
            if (Doubt(table, columns, column) is { } doubt)
            {
                warnings.Add(
                    $"{table.Grid.File.Name}: {columns.Quoted(column)} {doubt}, but it is only a note, "
                    + $"and the plan takes no account of it. If that is meant, add {columns.OptionFor(column, Role.Note)}.");
            }
        }
    }

    /// <summary>Whether a time at each stop would change the plan. It counts only toward the length of a route.</summary>
    public static bool NeedsServiceTime(ReadOptions options) => options is { MaxRouteLength: not null, ServiceTime: null };

    /// <summary>The rule that a column states, as a plural noun.</summary>
    private static string? RuleOf(Table table, Columns columns, int column, ReadOptions options)
    {
        var claim = columns[column];
        if (claim.Certainty == Certainty.Assigned)
        {
            return null;
        }

        // 00:20 is how long the service takes, and 08:00-12:00 is when.
        if (claim.Role == Role.Service)
        {
            return columns.ValuesOf(column) is var times && times.Mostly(Look.Clock) && times.Example!.AsSpan().ContainsAny('-', '–')
                ? Unsupported.Noun(Role.Window)
                : null;
        }

        if (claim.Role >= Role.Window && (claim.Certainty == Certainty.Firm
            ? table.Rows.Exists(row => row[column] is not ("" or "0" or "[]" or "false"))
            : BearsOut(table, columns, column)))
        {
            return Unsupported.Noun(claim.Role);
        }

        return IsRecord(table, column) ? null
            : columns.ValuesOf(column).Mostly(Look.Clock) ? Unsupported.Noun(Role.Window)
            : NeedsServiceTime(options) && HasMinutes(table, columns, column) ? "times in a column that is not known as the service time"
            : null;
    }

    private static bool BearsOut(Table table, Columns columns, int column)
    {
        var values = columns.ValuesOf(column);

        // The depot's row has no load, and is often left blank.
        var cells = table.Rows.Where(row => columns.Demand is not { } demand || !ColumnValues.IsNothing(row[demand]))
            .Select(row => ColumnValues.IsBlank(row[column]) ? "" : row[column])
            .Distinct(StringComparer.OrdinalIgnoreCase).Take(100).ToList();
        return columns[column].Role switch
        {
            Role.Window => values.Mostly(Times) && !cells.TrueForAll(cell => cell is "" or "0" or "1") && !IsRecord(table, column),
            Role.Pickup => cells.Exists(cell => CellWords.Yes.Names(cell) || (values.Mostly(Look.Number) && !ColumnValues.IsNothing(cell))),
            Role.RouteEnd => table.Rows.Exists(row => !ColumnValues.IsBlank(row[column]) && !CellWords.No.Names(row[column])),
            Role.Depots => cells.Count(cell => cell.Length > 0) > 1,

            // What holds for all stops alike asks for no choice between them.
            _ => cells.Select(cell => CellWords.No.Names(cell) ? "" : cell).Distinct().Count() > 1,
        };
    }

    /// <summary>Why a column that may well be a note could be a rule.</summary>
    private static string? Doubt(Table table, Columns columns, int column)
    {
        if (columns[column] is { Certainty: Certainty.Assigned } or { Role: Role.Service })
        {
            return null;
        }

        var values = columns.ValuesOf(column);
        return values.Any(Look.Clock) || (values.Mostly(Look.VagueClock | Look.DateAndClock) && !IsRecord(table, column))
            ? $"seems to hold times of day, such as {UserText.Quote(values.Example!)}"
            : HasMinutes(table, columns, column) && !IsRecord(table, column) ? "seems to hold minutes" : null;
    }

    private static bool HasMinutes(Table table, Columns columns, int column) =>
        columns.ValuesOf(column).Mostly(Look.Minutes)
        || (columns.ValuesOf(column).Mostly(Look.Number) && new Phrase(table.Header[column]) is var header
            && (header.Remark.Exists(HeaderWords.Minutes.Has) || (header.Words is [.., var last] && HeaderWords.Minutes.Has(last))));

    private static bool IsRecord(Table table, int column) =>
        new Phrase(table.Header[column]) is var header && HeaderWords.Records.IsIn(header)
        && !header.Words.Exists(word => word is "by" or "due" or "deadline" or "before" or "latest" or "window");
}
