using System.Net;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>OSRM's table and route services. By default it allows 100 × 100 cells, and proxies often allow 8 KB of URL.</summary>
internal sealed class OsrmServer(RoadLink link, string profile) : RoadServer(link, profile, new(10_000, PointsInUrl), PointsInUrl)
{
    private const int PointsInUrl = 250;

    public override string Kind => "OSRM";

    public override async Task<RoadTile> TileAsync(Location[] sources, Location[] targets, CancellationToken cancellation)
    {
        // The server wants two points at least.
        Location[] points = [.. sources.Union(targets)];
        var query = $"sources={IndicesOf(sources)}&destinations={IndicesOf(targets)}&annotations=duration,distance";
        var reply = await AskAsync("table", points is [var only] ? [only, only] : points, query, cancellation).ConfigureAwait(false);
        return Read("table of distances and durations", () => new RoadTile(
            sources,
            targets,
            Array.ConvertAll(CellsOf(reply.GetProperty("distances"), sources.Length, targets.Length), cell => AmountOf(cell) / 1000),
            Array.ConvertAll(CellsOf(reply.GetProperty("durations"), sources.Length, targets.Length), AmountOf),
            [.. sources.Select((_, index) => SnapOf(reply.Member("sources"), index))]));

        string IndicesOf(Location[] some) => string.Join(';', some.Select(point => Array.IndexOf(points, point)));
    }

    protected override async Task<IEnumerable<Location>> PartOfLineAsync(Location[] points, CancellationToken cancellation)
    {
        // The table lets a vehicle turn round at a stop, so the line must too.
        var reply = await AskAsync("route", points, "overview=full&geometries=geojson&continue_straight=false", cancellation)
            .ConfigureAwait(false);
        return Read("route", () => reply.GetProperty("routes")[0].GetProperty("geometry").GetProperty("coordinates").EnumerateArray()
            .Select(point => Location.FromLatLon(point[1].GetDouble(), point[0].GetDouble()))
            .Select(point => Math.Abs(point.Y) <= 90 && Math.Abs(point.X) <= 180 ? point : throw new FormatException())
            .ToArray());
    }

    private static double SnapOf(JsonElement waypoints, int index) =>
        waypoints.ValueKind == JsonValueKind.Array && waypoints[index].Member("distance") is { ValueKind: JsonValueKind.Number } metres
            ? metres.GetDouble()
            : 0;

    private async Task<JsonElement> AskAsync(string service, Location[] points, string query, CancellationToken cancellation)
    {
        var list = string.Join(';', points.Select(point => $"{Degrees(point.X)},{Degrees(point.Y)}"));
        var (status, reply) = await Link.AskAsync($"/{service}/v1/{Profile}/{list}?{query}&generate_hints=false", null, cancellation)
            .ConfigureAwait(false);
        var (code, message) = (reply.Member("code"), reply.Member("message"));
        return $"{code}" switch
        {
            "Ok" or "" when status == HttpStatusCode.OK => reply,
            "" => throw Link.Refusal(status),
            "TooBig" => throw Refusal(code, message, RoadFault.TooBig),
            "NoSegment" or "NoRoute" or "NoTable" => throw Refusal(code, message, RoadFault.NoWay),
            _ => throw Refusal(code, message, RoadFault.Failed),
        };
    }
}
