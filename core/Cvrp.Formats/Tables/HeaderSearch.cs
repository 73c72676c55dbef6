namespace Cvrp.Formats;

/// <summary>A header and the rows below it.</summary>
internal sealed record Table(Grid Grid, Row Header, List<Row> Rows)
{
    /// <summary>So many of the first rows are depots that the file sets apart.</summary>
    public int Depots { get; init; }

    /// <summary>Not null if the rows were JSON objects, in which a number is just what it says.</summary>
    public JsonRules? Json { get; init; }

    /// <summary>The first row, if it holds nothing but the columns' units.</summary>
    public Row? Units { get; init; }

    /// <summary>The header with the unit below it.</summary>
    public string Label(int column) => Units?[column] is { Length: > 0 } unit ? $"{Header[column]} ({unit})" : Header[column];

    /// <summary>In the column of a rule, an empty cell is no limit, which a failed formula does not mean.</summary>
    public void RefuseFailedFormulas(Func<int, bool> isRule)
    {
        Faults faults = new(Grid);
        foreach (var row in Rows.OfType<StoredRow>().Where(row => row.Failed.Length > 0))
        {
            foreach (var column in row.Failed.Where(column => column < Header.Count && isRule(column)))
            {
                faults.Add(row.Position, $"the formula under {UserText.Quote(Header[column])} gives an error");
            }
        }

        faults.ThrowIfAny();
    }

    /// <summary>Refuses the row with this index if it takes the table past a limit.</summary>
    public static void RequireRoom(Grid grid, int position, int index, int columns)
    {
        var cause = columns > InputLimits.Columns ? $"there are more columns than the limit of {InputLimits.Columns}"
            : index > Limits.Stops ? $"there are more stops than the limit of {Limits.Stops}"
            : (long)index * columns > InputLimits.Cells ? $"there are more cells than the limit of {InputLimits.Cells}"
            : null;
        if (cause is not null)
        {
            throw grid.Fault(position, cause);
        }
    }
}

/// <summary>Finds the table of stops: the separator or the sheet, and the header below any title.</summary>
internal static class HeaderSearch
{
    public const int LongestHeader = 200;

    public static Table InText(SourceText source, ReadOptions options)
    {
        var (separator, found) = DelimitedText.Separators
            .Select(separator => (separator, Found: Search(DelimitedText.Open(source, separator, isTrial: true), options)))
            .MaxBy(trial => trial.Found.Score);
        var mayBeTooLarge = source.Span.Length > InputLimits.Cells || source.Span.Count((byte)'\n') > Limits.Stops;
        return Below(found with { Grid = DelimitedText.Open(source, separator) }, mayBeTooLarge);
    }

    public static Table InSheets(List<Grid> sheets, ReadOptions options, List<string> warnings)
    {
        var found = sheets.ConvertAll(sheet => Search(sheet, options));
        found = found.Exists(sheet => sheet.IsFirm) ? found.FindAll(sheet => sheet.IsFirm) : found;
        if (found.FindAll(sheet => sheet.IsComplete) is { Count: > 1 } rivals)
        {
            var names = string.Join(", ", rivals.Select(sheet => UserText.Quote(sheet.Grid.Name!)));
            throw sheets[0].File.Fault($"the sheets {names} all hold stops; choose one with --sheet");
        }

        var best = found.MaxBy(sheet => sheet.Score)!;
        if (options is { VehicleTable: null, FleetSheet: null }
            && sheets.Find(sheet =>
                sheet != best.Grid && CellWords.FleetSheet.IsIn(new(sheet.Name ?? "")) && sheet.Rows.Any()) is { } fleet)
        {
            warnings.Add($"{fleet.File.Name}: the sheet {UserText.Quote(fleet.Name!)} has no effect. If it holds the vehicles, name it "
                + "with --fleet-sheet.");
        }

        return Below(best, mayBeTooLarge: false);
    }

    public static bool HoldsStops(Grid sheet) => Search(sheet, new()).IsComplete;

