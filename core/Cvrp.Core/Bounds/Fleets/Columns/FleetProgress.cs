using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>Saves and restores column generation under rules. Closed legs and heeded limits are found anew.</summary>
internal static class FleetProgress
{
    public static RouteProgress Of(FleetMaster master, Neighbourhoods neighbourhoods)
    {
        var plan = master.InUse.ToList();
        return RouteProgress.Of(master.Duals, master.Rows.Cuts, neighbourhoods.All, plan) with
        {
            Families = [.. plan.Select(column => column.Family)],
        };
    }

    /// <summary>
    /// Brings a new master to the saved state. With other families or omissions than then, that is a poorer start but no less true.
    /// </summary>
    public static void Restore(
        RouteProgress saved, FleetMaster master, Neighbourhoods neighbourhoods, FleetBest best, Func<int, int[], bool> isAllowed)
    {
        foreach (var (node, neighbours) in saved.Neighbours.Index())
        {
            Array.ForEach(neighbours, neighbour => neighbourhoods.Add(node, neighbour));
        }

        var (capacities, triples) = saved.CutsFor(best.Burden);
        Cut[] cuts = [.. capacities.Where(cut => Array.Exists(cut.Clients, best.Omissions.IsRequired)), .. triples];
        master.Restate(master.Rows.With(cuts), isAllowed, Deadline.Never);
        saved.Duals.AsSpan(0, saved.Duals.Length == master.Duals.Length ? saved.Duals.Length : master.Rows.LeftOutRow).CopyTo(master.Duals);
        foreach (var (family, route, amount) in saved.Families!.Zip(saved.Routes, saved.Amounts))
        {
            if (isAllowed(family, route))
            {
                master.Add(family, route, amount);
            }
        }
    }
}
