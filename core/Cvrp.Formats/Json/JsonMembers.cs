using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Where the members of a JSON file's root object are. A matrix is too large to hold as a document.</summary>
internal sealed class JsonMembers
{
    private readonly Dictionary<string, (string Name, Range Value)> members = [];

    public JsonMembers(SourceText source)
    {
        Source = source;
        var reader = JsonText.ReaderOf(source.Span);
        reader.Read();
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw source.File.Fault("the JSON must be an object, such as {\"capacity\": …, \"depot\": {…}, \"stops\": […]}");
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            var (start, isNull) = ((int)reader.TokenStartIndex, reader.TokenType == JsonTokenType.Null);
            reader.Skip();
            if (members.Count == InputLimits.Columns
                || (!isNull && !members.TryAdd(ColumnNames.KeyOf(name), (name, start..(int)reader.BytesConsumed))))
            {
                var cause = members.Count == InputLimits.Columns
                    ? $"is past the limit of {InputLimits.Columns} members"
                    : "appears twice";
                throw source.File.Fault(source.LineAt(start), $"{UserText.Quote(name)} {cause}");
            }
        }

        // This fails on anything after the object.
        reader.Read();
    }

    public SourceText Source { get; }

    /// <summary>The members that have not been taken.</summary>
    public IEnumerable<(string Name, Range Value)> Rest => members.Values;

    /// <summary>The first of these members that is there and not null. Case, hyphens and underscores do not matter.</summary>
    public Range? Take(params string[] names) =>
        names.Select(name => members.Remove(ColumnNames.KeyOf(name), out var member) ? member.Value : (Range?)null)
            .FirstOrDefault(value => value is not null);

    /// <summary>A reader that stands on the first token of a value.</summary>
    public Utf8JsonReader ReaderAt(Range value)
    {
        var reader = JsonText.ReaderOf(Source.Span[value]);
        reader.Read();
        return reader;
    }

    public InputException Fault(Range value, string cause) => Source.File.Fault(Source.LineAt(value.Start.Value), cause);
}
