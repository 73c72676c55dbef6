using System.Text.Encodings.Web;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>VROOM's codes, which are also its exit codes. The last is vroom-express's.</summary>
internal enum VroomCode
{
    Solved,
    Internal,
    Input,
    Routing,
    TooLarge,
}

/// <summary>The seconds that each part of a run took.</summary>
internal sealed record VroomTimes(double Loading, double Solving, double Routing);

/// <summary>An answer with VROOM's members in VROOM's order, its deprecated ones included.</summary>
internal sealed record VroomAnswer(VroomProblem Problem, VroomRoute[] Routes, double? LowerBound, VroomTimes Times)
{
    // People read the errors as they stand, and an answer is never part of a page.
    private static readonly JsonWriterOptions Spelling = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void WriteError(Stream stream, VroomCode code, string message)
    {
        using Utf8JsonWriter json = new(stream, Spelling);
        json.WriteStartObject();
        json.WriteNumber("code", (int)code);
        json.WriteString("error", message);
        json.WriteEndObject();
    }

    public void Write(Stream stream)
    {
        var served = Routes.SelectMany(route => route.Tasks).Select(task => task.StopId).ToHashSet(StringComparer.Ordinal);
        var unassigned = Array.FindAll(Problem.Tasks, task => !served.Contains(task.StopId));
        var hasDistances = VroomMatrices.HaveDistances(Problem);
        using Utf8JsonWriter json = new(stream, Spelling);
        json.WriteStartObject();
        json.WriteNumber("code", (int)VroomCode.Solved);
        WriteSummary(json, unassigned.Length, hasDistances);
        WriteObjects(json, "unassigned", unassigned, task =>
        {
            json.WriteNumber("id", task.Id);
            WritePlace(json, task.Place);
            json.WriteString("type", task.Type);
            WriteText(json, "description", task.Description);
        });
        WriteObjects(json, "routes", Routes, route => WriteRoute(json, route, hasDistances));
        if (Problem.Warnings.Count > 0)
        {
            WriteArray(json, "warnings", Problem.Warnings, json.WriteStringValue);
        }

        json.WriteEndObject();
    }

    private static void WriteStep(Utf8JsonWriter json, VroomStep step, bool hasDistances)
    {
        json.WriteString("type", step.Type);
        WriteText(json, "description", step.Description);
        WritePlace(json, step.Place);
        if (step.Id is { } id)
        {
            json.WriteNumber("id", id);
        }

        json.WriteNumber("setup", step.Setup);
        json.WriteNumber("service", step.Service);
        json.WriteNumber("waiting_time", step.Waiting);
        if (step is { Id: { } job, Place: not null })
        {
            json.WriteNumber("job", job);
        }

        WriteAmount(json, "load", step.Load);
        json.WriteNumber("arrival", step.Arrival);
        json.WriteNumber("duration", step.Duration);
        WriteNoViolations(json);
        if (hasDistances)
        {
            json.WriteNumber("distance", step.Distance);
        }
    }

    private static void WritePlace(Utf8JsonWriter json, VroomPlace? place)
    {
        if (place?.Coordinates is var (lon, lat))
        {
            WriteArray(json, "location", [lon, lat], json.WriteNumberValue);
        }

        if (place is { IsIndexGiven: true })
        {
            json.WriteNumber("location_index", place.Index);
        }
    }

    private static void WriteText(Utf8JsonWriter json, string name, string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            json.WriteString(name, text);
        }
    }

    private static void WriteAmount(Utf8JsonWriter json, string name, long[] amount)
    {
        if (amount.Length > 0)
        {
            WriteArray(json, name, amount, json.WriteNumberValue);
        }
    }

    private static void WriteNoViolations(Utf8JsonWriter json) => WriteArray<string>(json, "violations", [], json.WriteStringValue);

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) =>
        WriteArray(json, name, items, item =>
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        });

    private static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private void WriteSummary(Utf8JsonWriter json, int unassigned, bool hasDistances)
    {
        json.WriteStartObject("summary");
        json.WriteNumber("cost", Routes.Sum(route => route.Cost));
        json.WriteNumber("routes", Routes.Length);
        json.WriteNumber("unassigned", unassigned);
        WriteTotals(json, Routes, hasDistances);
        WriteNoViolations(json);
        json.WriteStartObject("computing_times");
        json.WriteNumber("loading", (long)(1000 * Times.Loading));
        json.WriteNumber("solving", (long)(1000 * Times.Solving));
        json.WriteNumber("routing", (long)(1000 * Times.Routing));
        json.WriteEndObject();
        if (LowerBound is { } bound)
        {
            json.WriteNumber("lower_bound", bound);
        }

        json.WriteEndObject();
    }

    private void WriteRoute(Utf8JsonWriter json, VroomRoute route, bool hasDistances)
    {
        json.WriteNumber("vehicle", route.Vehicle.Id);
        json.WriteNumber("cost", route.Cost);
        WriteText(json, "description", route.Vehicle.Description);
        WriteTotals(json, [route], hasDistances);
        WriteObjects(json, "steps", route.Steps, step => WriteStep(json, step, hasDistances));
        WriteNoViolations(json);
        WriteText(json, "geometry", route.Geometry);
    }

    private void WriteTotals(Utf8JsonWriter json, VroomRoute[] routes, bool hasDistances)
    {
        var (tasks, steps) = (routes.SelectMany(route => route.Tasks).ToList(), routes.SelectMany(route => route.Steps).ToList());
        var delivered = VroomRoute.Sum(Problem.Amounts, tasks.Select(task => task.Unloaded));
        WriteAmount(json, "delivery", delivered);
        WriteAmount(json, "amount", delivered);
        WriteAmount(json, "pickup", VroomRoute.Sum(Problem.Amounts, tasks.Select(task => task.Loaded)));
        json.WriteNumber("setup", steps.Sum(step => step.Setup));
        json.WriteNumber("service", steps.Sum(step => step.Service));
        json.WriteNumber("duration", routes.Sum(route => route.Steps[^1].Duration));
        json.WriteNumber("waiting_time", steps.Sum(step => step.Waiting));
        json.WriteNumber("priority", tasks.Sum(task => task.Priority));
        if (hasDistances)
        {
            json.WriteNumber("distance", routes.Sum(route => route.Steps[^1].Distance));
        }
    }
}
