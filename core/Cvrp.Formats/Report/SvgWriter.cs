using System.Globalization;
using System.Text;
using System.Xml;

namespace Cvrp.Formats;

/// <summary>Draws the routes. The legs to and from a depot are faint, since they would hide the rest.</summary>
internal sealed class SvgWriter(XmlWriter svg, Instance instance, RouteMap map)
{
    private const double Margin = 36;
    private const double HeadingHeight = 64;
    private const double LeastWidth = 640;

    /// <summary>Up to this many stops, each shows its id when the pointer rests on it.</summary>
    private const int MostNamedStops = 2000;

    private readonly double radius = Math.Clamp(50 / Math.Sqrt(map.Points.Length), 0.7, 6);

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using var svg = XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        new SvgWriter(svg, instance, new(instance, plan.Routes.SelectMany(route => route.Line ?? []))).Draw(plan);
    }

    private static string Number(double value) => Math.Round(value, 1).ToString(CultureInfo.InvariantCulture);

    private static string Line(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => $"{Number(point.X)},{Number(point.Y)}"));

    // XML has no way to hold control characters or half a surrogate pair.
    private static string Legal(string text) =>
        string.Concat(
            UserText.Printable(text).EnumerateRunes().Select(rune => rune.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : rune));

    private void Draw(Plan plan)
    {
        var (width, height) = (Math.Max(map.Width, LeastWidth) + (2 * Margin), map.Height + HeadingHeight + (2 * Margin));
        svg.WriteStartElement("svg", "http://www.w3.org/2000/svg");
        Attributes(("viewBox", $"0 0 {Number(width)} {Number(height)}"), ("font-family", "system-ui, sans-serif"), ("role", "img"));
        svg.WriteElementString("title", Legal(plan.Name));
        Element("rect", null, ("width", "100%"), ("height", "100%"), ("fill", "#ffffff"));
        Text(plan.Name, Margin + 8, ("font-size", "24"), ("font-weight", "600"), ("fill", "#0f172a"));
        Text(Caption(plan), Margin + 34, ("font-size", "16"), ("fill", "#475569"));

        svg.WriteStartElement("g");
        var shift = $"translate({Number((width - map.Width) / 2)} {Number(Margin + HeadingHeight)})";
        Attributes(("transform", shift), ("stroke-width", Number(Math.Max(0.5, radius * 0.45))), ("stroke-linejoin", "round"));
        foreach (var (index, day) in RouteDay.Of(plan, instance).Index())
        {
            DrawRoute(index, day, Math.Clamp(5.0 / plan.Routes.Count, 0.1, 0.45));
        }

        foreach (var left in plan.Unserved)
        {
            var (x, y) = map.Points[instance.NodeOf(left.Stop)];
            var side = Number(2 * radius);
            var cross = $"M{Number(x - radius)} {Number(y - radius)}l{side} {side}m0 -{side}l-{side} {side}";
            Element("path", $"{left.Stop} is left out. {left.Reason}", ("d", cross), ("stroke", "#b91c1c"));
        }

        foreach (var depot in instance.Depots)
        {
            var (x, y) = map.Points[instance.NodeOf(depot.Id)];
            var square = $"M{Number(x - 9)} {Number(y - 9)}h18v18h-18z";
            Element("path", depot.Id, ("d", square), ("fill", "#0f172a"), ("stroke", "#ffffff"), ("stroke-width", "3"));
        }

        svg.WriteEndDocument();
    }

    private string Caption(Plan plan)
    {
        string?[] parts =
        [
            Figures.Count(instance.FirstExtraLoad - 1, "stop"),
            plan.Unserved.Count > 0 ? $"{plan.Unserved.Count} left out" : null,
            Figures.Count(plan.Routes.Count, "route"),
            $"cost {Figures.Cost(plan.Cost)} {Figures.CostUnit(instance)}".TrimEnd(),
            plan.Gap is not { } gap ? null : gap == 0 ? "proved optimal" : $"proved gap at most {Figures.Gap(gap)}",
            map.IsSchematic ? "schematic" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    private void DrawRoute(int index, RouteDay day, double faintness)
    {
        svg.WriteStartElement("g");
        Attributes(("stroke", RouteMap.ColourOf(index)), ("fill", RouteMap.ColourOf(index)));
        var name = day.Route.Vehicle is { } vehicle ? $"Vehicle {vehicle}" : $"Route {index + 1}";
        svg.WriteElementString("title", Legal($"{name}: load {Figures.Amount(day.Route.Load)}, cost {Figures.Cost(day.Route.Cost)}"));
        if (map.IsGeographic && day.Route.Line is { } line)
        {
            Element("polyline", null, ("points", Line(line.Select(map.PointOf))), ("fill", "none"));
        }
        else
        {
            DrawLegs(day, faintness);
        }

        foreach (var visit in day.Visits.Where(visit => !instance.IsDepot(visit.Node)))
        {
            var (x, y) = map.Points[visit.Node];
            var title = map.Points.Length <= MostNamedStops ? visit.Stop.Id : null;
            Element("circle", title, ("cx", Number(x)), ("cy", Number(y)), ("r", Number(radius)), ("stroke", "none"));
        }

        svg.WriteEndElement();
    }

    private void DrawLegs(RouteDay day, double faintness)
    {
        int[] nodes = [.. day.Places.Select(stop => instance.NodeOf(stop.Id))];
        var legs = nodes.Zip(nodes.Skip(1)).ToLookup(leg => instance.IsDepot(leg.First) || instance.IsDepot(leg.Second));
        foreach (var group in legs)
        {
            // A leg that goes on from the one before needs only its end.
            var steps = group.Zip(group.Select(leg => leg.Second).Prepend(Instance.Nowhere), (leg, before) =>
                $"{(leg.First == before ? "" : $"M{Line([map.Points[leg.First]])}")} {Line([map.Points[leg.Second]])}");
            Element("path", null, ("d", string.Concat(steps)), ("fill", "none"), ("opacity", group.Key ? Number(faintness) : "1"));
        }
    }

    private void Text(string text, double y, params ReadOnlySpan<(string, string)> style)
    {
        svg.WriteStartElement("text");
        Attributes([("x", Number(Margin)), ("y", Number(y)), .. style]);
        svg.WriteString(Legal(text));
        svg.WriteEndElement();
    }

    private void Element(string name, string? title, params ReadOnlySpan<(string, string)> attributes)
    {
        svg.WriteStartElement(name);
        Attributes(attributes);
        if (title is not null)
        {
            svg.WriteElementString("title", Legal(title));
        }

        svg.WriteEndElement();
    }

    private void Attributes(params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        foreach (var (name, value) in attributes)
        {
            svg.WriteAttributeString(name, value);
        }
    }
}
