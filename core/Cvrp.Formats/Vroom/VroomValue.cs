using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>A value in VROOM's JSON, with its path for messages. It is as strict about types as VROOM is.</summary>
internal sealed record VroomValue(InputFile File, string Path, JsonElement Json)
{
    public const string WholeNumber = "a whole number from 0 to 4294967295";

    private const int LongestShown = 40;

    /// <summary>A member of this object, or null if it has none of that name.</summary>
    public VroomValue? this[string name] => Json.ValueKind != JsonValueKind.Object ? throw Wrong("an object")
        : Json.TryGetProperty(name, out var member) ? new(File, $"{Path}.{name}", member)
        : null;

    public VroomValue[] Items => Json.ValueKind == JsonValueKind.Array
        ? [.. Json.EnumerateArray().Select((item, index) => new VroomValue(File, $"{Path}[{index}]", item))]
        : throw Wrong("an array");

    public long Whole => Json.ValueKind == JsonValueKind.Number && Json.TryGetUInt32(out var whole) ? whole : throw Wrong(WholeNumber);

    public long[] Wholes => Array.ConvertAll(Items, item => item.Whole);

    public double Number => Json.ValueKind == JsonValueKind.Number && Json.TryGetDouble(out var number) && double.IsFinite(number)
        ? number
        : throw Wrong("a number");

    public string Text => Json.ValueKind == JsonValueKind.String ? Json.GetString()! : throw Wrong("a string");

    /// <summary>The member <c>id</c>, which must be there.</summary>
    public ulong Id => Required("id") is var id && id.Json.ValueKind == JsonValueKind.Number && id.Json.TryGetUInt64(out var number)
        ? number
        : throw id.Wrong("a whole number from 0 on");

    public VroomValue Required(string name) => this[name] ?? throw Fault($"\"{name}\" is missing");

    public InputException Fault(string cause) => File.Fault(Path, cause);

    public InputException Wrong(string expected)
    {
        var shown = string.Join(' ', Json.GetRawText().Split(default(char[]), LongestShown, StringSplitOptions.RemoveEmptyEntries));
        shown = shown.Length > LongestShown ? shown[..LongestShown] + "…" : shown;
        return Fault($"it is {UserText.Printable(shown)}; it must be {expected}");
    }
}
