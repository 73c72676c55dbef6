using Cvrp.Formats;
using Cvrp.Pipeline.Jobs;
using Microsoft.AspNetCore.Http;

namespace Cvrp.Http;

/// <summary>A job's plan in one of the other formats of <c>--out</c>, written when it is asked for.</summary>
internal sealed record PlanDownload(string Extension, char CsvSeparator)
{
    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        ["xlsx"] = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ["csv"] = "text/csv; charset=utf-8",
        ["geojson"] = "application/geo+json",
        ["gpx"] = "application/gpx+xml",
        ["svg"] = "image/svg+xml",
        ["html"] = "text/html; charset=utf-8",
        ["sol"] = "text/plain; charset=utf-8",
    };

    /// <summary>Null for the JSON plan.</summary>
    /// <exception cref="InputException">There is no such format or separator.</exception>
    public static PlanDownload? Of(IQueryCollection query)
    {
        var format = query["format"].ToString().ToLowerInvariant();
        var separator = query.TryGetValue("csv-separator", out var text)
            ? new OptionValue("The option csv-separator", $"{text}").Separator()
            : ',';
        return format is "" or "json" ? null
            : MediaTypes.ContainsKey(format) ? new(format, separator)
            : throw new InputException($"The format is {UserText.Quote(format)}; it must be {string.Join(", ", MediaTypes.Keys)} or json.");
    }

    public IResult Of(JobRecord job, BinaryData json, Instance instance)
    {
        var name = $"{Path.GetFileNameWithoutExtension(UserText.Printable(job.Name))}-plan.{Extension}";
        using var stream = new MemoryStream();
        PlanWriter.Write(stream, PlanReader.Read(json.ToStream(), job.Plan!), instance, PlanWriter.FormatOf(name), CsvSeparator);
        return Results.Bytes(stream.ToArray(), MediaTypes[Extension], name);
    }
}
