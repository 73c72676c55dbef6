using System.Globalization;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Walks JSON of a foreign shape. What is not there, or is of another kind, gives nothing instead of an exception.</summary>
internal static class JsonElements
{
    /// <summary>Letter case, hyphens and underscores do not matter.</summary>
    public static JsonElement Member(this JsonElement element, string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            return default;
        }

        if (element.TryGetProperty(name, out var exact))
        {
            return exact;
        }

        var key = new Phrase(name).Key;
        return element.EnumerateObject().Where(member => new Phrase(member.Name).Key == key)
            .Select(member => member.Value).FirstOrDefault();
    }

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A finite number, also from a string that may end in a unit's letter.</summary>
    public static double? Number(this JsonElement element, char unit = ' ') =>
        element.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(element.ToString().TrimEnd(unit), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;
}
