using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads VROOM's problems and answers wherever an instance or a plan is read.</summary>
internal static class VroomReader
{
    /// <summary>Null if the file is no problem in VROOM's format.</summary>
    public static Instance? TryRead(InputFile file, ReadOptions options)
    {
        if (Workbook.IsWorkbook(file) || !IsProblem(SourceText.Decode(file, options.Encoding, [])))
        {
            return null;
        }

        // Whole seconds and metres are the same under any rounding.
        ReadOptions harmless = new() { Encoding = options.Encoding, RoundCosts = options.RoundCosts, CutToTenths = options.CutToTenths };
        if (options with { Vehicles = null, VehicleCost = null, Backhauls = null, RoadSource = null } != harmless)
        {
            throw file.Fault(
                "a VROOM problem states its own vehicles, places and matrices, so of the options for reading only --vehicles, "
                + "--vehicle-cost, --backhauls and --encoding apply");
        }

        var problem = VroomParser.Parse(file, options.Encoding);
        problem = options.RoadSource is { IsOptional: false } roads ? VroomRoads.From(roads, problem) : problem;
        List<string> warnings = [.. problem.Warnings];
        if (Array.Exists(problem.Vehicles, vehicle => vehicle.Steps.Length > 0))
        {
            warnings.Add($"{file.Name}: only cvrp vroom starts from the vehicles' \"steps\". Here that is done by --start-from.");
        }

        var instance = VroomInstance.Of(problem);
        return new(instance.Depots, instance.Stops, instance.Kinds, instance.Roads)
        {
            Name = instance.Name,
            ExtraColumns = instance.ExtraColumns,
            Fleet = new() { Vehicles = options.Vehicles, VehicleCost = options.VehicleCost ?? 0, Backhauls = options.Backhauls ?? default },
            Warnings = warnings,
            ReadAs = [new("format", "VROOM", "seconds and metres; any task may be left out")],
        };
    }

    /// <summary>The order of the tasks in an answer of VROOM's form, or null for any other file. Its rounded cost is left aside.</summary>
    public static StatedPlan? TryReadAnswer(SourceText source) => source.Span.IndexOf("\"steps\""u8) < 0 || !JsonText.IsJson(source)
        ? null
        : JsonText.Guarded(source, () =>
        {
            var reader = JsonText.ReaderOf(source.Span);
            var routes = JsonElement.ParseValue(ref reader).Member("routes");
            return routes.Items().Any(route => route.Member("steps").ValueKind == JsonValueKind.Array)
                && routes.Items().All(route => route.Member("stops").ValueKind == JsonValueKind.Undefined)
                ? new StatedPlan(Array.ConvertAll(new VroomValue(source.File, "routes", routes).Items, StopsOf), null)
                : null;
        });

    private static StopList StopsOf(VroomValue route) => new(
        $"{route.Required("vehicle").Json}",
        route.Required("steps").Items.Where(step => step.Required("type").Text is not ("start" or "end" or "break"))
            .Select(step => VroomTask.StopIdOf(step.Required("type").Text, step.Id)));

    /// <summary>A list of vehicles beside jobs or shipments, and no stops of our own format.</summary>
    private static bool IsProblem(SourceText source) =>
        JsonText.IsJson(source) && (source.Span.IndexOf("\"jobs\""u8) >= 0 || source.Span.IndexOf("\"shipments\""u8) >= 0)
        && JsonText.Guarded(source, () => new JsonMembers(source) is var root
            && root.Find("vehicles") is { } vehicles && root.TypeAt(vehicles) == JsonTokenType.StartArray
            && (root.Find("jobs") ?? root.Find("shipments")) is not null
            && (root.Find("stops") ?? root.Find("customers") ?? root.Find("clients")) is null);
}
