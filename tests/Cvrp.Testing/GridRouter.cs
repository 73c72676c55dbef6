using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spot = (double Lat, double Lon);

namespace Cvrp.Testing;

/// <summary>
/// Answers as OSRM and as Valhalla for a town whose streets run along the meridians and parallels, and refuses what they would.
/// Going north takes longer, so that a table that is turned over shows.
/// </summary>
public sealed class GridRouter
{
    private long cells;

    public int MostCells { get; init; } = 10_000;

    public int MostWaypoints { get; init; } = 20;

    /// <summary>No way leads to or from a point at this latitude.</summary>
    public double? Island { get; init; }

    /// <summary>A point at this latitude is put on a road 0.01° further north.</summary>
    public double? Meadow { get; init; }

    /// <summary>A point at this latitude makes the whole call fail.</summary>
    public double? Sea { get; init; }

    public bool GivesLines { get; init; } = true;

    /// <summary>The cells of all tables that it has given.</summary>
    public long Cells => Interlocked.Read(ref cells);

    public static double Metres(Spot from, Spot to) =>
        Math.Round(((to.Lat > from.Lat ? 120_000 : 111_000) * Math.Abs(to.Lat - from.Lat)) + (70_000 * Math.Abs(to.Lon - from.Lon)));

    public static double Seconds(Spot from, Spot to) => Math.Ceiling(Metres(from, to) / 10);

    public (int Status, string Json) Answer(string method, string url, string body)
    {
        var (path, query) = url.Split('?') is [var before, var after] ? (before, after) : (url, "");
        var options = query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return (method, path.Split('/')) switch
        {
            ("GET", ["", var service, "v1", _, var list]) => Osrm(service, list, options),
            ("POST", ["", var service]) => Valhalla(service, JsonNode.Parse(body)!),
            _ => (404, "<html>Not found</html>"),
        };
    }

    private static (int, string) OsrmError(string code) => (400, $$"""{"code":"{{code}}","message":"Refused"}""");

    private static (int, string) ValhallaError(int code) => (400, $$"""{"error_code":{{code}},"error":"Refused","status_code":400}""");

    private static (int, string) Ok(object reply) => (200, JsonSerializer.Serialize(reply));

    private static Spot[] Way(Spot from, Spot to) => [from, (from.Lat, to.Lon), to];

    private static IEnumerable<double[]> LineThrough(Spot[] spots) =>
        spots.Zip(spots[1..], Way).SelectMany(way => way).Select(at => new[] { at.Lon, at.Lat });

    private static string Encoded(Spot[] line)
    {
        StringBuilder text = new();
        var numbers = line.SelectMany(spot => new[] { spot.Lat, spot.Lon }).Select(degrees => (int)Math.Round(degrees * 1e6)).ToList();
        foreach (var step in numbers.Select((number, at) => number - (at < 2 ? 0 : numbers[at - 2])))
        {
            var rest = (uint)((step << 1) ^ (step >> 31));
            do
            {
                text.Append((char)(63 + (rest & 31) + (rest > 31 ? 32 : 0)));
            }
            while ((rest >>= 5) > 0);
        }

        return text.ToString();
    }

    private (int, string) Osrm(string service, string list, Dictionary<string, string> options)
    {
        Spot[] spots = [.. list.Split(';')
            .Select(pair => Array.ConvertAll(pair.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture)))
            .Select(pair => (pair[1], pair[0]))];
        string[] known = service == "table" ? ["sources", "destinations", "annotations"] : ["overview", "geometries", "continue_straight"];
        var (sources, targets) = (Chosen("sources"), Chosen("destinations"));
        return service switch
        {
            _ when spots.Length < 2 => OsrmError("InvalidOptions"),
            _ when options.Keys.Except([.. known, "generate_hints", "key"]).Any() => OsrmError("InvalidQuery"),
            "table" when sources.Length * targets.Length > MostCells => OsrmError("TooBig"),
            _ when spots.Any(spot => spot.Lat == Sea) => OsrmError("NoSegment"),
            "table" => Ok(new
            {
                code = "Ok",
                durations = Table(sources, targets, Seconds, isCounted: true),
                distances = options.GetValueOrDefault("annotations")?.Contains("distance") == true ? Table(sources, targets, Metres) : null,
                sources = sources.Select(spot => new { distance = spot.Lat == Meadow ? 1112 : 3.5 }),
            }),
            "route" when spots.Length > MostWaypoints => OsrmError("TooBig"),
            "route" when !GivesLines => OsrmError("NoRoute"),
            "route" when $"{options["overview"]} {options["geometries"]} {options["continue_straight"]}" == "full geojson false" => Ok(new
            {
                code = "Ok",
                routes = new[] { new { geometry = new { coordinates = LineThrough(spots) } } },
            }),
            _ => OsrmError("InvalidService"),
        };

        Spot[] Chosen(string name) => options.TryGetValue(name, out var indices)
            ? Array.ConvertAll(indices.Split(';'), index => spots[int.Parse(index, CultureInfo.InvariantCulture)])
            : spots;
    }

    private (int, string) Valhalla(string service, JsonNode request)
    {
        var (sources, targets, spots) = (Spots("sources"), Spots("targets"), Spots("locations"));
        return service switch
        {
            _ when (string?)request["costing"] is not ("auto" or "truck") => ValhallaError(125),
            _ when sources.Length * targets.Length > MostCells || spots.Length > MostWaypoints => ValhallaError(150),
            _ when sources.Concat(targets).Any(spot => spot.Lat == Sea) => ValhallaError(171),
            "sources_to_targets" when sources.Length * targets.Length > 0 => Ok(new
            {
                sources_to_targets = Table(sources, targets, Seconds, isCounted: true).Zip(
                    Table(sources, targets, Metres),
                    (times, lengths) => times.Zip(lengths, (time, metres) => new { time, distance = metres / 1000 })),
                sources = sources.Select(spot => new { lat = spot.Lat + (spot.Lat == Meadow ? 0.01 : 0), lon = spot.Lon }),
            }),
            "route" when !GivesLines => ValhallaError(442),
            "route" when spots.Length > 1 =>
                Ok(new { trip = new { legs = spots.Zip(spots[1..], Way).Select(way => new { shape = Encoded(way) }) } }),
            _ => ValhallaError(106),
        };

        Spot[] Spots(string name) => [.. request[name]?.AsArray().Select(spot => ((double)spot!["lat"]!, (double)spot["lon"]!)) ?? []];
    }

    private double?[][] Table(Spot[] sources, Spot[] targets, Func<Spot, Spot, double> measure, bool isCounted = false)
    {
        Interlocked.Add(ref cells, isCounted ? sources.Length * targets.Length : 0);
        return Array.ConvertAll(sources, from =>
            Array.ConvertAll(targets, to => (from.Lat == Island) != (to.Lat == Island) ? (double?)null : measure(from, to)));
    }
}
