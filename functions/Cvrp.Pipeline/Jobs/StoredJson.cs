using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cvrp.Pipeline.Jobs;

/// <summary>The JSON of the pipeline's own blobs.</summary>
internal static class StoredJson
{
    /// <summary>For blobs that only the pipeline reads.</summary>
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>For job records.</summary>
    public static JsonSerializerOptions Readable { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    /// <summary>For error documents, which planners read. Their text is printable, and keeps its quotes and accents.</summary>
    public static JsonSerializerOptions Plain { get; } = new(Readable) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
}
