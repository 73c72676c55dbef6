using System.Text.Json;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Pipeline.ServiceBus;

/// <summary>Reads the body of a request. An unknown field is refused, because it may be a rule that the sender relies on.</summary>
internal static class RequestMessage
{
    private const int FormatVersion = 1;

    /// <summary>The id of the job that the body changes. Null if it asks for a job of its own.</summary>
    /// <exception cref="InputException">The body is no JSON object.</exception>
    public static string? AmendedBy(BinaryData body) =>
        Read(body, fields => fields.TryGetValue("amends", out var id) ? ReadText("amends", id) : null);

    /// <exception cref="InputException">The body is not a request of this format version.</exception>
    public static JobRequest Parse(BinaryData body) => Read(body, fields =>
    {
        TakeVersion(fields);
        var request = new JobRequest(TakeFile("instance") ?? throw new InputException("The field instance is missing."))
        {
            Sides = JobFiles.Roles.Select(role => (Role: role, File: TakeFile(role == JobFiles.StartFrom ? "startFrom" : role)))
                .Where(side => side.File is not null).ToDictionary(side => side.Role, side => side.File!),
            Options = TakeOptions(fields),
        };
        RefuseRest(fields.Keys, "formatVersion, instance, matrix, durations, fleet, startFrom and options");
        return request;

        JobInput? TakeFile(string field) => fields.Remove(field, out var file) ? ReadFile(field, file) : null;
    });

    /// <summary>A change has the same body in a message and over HTTP, where the route names the job.</summary>
    /// <exception cref="InputException">The body is not a change of that job.</exception>
    public static ChangeRequest ParseChange(BinaryData body, string jobId) => Read(body, fields =>
    {
        if (fields.ContainsKey("formatVersion"))
        {
            TakeVersion(fields);
        }

        if (fields.Remove("amends", out var named) && ReadText("amends", named) != jobId)
        {
            throw new InputException("The field amends names another job than the route does.");
        }

        var change = new ChangeRequest(jobId, body) { Options = TakeOptions(fields) };
        RefuseRest(fields.Keys.Except(["add", "cancel"]), "add, cancel and options in a change");
        return change;
    });

    private static T Read<T>(BinaryData body, Func<Dictionary<string, JsonElement>, T> read)
    {
        try
        {
            // Only the overload for streams skips a byte-order mark.
            using var document = JsonDocument.Parse(body.ToStream(), new() { AllowDuplicateProperties = false });
            return read(FieldsOf(document.RootElement, "The body"));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"The body is not JSON in UTF-8: {UserText.Printable(error.Message)}", error);
        }
    }

    private static void TakeVersion(Dictionary<string, JsonElement> fields)
    {
        if (!fields.Remove("formatVersion", out var version) || version.GetRawText() != $"{FormatVersion}")
        {
            throw new InputException($"The field formatVersion must be {FormatVersion}, the version that this service reads.");
        }
    }

    private static Dictionary<string, string> TakeOptions(Dictionary<string, JsonElement> fields) =>
        fields.Remove("options", out var options)
            ? FieldsOf(options, "The field options").ToDictionary(option => option.Key, option => ReadOption(option.Key, option.Value))
            : [];

    private static void RefuseRest(IEnumerable<string> fields, string known)
    {
        if (fields.FirstOrDefault() is { } unknown)
        {
            throw new InputException($"There is no field {UserText.Quote(unknown)}. Use {known}.");
        }
    }

    private static JobInput ReadFile(string field, JsonElement file)
    {
        var fields = FieldsOf(file, $"The field {field}");
        var isNamed = fields.Remove("name", out var givenName);
        var name = isNamed ? ReadText($"{field}.name", givenName) : field;
        return fields.ToList() switch
        {
            [("blob", var path)] when !isNamed => JobInput.FromBlob(ReadText($"{field}.blob", path)),
            [("text", var text)] => JobInput.FromContent(name, new(ReadText($"{field}.text", text))),
            [("base64", var bytes)] => JobInput.FromContent(name, new(ReadBytes($"{field}.base64", bytes))),
            [("json", var json)] => JobInput.FromContent(name, new(json.GetRawText())),
            _ => throw new InputException(
                $"The field {field} must hold either blob, or one of text, base64 and json with an optional name."),
        };
    }

    private static string ReadOption(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => throw new InputException($"The option {UserText.Quote(name)} must be a string, a number, true or false."),
    };

    private static string ReadText(string field, JsonElement value) =>
        value.ValueKind == JsonValueKind.String
            ? value.GetString()!
            : throw new InputException($"The field {field} must be a string.");

    private static byte[] ReadBytes(string field, JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.TryGetBytesFromBase64(out var bytes)
            ? bytes
            : throw new InputException($"The field {field} must be a string in Base64.");

    // Serialisers write null for what is not set, so null counts as absent.
    private static Dictionary<string, JsonElement> FieldsOf(JsonElement value, string what) => value.ValueKind == JsonValueKind.Object
        ? value.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null).ToDictionary(f => f.Name, f => f.Value)
        : throw new InputException($"{what} must be a JSON object.");
}
