namespace Cvrp.Formats;

/// <summary>A column with its role, as the option columns spells it, and its first cells.</summary>
internal sealed record ColumnPreview(string Header, string Role, IReadOnlyList<string> Values);

/// <summary>The top of a table of stops, for a user who checks how it was read. It is empty for a file that is no table.</summary>
/// <param name="Sheets">A workbook's visible sheets.</param>
/// <param name="Sheet">The one that the columns are from.</param>
/// <param name="Columns">In the file's order.</param>
internal sealed record TablePreview(IReadOnlyList<string> Sheets, string? Sheet, IReadOnlyList<ColumnPreview> Columns)
{
    private const int Rows = 5;

    /// <summary>What the option columns can assign.</summary>
    public static IReadOnlyList<string> Roles { get; } = HeaderClaims.AssignableRoles.Split([", ", " or "], StringSplitOptions.None);

    /// <summary>As much as can be seen, however wrong the file is.</summary>
    /// <param name="file">The stops.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="readAs">What the reader made of them. Where it failed, a column has the role that its header claims.</param>
    public static TablePreview Of(InputFile file, ReadOptions options, IReadOnlyList<Reading> readAs)
    {
        var sheets = Workbook.IsWorkbook(file) ? Tried(() => SheetNames(file)) : [];
        var table = Tried(() => Workbook.IsWorkbook(file) ? InWorkbook(file, options) : InText(file, options));
        var columns = table?.Header.Cells.Select((header, column) => new ColumnPreview(
            header, RoleOf(header, column), [.. table.Rows.Take(Rows).Select(row => row[column])]));
        return new(sheets ?? [], table?.Grid.Name, [.. columns ?? []]);

        string RoleOf(string header, int column)
        {
            var name = header.Length > 0 ? header : $"column {column + 1}";
            var role = readAs.Count > 0
                ? readAs.FirstOrDefault(reading => reading.Source == name && Roles.Contains(reading.Role))?.Role
                : Tried(() => HeaderClaims.NameOf(ClaimOf(header)));
            return role is not null && Roles.Contains(role) ? role : HeaderClaims.NameOf(Role.Note);
        }

        Role ClaimOf(string header) => HeaderClaims.Of(header, options) switch
        {
            { Role: Role.Window, Certainty: not Certainty.Assigned } => HeaderWords.SideOf(new Phrase(header)) ?? Role.Window,
            var claim => claim.Role,
        };
    }

    private static string[] SheetNames(InputFile file)
    {
        using Workbook workbook = new(file);
        return [.. workbook.Sheets(null).Select(sheet => sheet.Name!)];
    }

    private static Table? InWorkbook(InputFile file, ReadOptions options)
    {
        using Workbook workbook = new(file);
        var sheets = workbook.Sheets(options.Sheet).ConvertAll(Top);
        return Tried(() => HeaderSearch.InSheets(sheets, options, [])) ?? Widest(sheets);
    }

    private static Table? InText(InputFile file, ReadOptions options)
    {
        var source = SourceText.Decode(file, options.Encoding, []);
        return JsonText.IsJson(source) || VrplibFile.IsVrplib(source) || SolomonText.Is(source)
            ? null
            : Tried(() => HeaderSearch.InText(source, options))
                ?? Widest(DelimitedText.Separators.Select(separator => Top(DelimitedText.Open(source, separator, isTrial: true))));
    }

    private static Grid Top(Grid grid) =>
        grid with { Rows = [.. grid.Rows.Take(InputLimits.TitleRows + 1 + Rows).Select(row => row.Keep())] };

    // Where no header is known by its words, the likeliest is the first of the widest rows.
    private static Table? Widest(IEnumerable<Grid> grids) => grids
        .Select(grid => grid.Rows.MaxBy(row => row.Width) is { Width: <= InputLimits.Columns } header
            ? new Table(grid, header, [.. grid.Rows.Where(row => row.Position > header.Position)])
            : null)
        .MaxBy(table => table?.Header.Width);

    // The reader reports the fault.
    private static T? Tried<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
