using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Cvrp.Formats;

/// <summary>Writes the JSON plan by hand, because a serializer's start-up would count toward the time limit.</summary>
internal static class JsonPlanWriter
{
    public const int FormatVersion = 1;

    /// <summary>Keeps accents readable, and escapes what is markup in HTML.</summary>
    public static JavaScriptEncoder Encoder { get; } = JavaScriptEncoder.Create(UnicodeRanges.All);

    public static void Write(Stream stream, Plan plan)
    {
        using (Utf8JsonWriter json = new(stream, new() { Indented = true, NewLine = "\n", Encoder = Encoder }))
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", FormatVersion);
            json.WriteString("name", plan.Name);
            json.WriteNumber("cost", plan.Cost);
            json.WriteNumberOrNull("lowerBound", plan.LowerBound);
            json.WriteNumberOrNull("gap", plan.Gap);
            json.WriteString("boundMethod", plan.BoundMethod);
            json.WriteObjects("routes", plan.Routes, route => WriteRoute(json, route));
            if (plan.Unserved.Count > 0 || plan.Routes is [{ Vehicle: not null }, ..])
            {
                WriteUnserved(json, plan);
            }

            JsonChanges.Write(json, plan.Changes);
            json.WriteStartObject("guarantee");
            json.WriteNumberOrNull("ratio", plan.Guarantee.Ratio);
            json.WriteString("reason", plan.Guarantee.Reason);
            json.WriteEndObject();
            json.WriteObjects("candidates", plan.Candidates, candidate => WriteCandidate(json, candidate));
            WriteHistory(json, plan);
            json.WriteArray("warnings", plan.Warnings, json.WriteStringValue);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        });

    public static void WriteHistory(Utf8JsonWriter json, Plan plan) => json.WriteObjects("history", plan.History, point =>
    {
        json.WriteNumber("seconds", Math.Round(point.Seconds, 3));
        json.WriteNumber("cost", point.Cost);
    });

    public static void WriteUnserved(Utf8JsonWriter json, Plan plan) => json.WriteObjects("unserved", plan.Unserved, left =>
    {
        json.WriteString("stop", left.Stop);
        json.WriteString("reason", left.Reason);
    });

    public static void WriteCandidate(Utf8JsonWriter json, Candidate candidate)
    {
        json.WriteString("algorithm", AlgorithmNames.Of(candidate.Algorithm));
        json.WriteIfSet("delta", candidate.Delta);
        json.WriteIfSet("epsilon", candidate.Epsilon);
        json.WriteNumberOrNull("cost", candidate.Cost);
        json.WriteIfSet("feasible", candidate.Feasible);
        json.WriteIfSet("savings", candidate.Savings);
        json.WriteIfSet("tourCost", candidate.TourCost);
        if (candidate.Guess is { } guess)
        {
            json.WriteArray("guess", guess, json.WriteNumberValue);
        }

        json.WriteIfSet("guesses", candidate.Guesses);
        json.WriteIfSet("tried", candidate.Tried);
        json.WriteIfSet("successful", candidate.Successful);
        json.WriteIfSet("copies", (long?)candidate.Copies);
        json.WriteIfSet("exact", candidate.Exact);
    }

    private static void WriteRoute(Utf8JsonWriter json, Route route)
    {
        json.WriteIfSet("vehicle", route.Vehicle);
        json.WriteArray("stops", route.Stops, json.WriteStringValue);
        json.WriteNumber("load", route.Load);
        json.WriteNumber("cost", route.Cost);
        if (route.Times is { } times)
        {
            WriteTimes(json, route, times);
        }

        if (route.Line is { } line)
        {
            json.WriteString("line", Polyline.Encode(line));
        }
    }

    private static void WriteTimes(Utf8JsonWriter json, Route route, Timetable times)
    {
        json.WriteNumber("departure", times.Departure);
        json.WriteNumber("end", times.End);
        json.WriteObjects("schedule", route.Stops.Zip(times.Stops), call =>
        {
            json.WriteString("stop", call.First);
            json.WriteNumber("arrival", call.Second.Arrival);
            json.WriteNumber("start", call.Second.Start);
            json.WriteNumber("departure", call.Second.Departure);
        });
        json.WriteObjects("breaks", times.Breaks, rest =>
        {
            json.WriteNumber("after", rest.After);
            json.WriteNumber("start", rest.Start);
            json.WriteNumber("end", rest.End);
        });
    }

    private static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        json.WriteIfSet(name, value);
        if (value is null)
        {
            json.WriteNull(name);
        }
    }

    public static void WriteIfSet(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void WriteIfSet<T>(this Utf8JsonWriter json, string name, T? value)
        where T : struct
    {
        switch (value)
        {
            case double number:
                json.WriteNumber(name, number);
                break;
            case long count:
                json.WriteNumber(name, count);
                break;
            case bool flag:
                json.WriteBoolean(name, flag);
                break;
        }
    }
}
