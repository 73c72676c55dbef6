using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Cvrp.Formats;

/// <summary>What the JSON readers share: how tolerant they are, and how they report broken syntax.</summary>
internal static class JsonText
{
    public static bool IsJson(SourceText source) =>
        source.Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..] or [(byte)'/', (byte)'/' or (byte)'*', ..]
        || (source.Span.TrimStart(" \t\r\n"u8) is [(byte)'[', .. var rest]
            && (source.File.Extension == ".json" || rest.TrimStart(" \t\r\n"u8) is [(byte)'[' or (byte)'{', ..]));

    public static Utf8JsonReader ReaderOf(ReadOnlySpan<byte> json) => new(
        json,
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = InputLimits.JsonDepth });

    /// <summary>The current value as text: a string's content, nothing for null, and any other value as it is written.</summary>
    public static string TextOf(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        if (reader.TokenType is JsonTokenType.String or JsonTokenType.Null)
        {
            return Row.Trim(reader.GetString() ?? "");
        }

        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Encoding.UTF8.GetString(json[start..(int)reader.BytesConsumed]);
    }

    /// <summary>The entries of a cell that holds a JSON array. Null for any other.</summary>
    public static List<JsonElement>? ListIn(string cell)
    {
        if (cell is not ['[', .., ']'])
        {
            return null;
        }

        try
        {
            var reader = ReaderOf(Encoding.UTF8.GetBytes(cell));
            List<JsonElement> items = [.. JsonElement.ParseValue(ref reader).Items()];
            return reader.Read() || (cell.Contains("\\u", StringComparison.Ordinal) && items.Exists(item => item.ToString() is null))
                ? null
                : items;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Runs a reader, and turns System.Text.Json's complaints into input errors.</summary>
    public static T Guarded<T>(SourceText source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JsonException error)
        {
            var cause = UserText.Printable(error.Message.Split(" LineNumber:")[0].TrimEnd('.'));
            var hint = Utf8.IsValid(source.File.Content.Span) ? "" : ". The file is not UTF-8, so it may need --encoding";
            throw source.File.Fault(
                $"line {error.LineNumber + 1}", $"the JSON is not valid: {cause[..Math.Min(cause.Length, 200)]}{hint}");
        }
        catch (InvalidOperationException error) when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            // An escape such as \ud800 passes the parser, and fails only when the string is read.
            throw source.File.Fault($"the JSON is not valid: {UserText.Printable(error.Message.TrimEnd('.'))}");
        }
    }
}
