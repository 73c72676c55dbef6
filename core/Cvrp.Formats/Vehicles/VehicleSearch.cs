namespace Cvrp.Formats;

/// <summary>Finds the table of vehicles: in a file of its own, or on a sheet beside the stops.</summary>
internal static class VehicleSearch
{
    public static VehicleColumns InFile(InputFile file, ReadOptions options, List<string> warnings)
    {
        if (Workbook.IsWorkbook(file))
        {
            using Workbook workbook = new(file);
            var sheets = workbook.Sheets(IsOff(options) ? null : options.FleetSheet);
            sheets = sheets.FindAll(sheet => !HeaderSearch.HoldsStops(sheet)) is { Count: > 0 } others ? others : sheets;
            return Best(sheets.FindAll(IsNamedSo) is { Count: > 0 } named ? named : sheets, file, warnings);
        }

        var source = SourceText.Decode(file, options.Encoding, warnings);
        if (JsonText.IsJson(source))
        {
            return JsonText.Guarded(source, () => new JsonMembers(source) is var root && (root.Array ?? root.Find("vehicles")) is { } list
                ? InJson(root, list, new(), warnings)
                : throw file.Fault("there is no \"vehicles\" array"));
        }

        var separator = DelimitedText.Separators.MaxBy(separator => HeaderOf(DelimitedText.Open(source, separator, isTrial: true)).Roles);
        return Best([DelimitedText.Open(source, separator)], file, warnings);
    }

    /// <summary>Null if the workbook has no such sheet.</summary>
    public static Grid? SheetIn(Workbook workbook, ReadOptions options) =>
        IsOff(options) ? null
        : options.FleetSheet is { } name ? workbook.Sheets(name)[0]
        : workbook.Sheets(null) is { Count: > 1 } sheets
            ? sheets.Find(sheet => IsNamedSo(sheet) && sheet.Rows.Any() && !HeaderSearch.HoldsStops(sheet)
                && !sheet.Name!.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase))
        : null;

    public static VehicleColumns InJson(JsonMembers root, Range list, JsonRules rules, List<string> warnings)
    {
        JsonTable vehicles = new(root, "a vehicle must be an object, such as {\"id\": \"van\", \"count\": 2, \"capacity\": 900}");
        vehicles.AddAll(list, "vehicles");
        return new(vehicles.ToTable(rules), warnings);
    }

    public static VehicleColumns Best(List<Grid> grids, InputFile file, List<string> warnings)
    {
        var (grid, (header, roles)) = grids.Select(grid => (grid, Header: HeaderOf(grid))).MaxBy(found => found.Header.Roles);
        if (roles == 0)
        {
            var sheet = grid.Name is null ? "" : $" on the sheet {UserText.Quote(grid.Name)}, which --fleet-sheet none passes over";
            throw file.Fault($"no header was found{sheet}. A table of vehicles needs columns such as vehicle, count and capacity");
        }

        return new(HeaderSearch.Below(grid, header!), warnings);
    }

    private static bool IsOff(ReadOptions options) => "none".Equals(options.FleetSheet, StringComparison.OrdinalIgnoreCase);

    private static bool IsNamedSo(Grid sheet) => CellWords.FleetSheet.Names(sheet.Name ?? "");

    private static (Row? Row, int Roles) HeaderOf(Grid grid)
    {
        (Row? Row, int Roles) best = default;
        foreach (var row in grid.Rows.Take(InputLimits.TitleRows + 1))
        {
            List<string> cells = [.. row.Cells.Take(InputLimits.Columns).Where(cell => cell.Length <= HeaderSearch.LongestHeader)];
            var roles = cells.Exists(cell => cell is [>= '0' and <= '9', ..])
                ? 0
                : cells.Count(cell => VehicleWords.RoleOf(cell, []) != VehicleRole.Unknown);
            best = roles > best.Roles ? (row.Keep(), roles) : best;
        }

        return best;
    }
}
