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
        return options.Fleet is { } fleet
            ? throw fleet.Fault("a table of vehicles is not supported")
            : Travel.WithRoads(DraftOf(file, options, warnings), options, warnings).Complete(options, warnings);
    }

    private static Draft DraftOf(InputFile file, ReadOptions options, List<string> warnings)
    {
        if (Workbook.IsWorkbook(file))
        {
            using Workbook workbook = new(file);
            return StopTable.Read(HeaderSearch.InSheets(workbook.Sheets(options.Sheet), options, warnings), options, warnings);
        }

        var source = SourceText.Decode(file, options.Encoding, warnings);
        return JsonText.IsJson(source) ? JsonInstanceReader.Read(source, options, warnings)
            : SolomonText.Is(source) ? SolomonText.Read(source, options)
            : VrplibFile.IsVrplib(source) ? VrplibReader.Read(source, options, warnings)
            : StopTable.Read(HeaderSearch.InText(source, options), options, warnings);
    }
}
