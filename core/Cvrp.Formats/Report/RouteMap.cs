namespace Cvrp.Formats;

/// <summary>Where each node is drawn: within a box whose longer side is <see cref="Size"/>, with y growing downwards.</summary>
internal sealed class RouteMap
{
    public const double Size = 1000;

    private const double KmPerDegree = 111.195;

    // The same as in plan.js.
    private static readonly string[] Colours =
    [
        "#2563eb", "#ea580c", "#059669", "#db2777", "#7c3aed", "#ca8a04", "#0891b2", "#dc2626", "#65a30d", "#92400e", "#475569",
    ];

    private readonly Location depot;
    private readonly double left;
    private readonly double top;

    /// <param name="instance">Gives the nodes.</param>
    /// <param name="roads">Further places that the box must hold.</param>
    public RouteMap(Instance instance, IEnumerable<Location>? roads = null)
    {
        var locations = Enumerable.Range(0, instance.NodeCount).Select(node => instance[node].Location).ToArray();
        IsSchematic = Array.Exists(locations, at => at is null);
        depot = locations[0].GetValueOrDefault();
        IsGeographic = !IsSchematic && depot.IsGeographic;
        var points = IsSchematic ? Embed(instance.Distances) : Array.ConvertAll(locations, at => Flatten(at!.Value));
        var all = IsGeographic && roads is not null ? [.. points, .. roads.Select(Flatten)] : points;
        (left, top) = (all.Min(point => point.X), all.Max(point => point.Y));
        var (width, height) = (all.Max(point => point.X) - left, top - all.Min(point => point.Y));
        Unit = Math.Max(Math.Max(width, height) / Size, 1e-300);
        (Width, Height) = (width / Unit, height / Unit);
        Points = Array.ConvertAll(points, Scale);
    }

    public (double X, double Y)[] Points { get; }

    public double Width { get; }

    public double Height { get; }

    /// <summary>The length of one unit of the map, in kilometres on the globe.</summary>
    public double Unit { get; }

    public bool IsGeographic { get; }

    /// <summary>Whether the places are inferred from the matrix, for want of coordinates.</summary>
    public bool IsSchematic { get; }

    public static string ColourOf(int route) => Colours[route % Colours.Length];

    public (double X, double Y) PointOf(Location at) => Scale(Flatten(at));

    private (double X, double Y) Scale((double X, double Y) point) => ((point.X - left) / Unit, (top - point.Y) / Unit);

    // An equirectangular projection about the depot, which keeps a day's routes whole across the 180th meridian.
    private (double X, double Y) Flatten(Location at) => at.IsGeographic
        ? (Math.IEEERemainder(at.X - depot.X, 360) * Math.Cos(double.DegreesToRadians(depot.Y)) * KmPerDegree, at.Y * KmPerDegree)
        : (at.X, at.Y);

    /// <summary>FastMap (Faloutsos and Lin): each axis is the line between two nodes that are far apart.</summary>
    private static (double X, double Y)[] Embed(Distances distances)
    {
        var nodes = Enumerable.Range(0, distances.Count).ToArray();
        var across = nodes.Select(node => Math.Min(distances[0, node], distances[node, 0])).Where(double.IsFinite).Max() * 2;
        var x = Axis(Squared);
        var y = Axis((a, b) => Math.Max(0, Squared(a, b) - Math.Pow(x[a] - x[b], 2)));
        return [.. x.Zip(y)];

        double Squared(int a, int b) => Math.Pow(Math.Min(across, Math.Min(distances[a, b], distances[b, a])), 2);

        double[] Axis(Func<int, int, double> squared)
        {
            var first = nodes.MaxBy(node => squared(0, node));
            var second = nodes.MaxBy(node => squared(first, node));
            var span = Math.Sqrt(squared(first, second));
            return Array.ConvertAll(
                nodes, node => span == 0 ? 0 : (squared(first, node) + (span * span) - squared(second, node)) / (2 * span));
        }
    }
}
