using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>What a move may do to ruined routes that no insertion could: change a vehicle's kind, or where it reloads.</summary>
internal sealed class Reshaping<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;
    private readonly int[] one = new int[ruled.Routes.Longest + 1];
    private readonly int[] other = new int[ruled.Routes.Longest + 1];

    /// <summary>May take further clients out, which it appends to the list.</summary>
    [MethodImpl(Hot)]
    public void Try(Span<int> pending, ref int count)
    {
        if (routes.Touched.Length == 0 || (fleet.Kinds.Length == 1 && !fleet.HasReloads))
        {
            return;
        }

        var (route, chance) = (routes.Touched[random.Below(routes.Touched.Length)], random.Unit());
        if (routes[route].Count > 0 && chance < Tuning.KindChangeRate && fleet.Kinds.Length > 1)
        {
            ChangeKind(route, pending, ref count);
        }
        else if (routes[route].Count > 0 && chance > 1 - Tuning.ReloadChangeRate && fleet.HasReloads)
        {
            ChangeReload(route);
        }
    }

    /// <summary>Drops the reloads that follow no stop or lead to none.</summary>
    [MethodImpl(Hot)]
    public void DropEmptyTrips()
    {
        Span<int> dropped = [0];
        foreach (var route in fleet.HasReloads ? routes.Touched : [])
        {
            var (kind, count) = (rules.Kinds[routes[route].Kind], routes[route].Count);
            for (var position = count; position > kind.Done.Length; position--)
            {
                var nodes = routes[route].Block.Nodes;
                if (rules.IsDepot(nodes.Int(position))
                    && (rules.IsDepot(nodes.Int(position + 1)) || rules.IsDepot(nodes.Int(position - 1))))
                {
                    routes.Remove(route, position, dropped);
                }
            }

            if (routes[route].Count < count)
            {
                ruled.Refresh(route);
            }
        }
    }

    // To a free vehicle, or else in exchange with a route that has one.
    [MethodImpl(Hot)]
    private void ChangeKind(int route, Span<int> pending, ref int count)
    {
        var (old, kind, partner) = (routes[route].Kind, random.Below(fleet.Kinds.Length - 1), -1);
        kind += kind >= old ? 1 : 0;
        var isFree = ruled.IsFree(kind);
        if (!isFree || random.Below(4) == 0)
        {
            partner = random.Below(2) == 0 ? routes.Touched[random.Below(routes.Touched.Length)] : random.Below(routes.Count);
            kind = routes[partner].Kind;
        }

        if (kind == old || (partner >= 0 && routes[partner].Count == 0))
        {
            return;
        }

        var before = count;
        var length = Trimmed(route, kind, one, pending, ref count);
        var otherLength = partner < 0 || length < 0 ? 0 : Trimmed(partner, old, other, pending, ref count);
        if (length < 0 || otherLength < 0)
        {
            count = before;
            return;
        }

        routes.Rewrite(route, kind, one.AsSpan(0, length));
        if (partner >= 0)
        {
            routes.Rewrite(partner, old, other.AsSpan(0, otherLength));
        }
    }

    // Copies a route for another kind, less the stops that this may not serve and a stretch that it cannot hold. -1 if that fails.
    [MethodImpl(Hot)]
    private int Trimmed(int route, int kind, int[] into, Span<int> pending, ref int count)
    {
        var nodes = routes.Clients(route);
        var (excess, length) = (routes[route].Load - fleet.Frames[kind].Capacity, 0);
        var from = excess > 0 ? random.Below(nodes.Length) : 0;
        var cut = 0;
        for (; excess > 0 && cut < nodes.Length; cut++)
        {
            excess -= space.Demand[nodes[(from + cut) % nodes.Length]];
        }

        for (var index = 0; index < nodes.Length; index++)
        {
            var (node, isCut) = (nodes[index], (index - from + nodes.Length) % nodes.Length < cut);
            if (!isCut && (rules.IsDepot(node) || rules.Errands[node].Partner > 0 || rules.Allows(rules.Kinds[kind], node)))
            {
                into[length++] = node;
            }
            else if (count < pending.Length - Tuning.MostAdopted - 1)
            {
                pending[count++] = node;
            }
            else
            {
                return -1;
            }
        }

        return rules.Kinds[routes[route].Kind].Done.Length == 0 && ruled.Admits(kind, into.AsSpan(0, length)) ? length : -1;
    }

    // Drops the reload at a random place, or else adds one there.
    [MethodImpl(Hot)]
    private void ChangeReload(int route)
    {
        var kind = rules.Kinds[routes[route].Kind];
        var nodes = one.AsSpan(0, routes[route].Count + 1);
        if (kind.Reloads.Length == 0 || nodes.Length > routes.Longest)
        {
            return;
        }

        routes.Clients(route).CopyTo(nodes);
        var (at, drops) = (random.Below(nodes.Length), random.Below(3) > 0);
        for (; drops && at < nodes.Length - 1 && !rules.IsDepot(nodes[at]); at++)
        {
        }

        if (drops && at < nodes.Length - 1)
        {
            nodes[(at + 1)..].CopyTo(nodes[at..]);
            nodes = nodes[..^1];

            // Half of the dropped reloads come back a few stops away.
            (drops, at) = (random.Below(2) == 0, Math.Clamp(at + random.Below(7) - 3, 0, nodes.Length - 1));
        }

        if (!drops)
        {
            nodes[at..^1].CopyTo(nodes[(at + 1)..]);
            nodes[at] = kind.Reloads[random.Below(kind.Reloads.Length)];
        }

        if (ruled.Admits(kind.Index, drops ? nodes[..^1] : nodes))
        {
            routes.Rewrite(route, kind.Index, drops ? nodes[..^1] : nodes);
        }
    }
}