    private static Found Search(Grid grid, ReadOptions options)
    {
        Found best = new(grid, null, 0, false, false);
        foreach (var row in grid.Rows.Take(InputLimits.TitleRows + 1))
        {
            if (Weigh(grid, row, options) is var found && found.Score > best.Score)
            {
                best = found with { Header = row.Keep() };
            }

            if (best is { IsComplete: true, Roles: > 2 })
            {
                break;
            }
        }

        return best;
    }

    private static Found Weigh(Grid grid, Row row, ReadOptions options)
    {
        // A title, a row of data and a line that the wrong separator has left whole may all have a header's word somewhere in them.
        List<string> cells = [.. row.Cells.Take(InputLimits.Columns)];
        var mayBeLoose = cells.Count > 1 && !cells.Exists(cell => cell is [>= '0' and <= '9', ..]);
        var (roles, firmRoles) = (0, 0);
        foreach (var cell in cells)
        {
            var (role, certainty, _) = cell.Length <= LongestHeader ? HeaderClaims.Of(cell, options) : Claim.None;
            var bit = role is Role.Note or >= Role.Window ? 0 : Bit(role == Role.OtherMeasure ? Role.Demand : role);
            firmRoles |= certainty == Certainty.Loose ? 0 : bit;
            roles |= certainty == Certainty.Loose && !mayBeLoose ? 0 : bit;
        }

        return new(grid, row, int.PopCount(roles), IsComplete(roles), IsComplete(firmRoles));

        bool IsComplete(int found) => (found & Bit(Role.Demand)) != 0 && (options.HasRoads
            || (found & (Bit(Role.X) | Bit(Role.Lat) | Bit(Role.LatLon) | Bit(Role.LonLat) | Bit(Role.XY) | Bit(Role.Place))) != 0);

        static int Bit(Role role) => 1 << (int)role;
    }

    private static Table Below(Found found, bool mayBeTooLarge)
    {
        // One known word alone is more likely the depot's row than a header.
        var header = found.Score > 1 ? found.Header! : throw found.Grid.File.Fault(
            "no header was found. A table of stops needs columns such as id, demand, and x and y or lat and lon; "
            + "--columns 'Header=role,…' names others");
        return Below(found.Grid, header, mayBeTooLarge);
    }

    public static Table Below(Grid grid, Row header, bool mayBeTooLarge = false)
    {
        var columns = header.Width;
        var below = grid.Rows.SkipWhile(row => row.Position <= header.Position).Select((row, index) =>
        {
            columns = Math.Max(columns, row.Width);
            Table.RequireRoom(grid, row.Position, index, columns);
            return row;
        });

        // Counting first keeps no row, so a table past the limits is refused before it fills the memory.
        List<Row> rows = new(mayBeTooLarge ? below.Count() : 0);
        rows.AddRange(below.Select(row => row.Keep()));

        // In a worksheet, a remark beside the table is harmless. In text, a surplus cell means that a separator has slipped in.
        var width = grid.Name is null ? header.Width : columns;
        return new(grid, new StoredRow(header.Position, [.. Enumerable.Range(0, width).Select(column => header[column])]), rows)
        {
            Units = rows is [var first, _, ..] && AreUnits(first) ? first : null,
        };
    }

    private static bool AreUnits(Row row) =>
        row.Cells.Select(cell => new Phrase(cell).Words).Where(words => words.Count > 0).ToList() is var cells
        && !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..]) && 2 * cells.Count(words => words.TrueForAll(IsUnit)) > cells.Count;

    private static bool IsUnit(string word) => HeaderWords.LoadUnits.Has(word) || HeaderWords.OtherMeasures.Has(word)
        || HeaderWords.Units.Contains(word) || (TimeSpelling.UnitOf(word) ?? LegUnit.KilometresIn(word)) is not null || word == "hh";

    private sealed record Found(Grid Grid, Row? Header, int Roles, bool IsComplete, bool IsFirm)
    {
        public int Score => Roles + (IsComplete ? 100 : 0);
    }
}
