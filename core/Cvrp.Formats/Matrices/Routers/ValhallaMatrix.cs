using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The response of Valhalla's sources_to_targets: an object for each leg, or two arrays if it was asked to be brief.</summary>
internal static class ValhallaMatrix
{
    public static RoadTables? Find(JsonMembers root, MatrixIds ids)
    {
        if (root.Take("sourcesToTargets") is not { } matrix)
        {
            return null;
        }

        var unit = root.Take("units") is { } units && root.TextAt(units).StartsWith("mi", StringComparison.OrdinalIgnoreCase)
            ? "miles"
            : "kilometres";
        var brief = root.TypeAt(matrix) == JsonTokenType.StartObject ? root.Within(matrix) : null;
        return new(Table($"distances in {unit}", "distances", "distance"), Table("durations in seconds", "durations", "time"))
        {
            Sources = Waypoints(root, "sources"),
            Destinations = Waypoints(root, "targets"),
        };

        RoadTable? Table(string name, string array, string member) =>
            brief is null ? new(name, () => LegObjects.Read(root.Source.File, ids, Legs(root.ElementAt(matrix), member)))
            : brief.Take(array) is { } value ? new(name, () => JsonMatrix.Read(brief, value, ids.Fits, ids.Draft.Nodes.Length))
            : null;
    }

    private static IEnumerable<LegObject> Legs(JsonElement rows, string member) => rows.Items().SelectMany((row, from) =>
        (row.ValueKind == JsonValueKind.Array ? row.Items() : [row]).Select((leg, to) => new LegObject(
            leg.Member("from_index").Number() ?? from,
            leg.Member("to_index").Number() ?? to,
            leg.Member(member) is { ValueKind: JsonValueKind.Null } ? double.PositiveInfinity : leg.Member(member).Number())));

    // Older versions wrap the list in another.
    private static Waypoint[] Waypoints(JsonMembers root, string name) => root.Take(name) is not { } list ? [] :
    [
        .. root.ElementAt(list).Items().SelectMany(item => item.ValueKind == JsonValueKind.Array ? item.Items() : [item])
            .Select(point => new Waypoint(null, LocationOf(point))),
    ];

    private static Location? LocationOf(JsonElement point) =>
        (point.Member("lat").Number(), point.Member("lon").Number()) is ({ } lat, { } lon) ? Location.FromLatLon(lat, lon) : null;
}
