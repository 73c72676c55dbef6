using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Where vehicles cost more than driving, saving one is worth any detour, but no single move can empty a route. So whenever all
/// stops are served, the smallest route is dissolved, and the search has to find its stops a place without another vehicle.
/// </summary>
internal sealed class Thinning<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;
    private readonly bool suits = ruled.Fixed > ruled.Running
        && Array.TrueForAll(space.Frames, frame => frame.FixedCost == space.Frames[0].FixedCost);
    private readonly int[] dissolved = [0];
    private bool wasWhole;

    /// <summary>Gives the route that it has dissolved, if any.</summary>
    public ReadOnlySpan<int> Adapt(bool isDue, bool hasPlan)
    {
        var isWhole = ruled.Bank.Required == 0 && routes.Overloaded == 0;
        wasWhole |= isWhole || hasPlan;
        ruled.Ceiling = suits && isDue && wasWhole ? routes.Used : int.MaxValue;
        if (!(suits && isDue && isWhole && routes.Used > 1))
        {
            return [];
        }

        var used = Enumerable.Range(0, routes.Count).Where(route => routes[route].Count > 0).ToList();
        var route = dissolved[0] = used.MinBy(route => rules.Kinds[routes[route].Kind].Done.Length > 0
            ? int.MaxValue
            : routes[route].Count);
        var nodes = routes.Clients(route).ToArray();
        if (rules.Kinds[routes[route].Kind].Done.Length > 0 || Array.Exists(nodes, node => rules.Errands[node].IsOptional)
            || used.Sum(other => routes[other].Load) > used.Sum(other => other == route ? 0 : routes[other].Capacity))
        {
            return [];
        }

        ruled.Bank.Begin();
        foreach (var client in nodes.Where(node => !rules.IsDepot(node) && rules.Errands[node].Cargo != Cargo.ShipmentEnd))
        {
            ruled.Bank.LeaveOut(client);
        }

        routes.Rewrite(route, routes[route].Kind, []);
        ruled.Refresh(route);
        ruled.TouchedHold();
        ruled.Commit();
        ruled.Ceiling = routes.Used;
        return dissolved;
    }
}
