using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>
/// The members that each of VROOM's objects may have. Those that we do not plan for are refused by name. VROOM skips members that it
/// does not know, and so do we, with a warning.
/// </summary>
internal sealed class VroomFields(List<string> unknown)
{
    private const int MostNamed = 10;
    private const string ByType = "a task's times cannot depend on the vehicle's type";
    private const string Forced = "times cannot be forced on a vehicle's steps; give the task a time window";

    private static readonly Dictionary<string, string> Refused = new(StringComparer.Ordinal)
    {
        ["setup_per_type"] = ByType,
        ["service_per_type"] = ByType,
        ["per_task_hour"] = "time spent on tasks cannot have a cost of its own",
        ["max_load"] = "a break cannot depend on the load",
        ["service_at"] = Forced,
        ["service_after"] = Forced,
        ["service_before"] = Forced,
    };

    public static string[] Root { get; } = ["vehicles", "jobs", "shipments", "options"];

    public static string[] ShipmentEnd { get; } =
        ["id", "description", "location", "location_index", "setup", "service", "time_windows", "setup_per_type", "service_per_type"];

    public static string[] Job { get; } = [.. ShipmentEnd, "delivery", "pickup", "amount", "skills", "priority"];

    public static string[] Shipment { get; } = ["pickup", "delivery", "amount", "skills", "priority"];

    public static string[] Vehicle { get; } =
    [
        "id", "description", "profile", "type", "start", "start_index", "end", "end_index", "capacity", "costs", "skills", "time_window",
        "breaks", "speed_factor", "max_tasks", "max_travel_time", "max_distance", "steps",
    ];

    public static string[] Costs { get; } = ["fixed", "per_hour", "per_km", "per_task_hour"];

    public static string[] Break { get; } = ["id", "description", "time_windows", "service", "max_load"];

    /// <summary>The steps of an answer are often handed back whole.</summary>
    public static string[] Step { get; } =
    [
        "type", "id", "service_at", "service_after", "service_before", "job", "description", "location", "location_index", "setup",
        "service", "waiting_time", "load", "arrival", "duration", "distance", "violations",
    ];

    /// <summary>The object itself, once its members have been looked over.</summary>
    public VroomValue Admit(VroomValue value, string[] known)
    {
        if (value.Json.ValueKind != JsonValueKind.Object)
        {
            throw value.Wrong("an object");
        }

        HashSet<string> seen = new(StringComparer.Ordinal);
        foreach (var member in value.Json.EnumerateObject())
        {
            var name = member.Name;
            if (!known.Contains(name))
            {
                unknown.Add($"{value.Path}.{name}");
            }
            else if (!seen.Add(name))
            {
                throw value.Fault($"\"{name}\" appears twice");
            }
            else if (Refused.TryGetValue(name, out var why) && !AsksNothing(name, member.Value))
            {
                throw value.Fault($"\"{name}\" is not supported: {why}");
            }
        }

        return value;
    }

    /// <summary>A warning that names each unknown member at the first place where it stands, if there are any.</summary>
    public IEnumerable<string> Warnings(InputFile file)
    {
        if (unknown.Count > 0)
        {
            var named = unknown.DistinctBy(path => path[(path.LastIndexOf('.') + 1)..]).Take(MostNamed).Select(UserText.Quote);
            yield return $"{file.Name}: these members are unknown to VROOM and have no effect: {string.Join(", ", named)}.";
        }
    }

    // Client libraries write out the defaults.
    private static bool AsksNothing(string name, JsonElement value) => name switch
    {
        "per_task_hour" => value.GetRawText() == "0",
        "setup_per_type" or "service_per_type" => value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() == 0,
        _ => false,
    };
}
