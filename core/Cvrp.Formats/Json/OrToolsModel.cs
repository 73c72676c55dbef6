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
        var (depots, capacities) = ((Range?[])[root.Take("depot"), root.Take("starts"), root.Take("ends")], root.Take("vehicleCapacities"));
        var (capacity, vehicles, name) = (root.Take("vehicleCapacity", "capacity"), root.Take("numVehicles"), root.Take("name"));
        root.Take("numLocations");
        root.RefuseOrMentionTheRest(warnings);

        var nodes = NodesOf(root, demands ?? throw root.Source.File.Fault("there is no \"demands\" array"), locations);
        var depot = Only(root, [.. depots.OfType<Range>()], "several depots, and routes that end away from the depot,");
        var depotId = options.Depot ?? depot?.Text ?? "0";
        Draft draft = new(root.Source.File, nodes, Array.FindIndex(nodes, stop => stop.Id == depotId))
        {
            Name = name is { } text ? root.TextAt(text) : null,
            Capacity = Only(root, [.. new[] { capacities, capacity }.OfType<Range>()], "vehicles of different kinds")?.Quantity(),
            Fleet = new() { Vehicles = VehiclesOf(root, vehicles, capacities) },
        };
        if (draft.Depot < 0)
        {
            throw root.Source.File.Fault($"the depot {UserText.Quote(depotId)} is not one of the nodes from 0 to {nodes.Length - 1}");
        }

        var matrix = options.UseDurations == true ? times ?? distances : distances ?? times;
        Reading costs = matrix is { } used ? new("costs", root.NameOf(used)) : new("costs", "locations", "straight lines");
        return draft with
        {
            Matrix = matrix is { } cells && options.Matrix is null ? JsonMatrix.Read(root, cells, _ => false, nodes.Length).Cells : null,
            ReadAs = [new("format", "OR-Tools", "ids are indices from 0"), new("demand", "demands"), new("depot", depotId), costs],
        };
    }

    private static Stop[] NodesOf(JsonMembers root, Range demands, Range? locations)
    {
        var loads = root.ElementAt(demands).Items().Take(Limits.Stops + 2).ToList();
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
            if (NumberSpelling.ReadDemand(loads[node].ToString(), DecimalMarks.Point, out var demand) is { } cause)
            {
                faults.Add(node, $"the demand {UserText.Quote(loads[node].ToString())} {cause}");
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

    /// <summary>The one value that these members hold, each of them once or for each vehicle.</summary>
    private static OptionValue? Only(JsonMembers root, Range[] members, string ifSeveral)
    {
        var values = members.Select(root.ElementAt).SelectMany(value => value.ValueKind == JsonValueKind.Array ? value.Items() : [value])
            .Select(value => value.Number()?.ToString(CultureInfo.InvariantCulture) ?? value.ToString()).Distinct().Take(2).ToList();
        var names = string.Join(", ", members.Select(member => UserText.Quote(root.NameOf(member))));
        return values is [var first, var second]
            ? throw root.Fault(members[0], $"{ifSeveral} are not supported ({names}: {UserText.Quote(first)} and {UserText.Quote(second)})")
            : values is [var only] ? root.ValueAt(members[0], root.NameOf(members[0])) with { Text = only } : null;
    }

    private static int? VehiclesOf(JsonMembers root, Range? vehicles, Range? capacities)
    {
        var stated = vehicles is { } value ? root.ValueAt(value, "num_vehicles").Count() : (int?)null;
        var listed = capacities is { } list && root.ElementAt(list).Items().Count() is > 0 and var count ? count : (int?)null;
        return stated is null || listed is null || stated == listed
            ? stated ?? listed
            : throw root.Fault(vehicles!.Value, $"\"num_vehicles\" is {stated}, but \"vehicle_capacities\" has {listed}");
    }
}
