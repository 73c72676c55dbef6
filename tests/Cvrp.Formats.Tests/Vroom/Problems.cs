using System.Text.Json;
using System.Text.Json.Nodes;

namespace Cvrp.Formats.Tests.Vroom;

/// <summary>Problems in VROOM's format, and the short ways to change and solve them.</summary>
internal static class Problems
{
    /// <summary>Its windows allow one order only. No vehicle has the skills for job 2.</summary>
    public const string Day = """
        {
          "vehicles": [{
            "id": 4, "description": "van", "start_index": 0, "end_index": 0, "capacity": [9, 4], "skills": [2], "speed_factor": 1.1,
            "time_window": [100, 9000], "breaks": [{ "id": 8, "service": 300, "time_windows": [[2600, 2700]] }],
            "costs": { "fixed": 50, "per_hour": 2500, "per_km": 37 }
          }],
          "jobs": [
            { "id": 1, "location_index": 1, "delivery": [3, 1], "pickup": [1, 0], "setup": 70, "service": 200,
              "time_windows": [[1500, 1900]] },
            { "id": 2, "location_index": 3, "location": [5.25, 52.5], "description": "Café", "skills": [2, 3], "priority": 9 }
          ],
          "shipments": [{
            "amount": [5, 2], "priority": 3,
            "pickup": { "id": 1, "location_index": 1, "setup": 70, "service": 60, "time_windows": [[2000, 2100]] },
            "delivery": { "id": 1, "location_index": 2, "setup": 40, "time_windows": [[4000, 5000], [100, 200]] }
          }],
          "matrices": { "car": {
            "durations": [[0, 701, 903, 500], [707, 0, 1013, 500], [911, 1019, 0, 500], [500, 500, 500, 0]],
            "distances": [[0, 8111, 9973, 6000], [8123, 0, 12007, 6000], [9931, 12011, 0, 6000], [6000, 6000, 6000, 0]]
          } }
        }
        """;

    /// <summary>Places on a line, 100 seconds apart.</summary>
    public static string OnLine(string vehicles, string tasks, int places = 5)
    {
        var rows = Enumerable.Range(0, places).Select(from => Enumerable.Range(0, places).Select(to => 100 * Math.Abs(from - to)));
        return $$"""{ "vehicles": [{{vehicles}}], {{tasks}}, "matrix": {{JsonSerializer.Serialize(rows)}} }""";
    }

    /// <summary>The problem with one member set, or removed if the value is null. The path is such as jobs/0/id.</summary>
    public static string With(this string problem, string path, string? json)
    {
        var (root, names) = (JsonNode.Parse(problem)!, path.Split('/'));
        var owner = names[..^1]
            .Aggregate(root, (node, name) => node is JsonArray items ? items[int.Parse(name, null)]! : node[name]!).AsObject();
        owner.Remove(names[^1]);
        if (json is not null)
        {
            owner[names[^1]] = JsonNode.Parse(json);
        }

        return root.ToJsonString();
    }

    public static async Task<JsonNode> AnswerAsync(string problem, VroomRun? run = null)
    {
        run ??= new(new() { Exploration = 0 });
        using MemoryStream stream = new();
        (await run.SolveAsync(VroomParser.Parse(Files.Of(problem)), Deadline.Now, TestContext.Current.CancellationToken)).Write(stream);
        return JsonNode.Parse(stream.ToArray())!;
    }

    public static int Summary(this JsonNode answer, string name) => (int)answer["summary"]![name]!;

    /// <summary>Such as "1: job 3, job 4 | 2: job 5".</summary>
    public static string Order(this JsonNode answer) => string.Join(" | ", answer["routes"]!.AsArray().Select(route =>
        $"{route!["vehicle"]}: "
        + string.Join(", ", route["steps"]!.AsArray().Skip(1).SkipLast(1).Select(step => $"{step!["type"]} {step["id"]}"))));
}
