using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>
/// The legs to and from added stops. Coordinates give them, but a matrix cannot: there a stop must be at a known place, or bring
/// its own legs by id, as in <c>"costsTo": {"yard": 4, …}</c>.
/// </summary>
internal sealed class AddedLegs
{
    public static readonly string[] Members = ["samePlaceAs", "costsTo", "costsFrom", "durationsTo", "durationsFrom"];

    private readonly Instance instance;
    private readonly Table table;
    private readonly Stop[] stops;

    /// <summary>For each new place, its earlier one, or -1.</summary>
    private readonly int[] places;
    private readonly int firstAdded;

    /// <param name="instance">The earlier one.</param>
    /// <param name="table">The objects of the added stops.</param>
    /// <param name="added">The stops. One at a known place gets its location.</param>
    /// <param name="kept">The earlier places that stay.</param>
    public AddedLegs(Instance instance, Table table, Stop[] added, int[] kept)
    {
        (this.instance, this.table, firstAdded) = (instance, table, kept.Length);
        Stop[] earlier = [.. instance.Depots, .. instance.Stops];
        var known = earlier.Index().Where(place => place.Item.Location is not null)
            .ToLookup(place => place.Item.Location, place => place.Index);
        places = [.. kept, .. added.Select((stop, row) => Cell(row, "samePlaceAs") is { Length: > 0 } id ? PlaceOf(id, row)
            : Cell(row, "costsTo").Length > 0 ? -1 : known[stop.Location].FirstOrDefault(-1))];
        foreach (var (row, place) in places.Skip(firstAdded).Index().Where(entry => entry.Item >= 0))
        {
            added[row] = added[row] with { Location = added[row].Location ?? earlier[place].Location, Place = earlier[place].Place };
        }

        stops = [.. kept.Select(place => earlier[place]), .. added];
    }

    /// <summary>Whether the roads were a server's, and must be fetched again for a new place.</summary>
    public bool NeedsServer => RoadCosts.AreOf(instance) && places.Contains(-1);

    public IReadOnlyList<Reading> ReadAs => !NeedsServer ? instance.ReadAs
        : [.. instance.ReadAs.Where(entry => entry.Role != "costs"), .. instance.Roads?.Times is null ? [] : new[] { Travel.OfServer }];

    public Distances Extend(Distances earlier)
    {
        if (earlier.Metric is { } metric)
        {
            var isOnGlobe = stops[0].Location!.Value.IsGeographic;
            return Array.FindIndex(stops, stop => stop.Location?.IsGeographic != isOnGlobe) is >= 0 and var odd
                ? throw table.Grid.Fault(odd - firstAdded, $"the stop needs {(isOnGlobe ? "lat and lon" : "x and y")}, as the others have")
                : new(Array.ConvertAll(stops, stop => stop.Location!.Value), metric, earlier.Rounding);
        }

        if (!places.Contains(-1))
        {
            return earlier.Select(places);
        }

        MatrixFile.RequireSize(table.Grid.File, places.Length);
        var name = earlier == instance.Roads?.Lengths ? "costs" : earlier == instance.Roads?.Times ? "durations" : throw table.Grid.Fault(
            Array.IndexOf(places, -1) - firstAdded, "some vehicles have matrices of their own, so an added stop needs \"samePlaceAs\"");
        var (count, cells) = (places.Length, new double[places.Length * places.Length]);
        var legs = Enumerable.Range(firstAdded, count - firstAdded).Where(place => places[place] < 0)
            .ToDictionary(place => place, place => (To: Legs(place, $"{name}To"), From: Legs(place, $"{name}From")));
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (from, to) = Math.DivRem(cell, count);
            cells[cell] = from == to ? 0 : places[from] >= 0 && places[to] >= 0 ? earlier[places[from], places[to]]
                : Stated(from, to) ?? Stated(to, from) ?? throw table.Grid.Fault(
                    (places[to] < 0 ? to : from) - firstAdded,
                    $"the {name} come from a matrix, which has no leg between {UserText.Quote(stops[from].Id)} and "
                    + $"{UserText.Quote(stops[to].Id)}; add \"{name}To\" with one for each other id, and \"{name}From\" where the way "
                    + "here differs, or name a stop in \"samePlaceAs\"");
        }

        return new(cells, count);

        double? Stated(int from, int to) =>
            legs.TryGetValue(from, out var start) && start.To.TryGetValue(stops[to].Id, out var there) ? there
            : legs.TryGetValue(to, out var end) && end.From.TryGetValue(stops[from].Id, out var here) ? here
            : null;
    }

    private string Cell(int row, string member) =>
        table.Header.Cells.ToList().FindIndex(name => new Phrase(name).Key == new Phrase(member).Key) is >= 0 and var column
            ? table.Rows[row][column]
            : "";

    private int PlaceOf(string id, int row) => instance.NodeOf(id) is >= 0 and var node
        ? instance.PlaceOf(node)
        : throw table.Grid.Fault(row, $"\"samePlaceAs\" names {UserText.Quote(id)}, which the earlier job does not have");

    private Dictionary<string, double> Legs(int place, string member)
    {
        Dictionary<string, double> legs = [];
        var given = JsonText.ListIn($"[{Cell(place - firstAdded, member)}]");
        List<JsonProperty> byId = given switch
        {
            [] => [],
            [{ ValueKind: JsonValueKind.Object } only] => [.. only.EnumerateObject()],
            _ => throw Wrong(),
        };
        foreach (var leg in byId)
        {
            legs[leg.Name] = leg.Value.ValueKind == JsonValueKind.Null ? double.PositiveInfinity
                : leg.Value.Number() is >= 0 and <= Limits.Magnitude and var length ? length
                : throw Wrong();
        }

        return legs;

        InputException Wrong() =>
            table.Grid.Fault(place - firstAdded, $"\"{member}\" must be like {{\"yard\": 4}}, with numbers from 0 to 1e15 or null");
    }
}
