using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>A route in the solver's numbers. As a struct, it would have every collection of it compiled at each start.</summary>
/// <param name="Kind">The index of its <see cref="Rules.Kind"/>; 0 in a plain problem.</param>
/// <param name="Nodes">Its clients and reloads, without its ends.</param>
[JsonConverter(typeof(DutyConverter))]
internal sealed record Duty(int Kind, int[] Nodes);

/// <summary>An array of nodes, led by the negated kind unless that is 0. So a plain route is stored as it always was.</summary>
internal sealed class DutyConverter : JsonConverter<Duty>
{
    public override Duty Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        List<int> numbers = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            numbers.Add(reader.GetInt32());
        }

        return numbers is [< 0, ..] ? new(-numbers[0], [.. numbers[1..]]) : new(0, [.. numbers]);
    }

    public override void Write(Utf8JsonWriter writer, Duty value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var number in value.Kind > 0 ? value.Nodes.Prepend(-value.Kind) : value.Nodes)
        {
            writer.WriteNumberValue(number);
        }

        writer.WriteEndArray();
    }
}
