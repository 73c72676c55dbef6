using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The plan as a feature collection: a line for each route, and a point for the depot and each visit.</summary>
internal static class GeoJsonWriter
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        var routes = Itinerary.Of(plan, instance);
        var extras = Itinerary.ExtraHeaders(instance, ["kind", "id", "route", "order", "load", "distance"]);
        using Utf8JsonWriter json = new(stream, new() { Encoder = JsonPlanWriter.Encoder });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteString("name", plan.Name);
        json.WriteStartArray("features");
        foreach (var (index, route) in plan.Routes.Index())
        {
            WriteFeature(json, "route", [instance.Depot, .. routes[index].Select(visit => visit.Stop), instance.Depot], () =>
            {
                json.WriteNumber("route", index + 1);
                json.WriteArray("stops", route.Stops, json.WriteStringValue);
                json.WriteNumber("load", route.Load);
                json.WriteNumber("cost", route.Cost);
                json.WriteString("stroke", RouteMap.ColourOf(index));
            });
        }

        WriteFeature(json, "depot", [instance.Depot], () => json.WriteString("id", instance.Depot.Id));
        foreach (var (index, route) in routes.Index())
        {
            foreach (var (order, visit) in route.Index())
            {
                WriteFeature(json, "stop", [visit.Stop], () => WriteVisit(json, index + 1, order + 1, visit, extras));
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteVisit(Utf8JsonWriter json, int route, int order, Visit visit, string[] extras)
    {
        json.WriteString("id", visit.Stop.Id);
        json.WriteNumber("route", route);
        json.WriteNumber("order", order);
        json.WriteNumber("load", visit.Stop.Demand);
        json.WriteNumber("distance", visit.Distance);
        foreach (var (header, cell) in extras.Zip(visit.Stop.Extras))
        {
            json.WriteString(header, cell);
        }
    }

    private static void WriteFeature(Utf8JsonWriter json, string kind, Stop[] stops, Action writeProperties)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        json.WriteString("kind", kind);
        writeProperties();
        json.WriteEndObject();
        json.WritePropertyName("geometry");
        WriteGeometry(json, stops);
        json.WriteEndObject();
    }

    // The standard gives a feature without a place the geometry null.
    private static void WriteGeometry(Utf8JsonWriter json, Stop[] stops)
    {
        if (Array.Exists(stops, stop => stop.Location is null))
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("type", stops.Length == 1 ? "Point" : "LineString");
        if (stops is [var only])
        {
            json.WritePropertyName("coordinates");
            WritePosition(only);
        }
        else
        {
            json.WriteArray("coordinates", stops, WritePosition);
        }

        json.WriteEndObject();

        void WritePosition(Stop stop)
        {
            json.WriteStartArray();
            json.WriteNumberValue(stop.Location!.Value.X);
            json.WriteNumberValue(stop.Location.Value.Y);
            json.WriteEndArray();
        }
    }
}
