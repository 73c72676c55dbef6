using System.Globalization;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>A routing server that the user has named. It remembers what sizes of request the server has refused.</summary>
internal abstract class RoadServer(RoadLink link, string profile, TileSize tiles, int mostWaypoints)
{
    private int waypoints = mostWaypoints;

    public RoadLink Link => link;

    /// <summary>The protocol's name.</summary>
    public abstract string Kind { get; }

    /// <summary>The same for servers whose tables are the same.</summary>
    public string Identity => $"{Kind} {link.Address} {profile}";

    public TileSize Tiles { get; set; } = tiles;

    protected string Profile => profile;

    /// <exception cref="InputException">The URL or the profile is wrong.</exception>
    public static RoadServer Osrm(string url, string? profile = null) => Of(url, null, profile, "The OSRM server", "", true)!;

    /// <exception cref="InputException">The URL or the profile is wrong.</exception>
    public static RoadServer Valhalla(string url, string? profile = null) => Of(null, url, profile, "", "The Valhalla server", true)!;

    /// <summary>Null if neither URL is given. The names are those by which the user knows the two settings.</summary>
    /// <exception cref="InputException">Both URLs are given, or one of the texts is wrong.</exception>
    public static RoadServer? Of(string? osrm, string? valhalla, string? profile, string osrmName, string valhallaName, bool showsAddress)
    {
        profile = string.IsNullOrEmpty(profile) ? null : profile;
        if (profile?.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') == false)
        {
            throw new InputException($"The road profile is {UserText.Quote(profile)}; it must be a name such as truck.");
        }

        return (string.IsNullOrEmpty(osrm), string.IsNullOrEmpty(valhalla)) switch
        {
            (false, false) => throw new InputException($"Give {osrmName} or {valhallaName}, not both."),
            (false, true) => new OsrmServer(LinkTo(osrm!, osrmName), profile ?? "driving"),
            (true, false) => new ValhallaServer(LinkTo(valhalla!, valhallaName), profile ?? "auto"),
            _ => null,
        };

        RoadLink LinkTo(string url, string name) =>
            Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? new(address, showsAddress)
                : throw new InputException($"{name} must be a URL such as http://localhost:5000.");
    }

    /// <summary>One call for the ways from each source to each target.</summary>
    /// <exception cref="RoadServerException">The server has failed or refused.</exception>
    public abstract Task<RoadTile> TileAsync(Location[] sources, Location[] targets, CancellationToken cancellation);

    /// <summary>The way along the streets through two or more points, in as many calls as the server needs.</summary>
    /// <exception cref="RoadServerException">The server has failed, or knows no way.</exception>
    public async Task<Location[]> LineAsync(IReadOnlyList<Location> points, CancellationToken cancellation)
    {
        List<Location> line = [];
        for (var done = 0; done < points.Count - 1;)
        {
            Location[] part = [.. points.Skip(done).Take(waypoints)];
            try
            {
                line.AddRange(await PartOfLineAsync(part, cancellation).ConfigureAwait(false));
                done += part.Length - 1;
            }
            catch (RoadServerException error) when (error.Fault == RoadFault.TooBig && part.Length > 2)
            {
                waypoints = (part.Length / 2) + 1;
            }
        }

        return [.. line.Where((point, index) => index == 0 || index == line.Count - 1 || point != line[index - 1])];
    }

    protected static string Degrees(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>+∞ for null, which is how both protocols say that there is no way.</summary>
    protected static double AmountOf(JsonElement cell) => cell.ValueKind == JsonValueKind.Null ? double.PositiveInfinity

        // Between two points of one street, rounding can leave a little less than nothing.
        : cell.GetDouble() is > -1 and < Limits.Magnitude and var amount ? Math.Max(0, amount)
        : throw new FormatException();

    /// <summary>The cells of a table, row after row.</summary>
    protected static JsonElement[] CellsOf(JsonElement table, int rows, int columns) =>
        table.GetArrayLength() == rows && table.EnumerateArray().All(row => row.GetArrayLength() == columns)
            ? [.. table.EnumerateArray().SelectMany(row => row.EnumerateArray())]
            : throw new FormatException();

    protected abstract Task<IEnumerable<Location>> PartOfLineAsync(Location[] points, CancellationToken cancellation);

    /// <summary>Reads a reply, and blames the server if it lacks the protocol's shape.</summary>
    protected T Read<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is FormatException or InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            throw link.Fault($"sent a reply that is not {Kind}'s {what}");
        }
    }

    protected RoadServerException Refusal(JsonElement code, JsonElement message, RoadFault fault)
    {
        const int LongestWords = 200;
        var words = $"{code}: {message}".TrimEnd(':', ' ');
        return link.Fault($"says '{UserText.Printable(words[..Math.Min(words.Length, LongestWords)])}'", fault);
    }
}
