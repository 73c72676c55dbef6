using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The member of the JSON plan that says what has changed since the plan that it started from.</summary>
internal static class JsonChanges
{
    private const string Name = "changes";

    public static void Write(Utf8JsonWriter json, IReadOnlyList<VehicleChange>? changes)
    {
        if (changes is null)
        {
            return;
        }

        json.WriteObjects(Name, changes, change =>
        {
            json.WriteString("vehicle", change.Vehicle);
            json.WriteArray("added", change.Added, json.WriteStringValue);
            json.WriteArray("cancelled", change.Cancelled, json.WriteStringValue);
            json.WriteObjects("movedIn", change.MovedIn, move => WriteMove(move.Stop, "from", move.From));
            json.WriteObjects("movedOut", change.MovedOut, move => WriteMove(move.Stop, "to", move.To));
            json.WriteBoolean("reordered", change.Reordered);
        });

        void WriteMove(string stop, string way, string? vehicle)
        {
            json.WriteString("stop", stop);
            json.WriteString(way, vehicle);
        }
    }

    /// <param name="plan">The whole plan.</param>
    /// <param name="file">Its file, for a message.</param>
    public static VehicleChange[]? Read(JsonElement plan, InputFile file)
    {
        try
        {
            return !plan.TryGetProperty(Name, out _) ? null : Items(plan, Name, change => new VehicleChange(
                TextOf(change, "vehicle"),
                Items(change, "added", stop => stop.ToString()),
                Items(change, "cancelled", stop => stop.ToString()),
                Items(change, "movedIn", move => new MovedIn(TextOf(move, "stop"), TextOf(move, "from"))),
                Items(change, "movedOut", move => new MovedOut(TextOf(move, "stop"), move.GetProperty("to").GetString())),
                change.GetProperty("reordered").GetBoolean()));
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException)
        {
            throw file.Fault($"{Name} is not a list of what has changed for each vehicle");
        }

        static string TextOf(JsonElement parent, string name) => parent.GetProperty(name).ToString();

        static T[] Items<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
            [.. parent.GetProperty(name).EnumerateArray().Select(read)];
    }
}
