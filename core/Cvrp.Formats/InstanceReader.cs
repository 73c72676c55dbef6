namespace Cvrp.Formats;

/// <summary>Reads an instance from CSV, TSV, xlsx, JSON, VRPLIB or Solomon's text. The content decides which, not the name.</summary>
public static class InstanceReader
{
    /// <summary>Reads a file from disk.</summary>
    /// <exception cref="InputException">The file is unreadable or wrong. The message names the place and the cause.</exception>
    public static Instance Read(string path, ReadOptions? options = null) => Read(InputFile.Load(path), options);

    /// <summary>Reads a stream to its end. The name appears in messages and is the instance's default name.</summary>
    /// <exception cref="InputException">The content is wrong. The message names the place and the cause.</exception>
    public static Instance Read(Stream stream, string fileName, ReadOptions? options = null) =>
        Read(InputFile.Load(stream, fileName), options);

    internal static Instance Read(InputFile file, ReadOptions? options = null)
    {
        options ??= new();
        var stated = options with { WantsTimes = false, RoadSource = options.RoadSource is { IsOptional: false } roads ? roads : null };
        if (VroomReader.TryRead(file, stated) is { } vroom)
        {
            return vroom;
        }

        List<string> warnings = [];
        options = options.Fleet is { } fleet ? options with { VehicleTable = VehicleSearch.InFile(fleet, options, warnings) } : options;
        var draft = DraftOf(file, options, warnings);
        draft = draft.Vehicles is null && options.VehicleTable is { } vehicles ? VehicleDraft.AddTo(draft, vehicles, options, warnings)
            : draft;
        return Travel.WithRoads(draft, options, warnings).Complete(options, warnings);
    }

    private static Draft DraftOf(InputFile file, ReadOptions options, List<string> warnings)
    {
        if (Workbook.IsWorkbook(file))
        {
            using Workbook workbook = new(file);
            var fleet = VehicleSearch.SheetIn(workbook, options.Fleet is null ? options : options with { FleetSheet = null });
            options = fleet is null || options.Fleet is not null
                ? options
                : options with { VehicleTable = VehicleSearch.Best([fleet], file, warnings) };
            var sheets = workbook.Sheets(options.Sheet);
            sheets.RemoveAll(sheet => sheets.Count > 1 && sheet.Name == fleet?.Name);
            return StopTable.Read(HeaderSearch.InSheets(sheets, options, warnings), options, warnings);
        }

        if (options is { Fleet: null, FleetSheet: not (null or "none") })
        {
            throw file.Fault("--fleet-sheet names a worksheet, but this is no workbook");
        }

        var source = SourceText.Decode(file, options.Encoding, warnings);
        return JsonText.IsJson(source) ? JsonInstanceReader.Read(source, options, warnings)
            : SolomonText.Is(source) ? SolomonText.Read(source, options)
            : VrplibFile.IsVrplib(source) ? VrplibReader.Read(source, options, warnings)
            : StopTable.Read(HeaderSearch.InText(source, options), options, warnings);
    }
}
