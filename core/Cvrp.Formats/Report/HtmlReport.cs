using System.Text;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>
/// The report: report.html with its style, its scripts and the plan's data put in place of its markers. The user's text
/// enters only as JSON with markup escaped, and the scripts show it only as text nodes.
/// </summary>
internal static class HtmlReport
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using StreamReader page = new(Resource("report.html"));

        // The odd parts are the markers' names.
        foreach (var (index, part) in page.ReadToEnd().Split(["/*{{", "}}*/"], StringSplitOptions.None).Index())
        {
            if (index % 2 == 0)
            {
                stream.Write(Encoding.UTF8.GetBytes(part));
            }
            else if (part == "data")
            {
                WriteData(stream, plan, instance);
            }
            else
            {
                using var file = Resource(part);
                file.CopyTo(stream);
            }
        }
    }

    private static Stream Resource(string name) => typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!;

    private static void WriteData(Stream stream, Plan plan, Instance instance)
    {
        using Utf8JsonWriter json = new(stream, new() { Encoder = JsonPlanWriter.Encoder });
        json.WriteStartObject();
        WriteHeadlines(json, plan, instance);
        WriteNodes(json, instance);
        json.WriteObjects("routes", Itinerary.Of(plan, instance).Index(), route =>
        {
            json.WriteString("colour", RouteMap.ColourOf(route.Index));
            json.WriteNumber("load", plan.Routes[route.Index].Load);
            json.WriteNumber("cost", plan.Routes[route.Index].Cost);
            json.WriteArray("nodes", route.Item, visit => json.WriteNumberValue(visit.Node));
            json.WriteArray("distances", route.Item, visit => json.WriteNumberValue(Math.Round(visit.Distance, 6)));
        });
        json.WriteObjects("candidates", plan.Candidates, candidate => JsonPlanWriter.WriteCandidate(json, candidate));
        JsonPlanWriter.WriteHistory(json, plan);
        json.WriteArray("warnings", plan.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    /// <summary>What is proved is rounded here, in the safe direction, and not by the page.</summary>
    private static void WriteHeadlines(Utf8JsonWriter json, Plan plan, Instance instance)
    {
        json.WriteString("name", plan.Name);
        json.WriteNumber("cost", plan.Cost);
        json.WriteString("unit", Figures.CostUnit(instance));
        json.WriteNumber("capacity", instance.Capacity);
        json.WriteNumber("stops", instance.FirstExtraLoad - 1);
        json.WriteString("lowerBound", plan.LowerBound is { } bound ? Figures.Bound(bound) : null);
        json.WriteString("gap", plan.Gap is { } gap ? Figures.Gap(gap) : null);
        json.WriteBoolean("isOptimal", plan.Gap == 0);
        json.WriteString("boundMethod", plan.BoundMethod);
        json.WriteString("ratio", plan.Guarantee.Ratio is { } ratio ? Figures.Ratio(ratio) : null);
        json.WriteString("reason", plan.Guarantee.Reason);
    }

    private static void WriteNodes(Utf8JsonWriter json, Instance instance)
    {
        RouteMap map = new(instance);
        Stop[] nodes = [instance.Depot, .. instance.Stops];
        json.WriteBoolean("isSchematic", map.IsSchematic);
        json.WriteNumber("kmPerUnit", map.IsGeographic && map.Width + map.Height > 0 ? map.Unit : 0);
        json.WriteArray("x", map.Points, point => json.WriteNumberValue(Math.Round(point.X, 3)));
        json.WriteArray("y", map.Points, point => json.WriteNumberValue(Math.Round(point.Y, 3)));
        json.WriteArray("ids", nodes, stop => json.WriteStringValue(stop.Id));
        json.WriteArray("demands", nodes, stop => json.WriteNumberValue(stop.Demand));
        json.WriteObjects("columns", instance.ExtraColumns.Index(), column =>
        {
            json.WriteString("header", column.Item);
            json.WriteArray("cells", nodes, stop => json.WriteStringValue(stop.Extras[column.Index]));
        });
    }
}
