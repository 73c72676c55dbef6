using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The plan as a feature collection: a line for each route, and a point for each depot, visit and stop left out.</summary>
internal static class GeoJsonWriter
{
    private static readonly string[] Properties = ["kind", "id", "route", "order", "load", "distance"];
    private static readonly string[] RuledProperties = [.. Properties, "vehicle", "arrival", "start", "departure", "reason"];

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        var extras = Itinerary.ExtraHeaders(instance, SheetLines.AreRuled(plan, instance) ? RuledProperties : Properties);
        using Utf8JsonWriter json = new(stream, new() { Encoder = JsonPlanWriter.Encoder });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteString("name", plan.Name);
        json.WriteStartArray("features");
        foreach (var (index, day) in RouteDay.Of(plan, instance).Index())
        {
            // A route that is open at both ends may have one point, and a line needs two.
            WriteFeature(json, "route", day.Path is [var only] ? [only, only] : day.Path, () => WriteRoute(json, index, day.Route));
        }

        foreach (var depot in instance.Depots)
        {
            WriteFeature(json, "depot", PointOf(depot), () => json.WriteString("id", depot.Id));
        }

        foreach (var line in SheetLines.Of(plan, instance).SelectMany(lines => lines).Where(line => line.Order is not null))
        {
            WriteFeature(json, line.Step, PointOf(line.Stop!), () => WriteVisit(json, line, extras));
        }

        foreach (var line in SheetLines.LeftOut(plan, instance))
        {
            WriteFeature(json, "unserved", PointOf(line.Stop!), () => WriteVisit(json, line, extras));
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Location[]? PointOf(Stop stop) => stop.Location is { } at ? [at] : null;

    private static void WriteRoute(Utf8JsonWriter json, int index, Route route)
    {
        json.WriteNumber("route", index + 1);
        json.WriteIfSet("vehicle", route.Vehicle);
        json.WriteArray("stops", route.Stops, json.WriteStringValue);
        json.WriteNumber("load", route.Load);
        json.WriteNumber("cost", route.Cost);
        json.WriteIfSet("departure", route.Times?.Departure);
        json.WriteIfSet("end", route.Times?.End);
        json.WriteString("stroke", RouteMap.ColourOf(index));
    }

    private static void WriteVisit(Utf8JsonWriter json, SheetLine line, string[] extras)
    {
        json.WriteString("id", line.Stop!.Id);
        json.WriteIfSet("route", (long?)line.Route);
        json.WriteIfSet("order", (long?)line.Order);
        json.WriteNumber("load", line.Stop.Demand);
        json.WriteIfSet("distance", line.Distance);
        json.WriteIfSet("vehicle", line.Vehicle);
        json.WriteIfSet("arrival", line.Arrival);
        json.WriteIfSet("start", line.Start);
        json.WriteIfSet("departure", line.Departure);
        json.WriteIfSet("reason", line.Route is null ? line.Remark : null);
        foreach (var (header, cell) in extras.Zip(line.Stop.Extras))
        {
            json.WriteString(header, cell);
        }
    }

    private static void WriteFeature(Utf8JsonWriter json, string kind, IReadOnlyList<Location>? points, Action writeProperties)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        json.WriteString("kind", kind);
        writeProperties();
        json.WriteEndObject();
        json.WritePropertyName("geometry");
        WriteGeometry(json, points);
        json.WriteEndObject();
    }

    // The standard gives a feature without a place the geometry null.
    private static void WriteGeometry(Utf8JsonWriter json, IReadOnlyList<Location>? points)
    {
        if (points is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("type", points.Count == 1 ? "Point" : "LineString");
        if (points is [var only])
        {
            json.WritePropertyName("coordinates");
            WritePosition(only);
        }
        else
        {
            json.WriteArray("coordinates", points, WritePosition);
        }

        json.WriteEndObject();

        void WritePosition(Location at)
        {
            json.WriteStartArray();
            json.WriteNumberValue(at.X);
            json.WriteNumberValue(at.Y);
            json.WriteEndArray();
        }
    }
}
