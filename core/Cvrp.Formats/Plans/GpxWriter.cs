using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Cvrp.Formats;

/// <summary>The plan as GPX 1.1 for a navigator: for each vehicle a route of stops, and a track along the streets.</summary>
internal static class GpxWriter
{
    private static readonly XNamespace Gpx = "http://www.topografix.com/GPX/1/1";

    /// <exception cref="InputException">A place has no latitude and longitude.</exception>
    public static void Require(Instance instance)
    {
        if (instance.Depots.Concat(instance.Stops).FirstOrDefault(stop => stop.Location?.IsGeographic != true) is { } stop)
        {
            throw new InputException($"GPX needs latitudes and longitudes, and {UserText.Quote(stop.Id)} has none.");
        }
    }

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        Require(instance);
        var names = plan.Routes.Select((route, index) => $"Route {index + 1}{(route.Vehicle is { } vehicle ? $": {vehicle}" : "")}")
            .ToArray();
        var routes = RouteDay.Of(plan, instance).Select((day, index) => new XElement(
            Gpx + "rte",
            Text("name", names[index]),
            Text("number", $"{index + 1}"),
            Call(day.Start, "leave", day.Route.Times?.Departure),
            day.Visits.Select((visit, order) => Call(visit.Stop, "start", day.Route.Times?.Stops[order].Start)),
            Call(day.End, "end", day.Route.Times?.End)));
        var tracks = plan.Routes.Select((route, index) => route.Line is not { } line ? null : new XElement(
            Gpx + "trk",
            Text("name", names[index]),
            Text("number", $"{index + 1}"),
            new XElement(Gpx + "trkseg", line.Select(at => Point("trkpt", at)))));
        using var xml = XmlWriter.Create(stream, new() { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        new XElement(
            Gpx + "gpx",
            new XAttribute("version", "1.1"),
            new XAttribute("creator", "cvrp"),
            new XElement(Gpx + "metadata", Text("name", plan.Name)),
            routes,
            tracks).Save(xml);

        // GPX's own times need a date and a time zone, which a plan does not have.
        XElement? Call(Stop? stop, string verb, double? time) => stop is null ? null : Point(
            "rtept",
            stop.Location!.Value,
            Text("name", stop.Id),
            time is null ? null : Text("desc", $"{verb} at {TimeFigures.Text(TimeFigures.Time(instance, time))}"));
    }

    // The schema allows no exponent, and no longitude of +180.
    private static XElement Point(string name, Location at, params XElement?[] content) => new(
        Gpx + name,
        new XAttribute("lat", at.Y.ToString("0.#########", CultureInfo.InvariantCulture)),
        new XAttribute("lon", (at.X == 180 ? -180 : at.X).ToString("0.#########", CultureInfo.InvariantCulture)),
        content);

    private static XElement Text(string name, string text) => new(
        Gpx + name,
        string.Concat(UserText.Printable(text).EnumerateRunes()
            .Select(rune => rune.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : rune)));
}
