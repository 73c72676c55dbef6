using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The responses of Google's Distance Matrix, which has rows of elements, and of its Route Matrix, which is one list.</summary>
internal static class GoogleMatrix
{
    private const string Metres = "distances in metres";
    private const string Seconds = "durations in seconds";

    public static RoadTables? Find(JsonMembers root, MatrixIds ids) => root.Array is { } list ? OfList(root, list, ids) : OfRows(root, ids);

    private static RoadTables? OfRows(JsonMembers root, MatrixIds ids)
    {
        if (root.Find("rows") is not { } value || (root.Find("originAddresses") is null && !Has(root, value, "\"elements\""u8)))
        {
            return null;
        }

        if (root.Take("status") is { } status && !root.TextAt(status).Equals("OK", StringComparison.OrdinalIgnoreCase))
        {
            throw root.Fault(status, $"the request to Google failed with the status {UserText.Quote(root.TextAt(status))}");
        }

        return new(Table(Metres, "distance"), Table(Seconds, "duration"))
        {
            Sources = Addresses("originAddresses"),
            Destinations = Addresses("destinationAddresses"),
        };

        RoadTable Table(string name, string member) => new(name, () => LegObjects.Read(
            root.Source.File,
            ids,
            root.ElementAt(value).Items().SelectMany((row, from) => row.Member("elements").Items().Select((leg, to) =>
                leg.Member("status").ToString().ToUpperInvariant() switch
                {
                    "ZERO_RESULTS" => new LegObject(from, to, double.PositiveInfinity),
                    "OK" or "" => new(from, to, leg.Member(member).Member("value").Number()),
                    var failure => new(from, to, null, failure),
                }))));

        Waypoint[] Addresses(string name) =>
            root.Take(name) is { } list
                ? [.. root.ElementAt(list).Items().Select(address => new Waypoint(new Phrase(address.ToString()).AllLetters, null))]
                : [];
    }

    // The service leaves out every member that is zero, be it an index or a distance.
    private static RoadTables? OfList(JsonMembers root, Range list, MatrixIds ids)
    {
        if (!Has(root, list, "\"originIndex\""u8) && !Has(root, list, "\"origin_index\""u8))
        {
            return null;
        }

        var legs = root.ElementAt(list).Items();
        return new(Table(Metres, "distanceMeters"), Table(Seconds, "duration"));

        RoadTable? Table(string name, string member) => legs.Any(leg => leg.Member(member).ValueKind != JsonValueKind.Undefined)
            ? new(name, () => LegObjects.Read(root.Source.File, ids, legs.Select(leg => Leg(leg, leg.Member(member)))))
            : null;

        static LegObject Leg(JsonElement leg, JsonElement cost)
        {
            var hasFailed = leg.Member("status").Member("code").Number() > 0;
            return new(
                leg.Member("originIndex").Number() ?? 0,
                leg.Member("destinationIndex").Number() ?? 0,
                hasFailed ? null
                : leg.Member("condition").ToString().Equals("ROUTE_NOT_FOUND", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity
                : cost.ValueKind == JsonValueKind.Undefined ? 0 : cost.Number(unit: 's'),
                hasFailed ? leg.Member("status").Member("message").ToString() : null);
        }
    }

    private static bool Has(JsonMembers root, Range value, ReadOnlySpan<byte> name) => root.Source.Span[value].IndexOf(name) >= 0;
}
