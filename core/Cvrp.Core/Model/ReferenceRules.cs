namespace Cvrp;

/// <summary>Whatever a stop or a vehicle names must exist, and be of the kind that the rule needs.</summary>
internal static class ReferenceRules
{
    public static void Check(Instance instance)
    {
        var kinds = new Dictionary<string, VehicleKind>(StringComparer.Ordinal);
        foreach (var kind in instance.Kinds)
        {
            InstanceRules.Refuse(kind, kinds.TryAdd(kind.Id, kind) ? FaultOf(instance, kind) : "the id is used twice");
        }

        foreach (var kind in instance.Kinds.Where(kind => kind.Count == 1))
        {
            var isTaken = VehicleNames.Numbered(kind.Id) is var (id, number)
                && kinds.TryGetValue(id, out var other) && other != kind && other.TakenNames is null && (other.Count != 1 || id == "")
                && !(number > other.Count);
            InstanceRules.Refuse(kind, isTaken ? "a vehicle of another kind has this name" : null);
        }

        HashSet<string> destinations = new(StringComparer.Ordinal);
        foreach (var stop in instance.Stops)
        {
            InstanceRules.Refuse(stop, stop switch
            {
                _ when Math.Max(stop.MoreDemands.Count + 1, stop.Pickups.Count) is var amounts && amounts > instance.Capacities =>
                    $"it has {amounts} amounts, but the vehicles have {instance.Capacities} "
                    + $"{(instance.Capacities == 1 ? "capacity" : "capacities")}",
                _ when stop.AllowedVehicles?.FirstOrDefault(id => !kinds.ContainsKey(id)) is { } unknown =>
                    $"it allows the vehicle {UserText.Quote(unknown)}, which is no kind in the fleet",
                { DeliverTo: { } to } =>
                    destinations.Add(to) ? FaultOfShipment(instance, stop, to) : $"another shipment goes to {UserText.Quote(to)} too",
                _ => null,
            });
        }
    }

    private static string? FaultOf(Instance instance, VehicleKind kind) =>
        kind.MoreCapacities.Count + 1 != instance.Capacities
            ? $"it has {kind.MoreCapacities.Count + 1} capacities, and the first kind has {instance.Capacities}"
            : kind.ReloadDepots.Append(kind.Start).Append(kind.End)
                .FirstOrDefault(id => id is not null && !instance.IsDepot(instance.NodeOf(id))) is { } unknown
            ? $"there is no depot {UserText.Quote(unknown)}"
            : null;

    private static string? FaultOfShipment(Instance instance, Stop from, string to) => instance.NodeOf(to) switch
    {
        < 0 => $"its shipment goes to {UserText.Quote(to)}, which is no stop",
        var node when instance.IsDepot(node) => "its shipment goes to a depot; a plain pickup does that",
        var node when instance[node].DeliverTo is not null => $"its shipment goes to {UserText.Quote(to)}, where a shipment starts",
        var node when from.Delivers || instance[node].Delivers || instance[node].Pickups.Any(amount => amount > 0) =>
            "the two stops of a shipment can have no other goods; give those a stop of their own",
        var node when (from.Prize is null, from.Priority is null) != (instance[node].Prize is null, instance[node].Priority is null) =>
            "both stops of a shipment need a prize, or a priority, or neither",
        _ => null,
    };
}
