using System.Globalization;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The members with which OR-Tools' tutorials state windows, shipments, and vehicles that differ.</summary>
internal sealed class OrToolsRules(JsonMembers root)
{
    private readonly Range? windows = root.Take("timeWindows"), pairs = root.Take("pickupsDeliveries");
    private readonly Range? depot = root.Take("depot"), starts = root.Take("starts"), ends = root.Take("ends");
    private readonly Range? capacities = root.Take("vehicleCapacities", "vehicleCapacity", "capacity"), count = root.Take("numVehicles");

    public bool HasWindows => windows is not null;

    public bool HasShipments => pairs is not null;

    /// <summary>Whether the model means something without demands.</summary>
    public bool Any => (windows ?? pairs ?? starts) is not null;

    /// <param name="nodes">With their demands.</param>
    /// <param name="hasGoods">Whether the model has demands, and so needs a capacity.</param>
    /// <param name="options">They may name the depot and the capacity.</param>
    public Draft DraftOf(Stop[] nodes, bool hasGoods, ReadOptions options)
    {
        int? vehicles = count is { } stated ? root.ValueAt(stated, "num_vehicles").Count() : null;
        var named = options.Depot is { } id ? NodeOf(new("The option depot", id), nodes.Length) : (int?)null;
        var sizes = Each(capacities, ref vehicles).ConvertAll(value => value.Quantity());
        var homes = Each(named is null ? starts ?? depot : null, ref vehicles).ConvertAll(value => NodeOf(value, nodes.Length));
        var goals = Each(named is null ? ends : null, ref vehicles).ConvertAll(value => NodeOf(value, nodes.Length));
        int[] depots = [.. homes.DefaultIfEmpty(named ?? 0).Concat(goals).Distinct()];
        AddWindows(nodes);
        AddShipments(nodes);
        Draft draft = new(root.Source.File, nodes, depots[0])
        {
            MoreDepots = depots[1..],
            Capacity = sizes.Count > 0 ? sizes[0] : hasGoods ? null : 1,
            Fleet = new() { Vehicles = vehicles },
        };
        return depots.Length == 1 && sizes.Distinct().Count() < 2 ? draft : draft with
        {
            Kinds = [.. Enumerable.Range(0, Math.Min(vehicles.GetValueOrDefault(1), Limits.Kinds + 1)).Select(KindOf)],
        };

        VehicleKind KindOf(int at) => new(
            at.ToString(CultureInfo.InvariantCulture),
            options.Capacity ?? (sizes.Count > 1 ? sizes[at] : draft.Capacity) ?? throw Draft.NoCapacity(draft.File))
        {
            Count = 1,
            Start = nodes[homes.Count > 1 ? homes[at] : depots[0]].Id,
            End = goals.Count == 0 ? null : nodes[goals[goals.Count > 1 ? at : 0]].Id,
        };
    }

    private static int NodeOf(OptionValue value, int nodes) => value.Whole<int>() is >= 0 and var node && node < nodes
        ? node
        : throw new InputException($"{value.Subject}: {UserText.Quote(value.Text)} is not one of the nodes from 0 to {nodes - 1}.");

    /// <summary>A member's one value, or one for each vehicle.</summary>
    private List<OptionValue> Each(Range? member, ref int? vehicles)
    {
        if (member is not { } range)
        {
            return [];
        }

        var (whole, element) = (root.ValueAt(range, root.NameOf(range)), root.ElementAt(range));
        if (element.ValueKind != JsonValueKind.Array)
        {
            return [whole];
        }

        List<OptionValue> values = [.. element.Items().Select(item => whole with { Text = item.ToString() })];
        return values.Count > 0 && (vehicles ??= values.Count) == values.Count
            ? values
            : throw root.Fault(range, $"\"num_vehicles\" is {vehicles}, but \"{root.NameOf(range)}\" has {values.Count}");
    }

    private List<(OptionValue First, OptionValue Second)> Pairs(Range? member)
    {
        var whole = member is { } range ? root.ValueAt(range, root.NameOf(range)) : null;
        return whole is null ? []
            : (JsonText.ListIn(whole.Text) ?? [default]).ConvertAll(pair => pair.Items().ToList() is [var first, var second]
            ? (whole with { Text = first.ToString() }, whole with { Text = second.ToString() })
            : throw new InputException($"{whole.Subject} must be an array of pairs."));
    }

    private void AddWindows(Stop[] nodes)
    {
        var listed = Pairs(windows);
        if (windows is { } range && listed.Count != nodes.Length)
        {
            throw root.Fault(range, $"there are {listed.Count} \"{root.NameOf(range)}\"; each of the {nodes.Length} nodes needs one");
        }

        foreach (var (node, (opens, closes)) in listed.Index())
        {
            nodes[node] = nodes[node] with { Windows = [new(opens.Amount(), closes.Amount())] };
        }
    }

    private void AddShipments(Stop[] nodes)
    {
        foreach (var (first, second) in Pairs(pairs))
        {
            var (pickup, delivery) = (NodeOf(first, nodes.Length), NodeOf(second, nodes.Length));
            if (nodes[pickup].DeliverTo is not null)
            {
                throw root.Fault(pairs!.Value, $"two shipments start at node {pickup}; give each a node of its own");
            }

            // There the load rises at the pickup and falls by as much at the delivery.
            nodes[delivery] = nodes[delivery].Demand == -nodes[pickup].Demand ? nodes[delivery] with { Demand = 0 } : nodes[delivery];
            nodes[pickup] = StopRules.Fetched(nodes[pickup]) with { DeliverTo = nodes[delivery].Id };
        }
    }
}
