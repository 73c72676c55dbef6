using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>A member's name, and where its value is in the file.</summary>
internal sealed record JsonMember(string Name, Range Value);

/// <summary>Where the members of a JSON object are in its file. A matrix is too large to hold as a document.</summary>
internal sealed class JsonMembers
{
    private readonly Dictionary<string, JsonMember> members = [];
    private readonly List<JsonMember> all;

    /// <summary>The members of the root, which has none if it is an <see cref="Array"/>.</summary>
    public JsonMembers(SourceText source)
        : this(source, 0..source.Span.Length)
    {
    }

    private JsonMembers(SourceText source, Range value)
    {
        Source = source;
        var offset = value.Start.Value;
        var reader = ReaderAt(value);
        if (reader.TokenType == JsonTokenType.StartArray)
        {
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            Array = start..(int)reader.BytesConsumed;
        }
        else if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw source.File.Fault("the JSON must be an object, such as {\"capacity\": …, \"depot\": {…}, \"stops\": […]}, or an array");
        }

        while (Array is null && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            var (start, isNull) = (offset + (int)reader.TokenStartIndex, reader.TokenType == JsonTokenType.Null);
            reader.Skip();
            if (members.Count == InputLimits.Columns
                || (!isNull && !members.TryAdd(new Phrase(name).Key, new(name, start..(offset + (int)reader.BytesConsumed)))))
            {
                var cause = members.Count == InputLimits.Columns ? $"is past the limit of {InputLimits.Columns} members" : "appears twice";
                throw source.File.Fault(source.LineAt(start), $"{UserText.Quote(name)} {cause}");
            }
        }

        // This fails on anything after the value.
        reader.Read();
        all = [.. members.Values];
    }

    public SourceText Source { get; }

    /// <summary>The root, if it is an array.</summary>
    public Range? Array { get; }

    /// <summary>The members that have not been taken.</summary>
    public IEnumerable<JsonMember> Rest => members.Values;

    /// <summary>The member, if it is there and not null. Case, hyphens and underscores do not matter.</summary>
    public Range? Find(string name) => members.TryGetValue(new Phrase(name).Key, out var member) ? member.Value : null;

    /// <summary>The first of these members that <see cref="Find"/> finds.</summary>
    public Range? Take(params string[] names)
    {
        foreach (var name in names)
        {
            if (members.Remove(new Phrase(name).Key, out var member))
            {
                return member.Value;
            }
        }

        return null;
    }

    /// <summary>How the file spells the member with this value.</summary>
    public string NameOf(Range value) => UserText.Printable(all.Find(member => member.Value.Equals(value))!.Name);

    /// <summary>The members of a value that is an object.</summary>
    public JsonMembers Within(Range value) => new(Source, value);

    /// <summary>A reader that stands on the first token of a value.</summary>
    public Utf8JsonReader ReaderAt(Range value)
    {
        var reader = JsonText.ReaderOf(Source.Span[value]);
        reader.Read();
        return reader;
    }

    public JsonTokenType TypeAt(Range value) => ReaderAt(value).TokenType;

    public string TextAt(Range value)
    {
        var reader = ReaderAt(value);
        return JsonText.TextOf(ref reader, Source.Span[value]);
    }

    public JsonElement ElementAt(Range value)
    {
        var reader = ReaderAt(value);
        return JsonElement.ParseValue(ref reader);
    }

    /// <summary>Refuses the members that are left if one states a rule, and otherwise says that they have no effect.</summary>
    public void RefuseOrMentionTheRest(List<string> warnings)
    {
        foreach (var (name, value) in Rest)
        {
            if (Unsupported.Named(name) is { } rule)
            {
                throw Fault(
                    value, $"{rule} are not supported ({UserText.Quote(name)}) in this form; give them on the stops or the vehicles");
            }
        }

        if (members.Count > 0)
        {
            var unknown = Rest.Select(member => UserText.Quote(member.Name)).Take(10);
            warnings.Add($"{Source.File.Name}: these members are unknown and have no effect: {string.Join(", ", unknown)}.");
        }
    }

    /// <summary>A member's value, to be read like an option's.</summary>
    public OptionValue ValueAt(Range value, string name) =>
        new($"{Source.File.Name}, {Source.LineAt(value.Start.Value)}: \"{name}\"", TextAt(value));

    public InputException Fault(Range value, string cause) => Source.File.Fault(Source.LineAt(value.Start.Value), cause);
}
