using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads the response of OSRM's table service, whose rows follow the order of the stops in their file.</summary>
internal static class OsrmTable
{
    /// <summary>OSRM moves a point to the nearest road. Farther than this, it is likely another point.</summary>
    private const double FarKm = 2;

    public static double[] Read(JsonMembers members, Draft draft, ReadOptions options, List<string> warnings)
    {
        var file = members.Source.File;
        if (members.Take("code") is { } code && members.ReaderAt(code) is { TokenType: JsonTokenType.String } status
            && status.GetString() is { } failure && !failure.Trim().Equals("Ok", StringComparison.OrdinalIgnoreCase))
        {
            throw members.Fault(code, $"the OSRM request failed with the code {UserText.Quote(failure)}");
        }

        var (distances, durations) = (members.Take("distances", "matrix"), members.Take("durations"));
        var table = (options.UseDurations is not { } wanted ? distances ?? durations : wanted ? durations : distances)
            ?? throw file.Fault(
                $"there is no \"{(options.UseDurations == true ? "durations" : "distances")}\" table, as in an OSRM table response");
        if (options.UseDurations is null && distances is not null && durations is not null)
        {
            warnings.Add(
                $"{file.Name} has distances and durations; the costs are the distances, in metres. "
                + "--osrm durations takes the seconds.");
        }

        var cells = JsonMatrix.Read(members, table, draft, warnings);
        if (members.Take("sources") is { } sources && FirstMisplaced(members.ReaderAt(sources), draft.Nodes) is { } stop)
        {
            warnings.Add(
                $"{file.Name}: OSRM's point for {UserText.Quote(stop.Id)} is over {FarKm} km from the stop. "
                + "Is the order the same in both files?");
        }

        return cells;
    }

    private static Stop? FirstMisplaced(Utf8JsonReader reader, Stop[] nodes)
    {
        var sources = JsonElement.ParseValue(ref reader);
        return sources.ValueKind != JsonValueKind.Array
            ? null
            : nodes.Zip(sources.EnumerateArray()).FirstOrDefault(pair => IsFar(pair.First, pair.Second)).First;
    }

    private static bool IsFar(Stop stop, JsonElement source) =>
        stop.Location is { IsGeographic: true } at && source.ValueKind == JsonValueKind.Object
        && source.TryGetProperty("location", out var point) && point.ValueKind == JsonValueKind.Array
        && point.EnumerateArray().ToArray() is [{ ValueKind: JsonValueKind.Number } lon, { ValueKind: JsonValueKind.Number } lat]
        && new Distances([at, Location.FromLatLon(lat.GetDouble(), lon.GetDouble())], Metric.GreatCircle, Rounding.None)[0, 1] > FarKm;
}
