using System.Net;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Valhalla's matrix and route services. By default it allows 2,500 cells, and 20 points in a route.</summary>
internal sealed class ValhallaServer(RoadLink link, string profile) : RoadServer(link, profile, new(2_500, 2_501), 20)
{
    public override string Kind => "Valhalla";

    public override async Task<RoadTile> TileAsync(Location[] sources, Location[] targets, CancellationToken cancellation)
    {
        var members = $"\"sources\":{ListOf(sources)},\"targets\":{ListOf(targets)}";
        var reply = await AskAsync("/sources_to_targets", members, cancellation).ConfigureAwait(false);
        return Read("matrix", () =>
        {
            var cells = CellsOf(reply.GetProperty("sources_to_targets"), sources.Length, targets.Length);
            return new RoadTile(sources, targets, Column("distance"), Column("time"), SnapsOf(sources, reply.Member("sources")));

            double[] Column(string name) =>
                Array.ConvertAll(cells, cell => AmountOf(cell.ValueKind == JsonValueKind.Null ? cell : cell.GetProperty(name)));
        });
    }

    protected override async Task<IEnumerable<Location>> PartOfLineAsync(Location[] points, CancellationToken cancellation)
    {
        var reply = await AskAsync("/route", $"\"locations\":{ListOf(points)},\"directions_type\":\"none\"", cancellation)
            .ConfigureAwait(false);
        return Read("route", () => reply.GetProperty("trip").GetProperty("legs").EnumerateArray()
            .SelectMany(leg => Polyline.Decode($"{leg.GetProperty("shape")}") ?? throw new FormatException()).ToArray());
    }

    private static string ListOf(Location[] points) =>
        $"[{string.Join(',', points.Select(point => $"{{\"lat\":{Degrees(point.Y)},\"lon\":{Degrees(point.X)}}}"))}]";

    // The reply has each source where it was put on a road. Old servers wrap the list in another.
    private static double[] SnapsOf(Location[] sources, JsonElement moved)
    {
        Location[] onRoad = [.. moved.Items().SelectMany(item => item.ValueKind == JsonValueKind.Array ? item.Items() : [item])
            .Select(item => Location.FromLatLon(item.GetProperty("lat").GetDouble(), item.GetProperty("lon").GetDouble()))];
        Distances apart = new([.. sources, .. onRoad], Metric.GreatCircle, Rounding.None);
        return [.. sources.Select((_, index) => onRoad.Length == sources.Length ? 1000 * apart[index, sources.Length + index] : 0)];
    }

    private async Task<JsonElement> AskAsync(string path, string members, CancellationToken cancellation)
    {
        var body = $"{{{members},\"costing\":\"{Profile}\",\"units\":\"kilometers\"}}";
        var (status, reply) = await Link.AskAsync(path, body, cancellation).ConfigureAwait(false);
        var (code, message) = (reply.Member("error_code"), reply.Member("error"));
        return $"{code}" switch
        {
            "" => status == HttpStatusCode.OK ? reply : throw Link.Refusal(status),
            "150" => throw Refusal(code, message, RoadFault.TooBig),

            // Too far apart, in regions that no road joins, with no road nearby, and without a path.
            "154" or "170" or "171" or "442" => throw Refusal(code, message, RoadFault.NoWay),
            _ => throw Refusal(code, message, RoadFault.Failed),
        };
    }
}
