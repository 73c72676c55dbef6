using System.Globalization;
using System.Text;
using System.Xml;

namespace Cvrp.Formats;

/// <summary>Draws the routes. The legs to and from the depot are faint, since they would hide the rest.</summary>
internal sealed class SvgWriter(XmlWriter svg, RouteMap map)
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
        new SvgWriter(svg, new(instance)).Draw(plan, instance);
    }

    private static string Number(double value) => Math.Round(value, 1).ToString(CultureInfo.InvariantCulture);

    // XML has no way to hold control characters or half a surrogate pair.
    private static string Legal(string text) =>
        string.Concat(
            UserText.Printable(text).EnumerateRunes().Select(rune => rune.Value is 0xfffe or 0xffff ? Rune.ReplacementChar : rune));

    private void Draw(Plan plan, Instance instance)
    {
        var (width, height) = (Math.Max(map.Width, LeastWidth) + (2 * Margin), map.Height + HeadingHeight + (2 * Margin));
        svg.WriteStartElement("svg", "http://www.w3.org/2000/svg");
        Attributes(("viewBox", $"0 0 {Number(width)} {Number(height)}"), ("font-family", "system-ui, sans-serif"), ("role", "img"));
        svg.WriteElementString("title", Legal(plan.Name));
        Element("rect", null, ("width", "100%"), ("height", "100%"), ("fill", "#ffffff"));
        Text(plan.Name, Margin + 8, ("font-size", "24"), ("font-weight", "600"), ("fill", "#0f172a"));
        Text(Caption(plan, instance), Margin + 34, ("font-size", "16"), ("fill", "#475569"));

        svg.WriteStartElement("g");
        var shift = $"translate({Number((width - map.Width) / 2)} {Number(Margin + HeadingHeight)})";
        Attributes(("transform", shift), ("stroke-width", Number(Math.Max(0.5, radius * 0.45))), ("stroke-linejoin", "round"));
        foreach (var (index, route) in Itinerary.Of(plan, instance).Index())
        {
            DrawRoute(index, route, plan.Routes[index], Math.Clamp(5.0 / plan.Routes.Count, 0.1, 0.45));
        }

        var (x, y) = map.Points[0];
        var square = $"M{Number(x - 9)} {Number(y - 9)}h18v18h-18z";
        Element("path", instance.Depot.Id, ("d", square), ("fill", "#0f172a"), ("stroke", "#ffffff"), ("stroke-width", "3"));
        svg.WriteEndDocument();
    }

    private string Caption(Plan plan, Instance instance)
    {
        string?[] parts =
        [
            Figures.Count(instance.FirstExtraLoad - 1, "stop"),
            Figures.Count(plan.Routes.Count, "route"),
            $"cost {Figures.Cost(plan.Cost)} {Figures.CostUnit(instance)}".TrimEnd(),
            plan.Gap is not { } gap ? null : gap == 0 ? "proved optimal" : $"proved gap at most {Figures.Gap(gap)}",
            map.IsSchematic ? "schematic" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    private void DrawRoute(int index, Visit[] visits, Route route, double faintness)
    {
        svg.WriteStartElement("g");
        Attributes(("stroke", RouteMap.ColourOf(index)), ("fill", RouteMap.ColourOf(index)));
        svg.WriteElementString("title", $"Route {index + 1}: load {Figures.Amount(route.Load)}, cost {Figures.Cost(route.Cost)}");
        var depotLegs = Line([visits[^1].Node, 0, visits[0].Node]);
        Element("polyline", null, ("points", depotLegs), ("fill", "none"), ("opacity", Number(faintness)));
        Element("polyline", null, ("points", Line(visits.Select(visit => visit.Node))), ("fill", "none"));
        foreach (var visit in visits)
        {
            var (x, y) = map.Points[visit.Node];
            var title = map.Points.Length <= MostNamedStops ? visit.Stop.Id : null;
            Element("circle", title, ("cx", Number(x)), ("cy", Number(y)), ("r", Number(radius)), ("stroke", "none"));
        }

        svg.WriteEndElement();
    }

    private string Line(IEnumerable<int> nodes) =>
        string.Join(' ', nodes.Select(node => $"{Number(map.Points[node].X)},{Number(map.Points[node].Y)}"));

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
