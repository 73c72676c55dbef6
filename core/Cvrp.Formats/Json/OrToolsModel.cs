using System.Globalization;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The data model of OR-Tools' routing tutorials, saved as JSON. A stop's id is its index there, from 0.</summary>
internal static class OrToolsModel
{
    public static bool Is(JsonMembers root) =>
        (root.Find("stops") ?? root.Find("customers") ?? root.Find("clients")) is null
        && (root.Find("demands") ?? root.Find("numVehicles")) is not null;

    public static Draft Read(JsonMembers root, ReadOptions options, List<string> warnings)
    {
        var (demands, locations) = (root.Take("demands"), root.Take("locations"));
        var (distances, times) = (root.Take("distanceMatrix", "distances", "matrix"), root.Take("timeMatrix"));
        var name = root.Take("name");
        OrToolsRules rules = new(root);
        root.Take("numLocations");
        root.RefuseOrMentionTheRest(warnings);

        var matrix = options.UseDurations == true ? times ?? distances : distances ?? times;
        var size = demands ?? (rules.Any ? locations ?? matrix : null) ?? throw root.Source.File.Fault("there is no \"demands\" array");
        var draft = rules.DraftOf(NodesOf(root, size, demands is not null, locations, rules.HasShipments), demands is not null, options);
        Reading costs = matrix is { } used ? new("costs", root.NameOf(used)) : new("costs", "locations", "straight lines");
        return draft with
        {
            Name = name is { } text ? root.TextAt(text) : null,
            Matrix = options.Matrix is null ? Cells(matrix) : null,
            Durations = rules.HasWindows && !times.Equals(matrix) && options is { Durations: null, Speed: null } ? Cells(times) : null,
            ReadAs =
            [
                new("format", "OR-Tools", "ids are indices from 0"),
                .. demands is null ? [] : new Reading[] { new("demand", "demands") },
                new("depot", draft.Nodes[draft.Depot].Id),
                costs,
            ],
        };

        double[]? Cells(Range? table) => table is { } cells ? JsonMatrix.Read(root, cells, _ => false, draft.Nodes.Length).Cells : null;
    }

    /// <param name="root">The model.</param>
    /// <param name="demands">An array with an entry for each node.</param>
    /// <param name="areDemands">False if the model has none, so that the array only counts the nodes.</param>
    /// <param name="locations">The nodes' places.</param>
    /// <param name="mayFall">Whether a demand may be negative, as it is where a shipment ends.</param>
    private static Stop[] NodesOf(JsonMembers root, Range demands, bool areDemands, Range? locations, bool mayFall)
    {
        var loads = root.ElementAt(demands).Items().Take(Limits.Stops + 2).Select(load => areDemands ? $"{load}" : "0").ToList();
        var points = locations is { } list ? root.ElementAt(list).Items().ToList() : null;
        if (loads.Count == 0 || (points is not null && points.Count != loads.Count))
        {
            var each = points is null ? "node" : $"of the {points.Count} locations";
            throw root.Fault(demands, $"there are {loads.Count} \"demands\"; each {each} needs one");
        }

        Faults faults = new(root.Source.File, node => $"node {node}");
        var nodes = new Stop[loads.Count];
        for (var node = 0; node < nodes.Length; node++)
        {
            if (NumberSpelling.ReadDemand(loads[node], DecimalMarks.Point, out var demand) is { } cause && !(mayFall && demand < 0))
            {
                faults.Add(node, $"the demand {UserText.Quote(loads[node])} {cause}");
            }

            Location? at = points?[node].Items().Select(value => value.Number()).ToArray() is [{ } x, { } y] ? Location.FromXY(x, y) : null;
            if (points?[node].ValueKind == JsonValueKind.Array && at is null)
            {
                faults.Add(node, "the location is not two numbers");
            }

            nodes[node] = new(node.ToString(CultureInfo.InvariantCulture), demand, at);
        }

        faults.ThrowIfAny();
        return nodes;
    }
}
