namespace Cvrp.Formats;

/// <summary>The forms in which a plan can be written.</summary>
public enum PlanFormat
{
    /// <summary>The versioned JSON plan, which <see cref="PlanReader"/> reads back whole.</summary>
    Json,

    /// <summary>CVRPLIB's solution format.</summary>
    Sol,

    /// <summary>Driver sheets: one row a visit, with the planner's own columns.</summary>
    Csv,

    /// <summary>The depot, routes and stops as features for a GIS.</summary>
    GeoJson,

    /// <summary>A picture of the routes.</summary>
    Svg,

    /// <summary>An interactive report in one file, which needs no network.</summary>
    Html,

    /// <summary>A workbook with an overview, and a sheet to print for each vehicle.</summary>
    Xlsx,

    /// <summary>The routes for a navigator. It needs latitudes and longitudes.</summary>
    Gpx,
}

/// <summary>Writes a plan for programs, drivers or planners.</summary>
public static class PlanWriter
{
    /// <summary>In the order of <see cref="PlanFormat"/>.</summary>
    private static readonly string[] Extensions = [".json", ".sol", ".csv", ".geojson", ".svg", ".html", ".xlsx", ".gpx"];

    /// <summary>Writes a plan of this instance, and leaves the stream open. Text is UTF-8.</summary>
    /// <exception cref="InputException">The format is GPX, and the places are not on the globe.</exception>
    public static void Write(Stream stream, Plan plan, Instance instance, PlanFormat format) =>
        Write(stream, plan, instance, format, csvSeparator: ',');

    internal static void Write(Stream stream, Plan plan, Instance instance, PlanFormat format, char csvSeparator)
    {
        Action<Stream, Plan, Instance> write = format switch
        {
            PlanFormat.Json => (stream, plan, _) => JsonPlanWriter.Write(stream, plan),
            PlanFormat.Sol => SolFile.Write,
            PlanFormat.Csv => (stream, plan, instance) => DriverSheets.Write(stream, plan, instance, csvSeparator),
            PlanFormat.GeoJson => GeoJsonWriter.Write,
            PlanFormat.Gpx => GpxWriter.Write,
            PlanFormat.Svg => SvgWriter.Write,
            PlanFormat.Html => HtmlReport.Write,

            // Naming the method here would load its library for every format.
            PlanFormat.Xlsx => (stream, plan, instance) => PlanWorkbook.Write(stream, plan, instance),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(stream, plan, instance);
    }

    /// <summary>The format that a file name's extension asks for.</summary>
    internal static PlanFormat FormatOf(string fileName) =>
        Array.IndexOf(Extensions, Path.GetExtension(fileName).ToLowerInvariant()) is >= 0 and var index
            ? (PlanFormat)index
            : throw new InputException($"{UserText.Printable(fileName)}: the name must end in one of {string.Join(", ", Extensions)}.");
}
