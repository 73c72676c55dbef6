using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Arrays of costs under a name: the responses of OSRM, of the servers that copy it, and of GraphHopper.</summary>
internal static class OsrmTable
{
    /// <summary>The name of a table that the file calls only a matrix.</summary>
    public const string Unnamed = "costs";

    public static RoadTables? Find(JsonMembers root, MatrixIds ids)
    {
        var code = root.Take("code");
        if (code is { } status && root.TypeAt(status) == JsonTokenType.String && root.TextAt(status) is var failure
            && !failure.Equals("Ok", StringComparison.OrdinalIgnoreCase))
        {
            throw root.Fault(status, $"the OSRM request failed with the code {UserText.Quote(failure)}");
        }

        // GraphHopper's batch service wraps its answer.
        var members = root.Take("solution") is { } solution && root.TypeAt(solution) == JsonTokenType.StartObject
            ? root.Within(solution)
            : root;
        if ((members.Find("distances") ?? members.Find("matrix")) is { } legs && members.ReaderAt(legs) is var reader && reader.Read()
            && reader.TokenType == JsonTokenType.StartObject)
        {
            return null;
        }

        var (distances, durations) = (members.Take("distances", "matrix", "distanceMatrix"), members.Take("durations"));
        var times = durations ?? members.Take("times", "timeMatrix", "durationMatrix");
        if ((distances ?? times ?? members.Take("weights")) is not { } any)
        {
            return null;
        }

        var labels = members.Take("ids", "labels", "names") is { } list
            ? members.ElementAt(list).Items().Select(label => label.ToString()).ToArray()
            : null;
        var isUnnamed = distances is { } costs && new Phrase(members.NameOf(costs)).Key == "matrix";
        return new(
            distances is { } metres ? Table(isUnnamed ? Unnamed : code is null ? "distances" : "distances in metres", metres)
                : times is null ? Table("weights", any) : null,
            times is { } seconds ? Table(code is null && durations is not null ? "durations" : "durations in seconds", seconds) : null)
        {
            Sources = Waypoints(members, "sources"),
            Destinations = Waypoints(members, "destinations"),
            Labels = labels,
            AreBothAskedFor = durations is not null,
        };

        RoadTable Table(string name, Range value) => new(
            name, () => JsonMatrix.Read(members, value, size => ids.Fits(size) || size == labels?.Length, ids.Draft.Nodes.Length));
    }

    private static Waypoint[] Waypoints(JsonMembers members, string name) => members.Take(name) is not { } list ? [] :
    [
        .. members.ElementAt(list).Items().Select(point => new Waypoint(
            null,
            point.Member("location").Items().Select(degrees => degrees.Number()).ToArray() is [{ } lon, { } lat]
                ? Location.FromLatLon(lat, lon)
                : null)),
    ];
}
