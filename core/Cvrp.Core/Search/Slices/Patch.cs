using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>Other routes for some clients of a plan, which have nothing to do with its other clients.</summary>
/// <param name="Clients">Those of the old routes and of the new, served or not.</param>
/// <param name="Routes">The new routes.</param>
/// <param name="Before">How good the old routes are.</param>
/// <param name="After">How good the new ones are.</param>
internal sealed record Patch(int[] Clients, Duty[] Routes, Score Before, Score After)
{
    private (int, long, double) Loss => (
        After.Faults - Before.Faults,
        After.Shortfall - Before.Shortfall,
        After.Running + After.Steering - Before.Running - Before.Steering + (After.Fixed - Before.Fixed));

    /// <summary>Whether the new routes keep the rules, and are better, or worse by less than the slack.</summary>
    public bool IsWithin(double slack) => After.Faults == 0 && (After with { Running = After.Running - slack }).Beats(Before);

    /// <summary>
    /// The differences between two sets of routes, in the smallest pieces that can be taken over one by one: routes belong together
    /// if they share a client. Where days are balanced, all routes do.
    /// </summary>
    public static List<Patch> Between(Problem problem, Duty[] old, Duty[] fresh, DayRange? otherDays = null)
    {
        Duty[] all = [.. old, .. fresh];
        int[] leaders = [.. Enumerable.Range(0, all.Length)];
        Dictionary<int, int> routeOf = [];
        for (var route = 0; route < all.Length; route++)
        {
            foreach (var client in all[route].Nodes)
            {
                if (problem.IsClient(client) && !routeOf.TryAdd(problem.Rules?.Balance > 0 ? 0 : client, route))
                {
                    leaders[Leader(route)] = Leader(routeOf[problem.Rules?.Balance > 0 ? 0 : client]);
                }
            }
        }

        List<Patch> patches = [];
        foreach (var group in Enumerable.Range(0, all.Length).GroupBy(Leader))
        {
            Duty[] before = [.. group.Where(route => route < old.Length).Select(route => all[route])];
            Duty[] after = [.. group.Where(route => route >= old.Length).Select(route => all[route])];
            if (!(before is [var one] && after is [var other] && one.Kind == other.Kind && one.Nodes.AsSpan().SequenceEqual(other.Nodes)))
            {
                int[] clients = [.. group.SelectMany(route => all[route].Nodes).Where(problem.IsClient).Distinct()];
                patches.Add(new(clients, after, problem.ScoreOf(before, clients, otherDays), problem.ScoreOf(after, clients, otherDays)));
            }
        }

        return patches;

        int Leader(int route)
        {
            while (leaders[route] != route)
            {
                route = leaders[route] = leaders[leaders[route]];
            }

            return route;
        }
    }

    /// <summary>
    /// Takes over patches to these routes, the best first, unless they share a client with an earlier one or need a vehicle that is not
    /// free.
    /// </summary>
    public static Duty[] Apply(Problem problem, Duty[] routes, IEnumerable<Patch> patches, Spare spare)
    {
        Dictionary<int, int> routeOf = [];
        foreach (var (index, route) in routes.Index())
        {
            Array.ForEach(route.Nodes, node => routeOf[node] = index);
        }

        var (taken, replaced, added) = (new HashSet<int>(), new HashSet<int>(), new List<Duty>());
        foreach (var patch in patches.OrderBy(patch => patch.Loss).Where(patch => !Array.Exists(patch.Clients, taken.Contains)))
        {
            int[] old = [.. patch.Clients.Where(routeOf.ContainsKey).Select(client => routeOf[client]).Distinct()];
            if (spare.After(old.Select(route => routes[route]), patch.Routes) is { IsOverdrawn: false } left)
            {
                spare = left;
                taken.UnionWith(patch.Clients);
                replaced.UnionWith(old);
                added.AddRange(patch.Routes);
            }
        }

        return [.. routes.Where((_, route) => !replaced.Contains(route)), .. added];
    }
}
