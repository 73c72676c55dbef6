using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>What the root of a JSON instance says for all its stops and vehicles.</summary>
internal sealed record JsonRules
{
    public decimal[]? Capacities { get; init; }

    public double? Speed { get; init; }

    /// <inheritdoc cref="Draft.TimeUnit"/>
    public double? TimeUnit { get; init; }

    public bool HasDurations { get; init; }

    /// <inheritdoc cref="Draft.IsVerbatim"/>
    public bool IsVerbatim { get; init; }
}

/// <summary>Makes a table of JSON objects, with a column for each name. A list stays in its cell as it is written.</summary>
/// <param name="members">The object that holds them.</param>
/// <param name="ifNoObject">The cause to give for an entry of another kind.</param>
internal sealed class JsonTable(JsonMembers members, string ifNoObject)
{
    private readonly Dictionary<string, int> columnByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Row> rows = [];

    /// <summary>Each row's offset in the file. A row's position is its index here.</summary>
    private readonly List<int> offsets = [];
    private readonly List<(int FirstRow, string Name, bool IsArray)> parts = [];

    public int Count => rows.Count;

    private Grid Grid => field ??= new(members.Source.File, PlaceOf, []);

    public Table ToTable(JsonRules rules) =>
        new(Grid, new StoredRow(-1, [.. columnByName.OrderBy(column => column.Value).Select(column => column.Key)]), rows) { Json = rules };

    public void Add(Range value, string name)
    {
        parts.Add((rows.Count, name, false));
        var reader = members.ReaderAt(value);
        AddRow(ref reader, value);
    }

    public void AddAll(Range value, string name)
    {
        var reader = members.ReaderAt(value);
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw members.Fault(value, $"\"{name}\" must be an array");
        }

        var counter = reader;
        for (var count = 0; counter.Read() && counter.TokenType != JsonTokenType.EndArray; count++, counter.Skip())
        {
            if (count > Limits.Stops)
            {
                throw members.Fault(value, $"there are more {name} than the limit of {Limits.Stops}");
            }
        }

        parts.Add((rows.Count, name, true));
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            AddRow(ref reader, value);
        }
    }

    // The line alone is no help in a file that has only one.
    private string PlaceOf(int row) => row < 0 ? parts[^1].Name
        : parts.FindLast(part => part.FirstRow <= row) is var (first, name, isArray) && isArray
            ? $"{members.Source.LineAt(offsets[row])} ({name}[{row - first}])"
            : $"{members.Source.LineAt(offsets[row])} ({name})";

    private void AddRow(ref Utf8JsonReader reader, Range within)
    {
        offsets.Add(within.Start.Value + (int)reader.TokenStartIndex);
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw Grid.File.Fault(PlaceOf(rows.Count), ifNoObject);
        }

        var (cells, isNumber) = (new string?[columnByName.Count], new bool[columnByName.Count]);
        while (columnByName.Count <= InputLimits.Columns && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!.Trim();
            if (columnByName.TryAdd(name, columnByName.Count))
            {
                Array.Resize(ref cells, columnByName.Count);
                Array.Resize(ref isNumber, columnByName.Count);
            }

            var column = columnByName[name];
            reader.Read();
            isNumber[column] = reader.TokenType == JsonTokenType.Number;
            cells[column] = cells[column] is null
                ? JsonText.TextOf(ref reader, members.Source.Span[within])
                : throw Grid.File.Fault(PlaceOf(rows.Count), $"{UserText.Quote(name)} appears twice");
        }

        Table.RequireRoom(Grid, rows.Count, rows.Count, columnByName.Count);
        rows.Add(new StoredRow(rows.Count, cells, isNumber));
    }
}
