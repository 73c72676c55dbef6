using System.Runtime.CompilerServices;

namespace Cvrp.Rules;

/// <summary>Who may serve a stop, and what must come before it: skills, shipments, backhauls, and what a vehicle has begun.</summary>
internal sealed class OrderRule(RuleSet rules)
{
    private readonly List<int> shipments = [];

    [MethodImpl(Hot)]
    public Rule Broken(Kind kind, ReadOnlySpan<int> nodes)
    {
        var (backhauls, hasBackhaul, isFirst) = (rules.Instance.Fleet.Backhauls, false, true);
        shipments.Clear();
        foreach (var node in nodes)
        {
            if (rules.IsDepot(node) ? Array.IndexOf(kind.Reloads, node) < 0 : !rules.Allows(kind, node))
            {
                return Rule.Access;
            }

            var (cargo, isDepot) = (rules.Errands[node].Cargo, rules.IsDepot(node));
            var isOutOfOrder = isDepot ? shipments.Count > 0 : cargo switch
            {
                Cargo.ShipmentEnd => !shipments.Remove(node),
                Cargo.Delivery => hasBackhaul && backhauls != Backhauls.Mixed,
                Cargo.Backhaul => isFirst && backhauls == Backhauls.LastAfterDelivery,
                _ => false,
            };
            if (isOutOfOrder)
            {
                return Rule.Order;
            }

            if (cargo == Cargo.ShipmentStart)
            {
                shipments.Add(rules.Errands[node].Partner);
            }

            (hasBackhaul, isFirst) = (!isDepot && (hasBackhaul || cargo == Cargo.Backhaul), isDepot);
        }

        return shipments.Count > 0 ? Rule.Order : kind.Done.Length > 0 && !GoesOn(kind, nodes) ? Rule.Begun : Rule.None;
    }

    /// <summary>Whether a reload follows no stop or leads to none, other than in what the vehicle has begun.</summary>
    public bool HasEmptyTrip(Kind kind, ReadOnlySpan<int> nodes)
    {
        for (var index = kind.Done.Length; index < nodes.Length && kind.Reloads.Length > 0; index++)
        {
            if (rules.IsDepot(nodes[index]) && (index == 0 || index == nodes.Length - 1 || rules.IsDepot(nodes[index - 1])))
            {
                return true;
            }
        }

        return false;
    }

    // Goods that are aboard may be missing for now, but cannot wait for a later trip, and no others can join them.
    private bool GoesOn(Kind kind, ReadOnlySpan<int> nodes)
    {
        var isLoaded = true;
        for (var index = kind.Done.Length; index < nodes.Length && kind.Aboard is { } aboard; index++)
        {
            isLoaded &= !rules.IsDepot(nodes[index]);
            if ((rules.Errands[nodes[index]].Cargo & Cargo.Delivery) != 0 && aboard.Contains(nodes[index]) != isLoaded)
            {
                return false;
            }
        }

        return nodes.StartsWith(kind.Done)
            && (kind.NotBefore.Length == kind.Done.Length || nodes.Length == kind.Done.Length || nodes[kind.Done.Length] == kind.End);
    }
}
