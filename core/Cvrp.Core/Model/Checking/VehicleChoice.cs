namespace Cvrp;

/// <summary>Which vehicle drives a route of a plan that is being checked, and what is wrong with that.</summary>
internal sealed record VehicleChoice(string? Name, VehicleKind Kind, string? Fault)
{
    /// <summary>A route that names none gets the cheapest free vehicle that suits it, and others make way where they can.</summary>
    public static VehicleChoice[] For(Instance instance, StopList[] routes, int[][] nodes)
    {
        var unnamed = new VehicleChoice(null, instance.Kinds[0], null);
        var chosen = Array.ConvertAll(routes, _ => unnamed);
        if (instance.IsPlain)
        {
            return chosen;
        }

        var names = new VehicleNames(instance);
        var free = instance.Kinds.ToDictionary(kind => kind.Id, kind => kind.Count ?? int.MaxValue);
        foreach (var (index, name) in routes.Select(route => route.Count > 0 ? route.Vehicle : null).Index()
            .Where(route => route.Item is not null))
        {
            var kind = names.KindOf(name!);
            var fault = kind is null ? "is not in the fleet" : !names.Take(name!) ? "has another route" : null;
            chosen[index] = new(name, kind ?? unnamed.Kind, fault is null
                ? null
                : $"names the vehicle {UserText.Quote(name!)}, which {fault}");
            free[chosen[index].Kind.Id] -= fault is null ? 1 : 0;
        }

        var suiting = Enumerable.Range(0, routes.Length).Where(index => routes[index] is { Count: > 0, Vehicle: null })
            .ToDictionary(index => index, index => instance.Kinds is [var only] ? [only] : Suiting(instance, routes[index], nodes[index]));
        Dictionary<int, VehicleKind> matched = [];
        foreach (var index in suiting.Keys.OrderBy(index => suiting[index].Length))
        {
            Match(index, []);
        }

        foreach (var index in suiting.Keys.OrderBy(index => !matched.ContainsKey(index)))
        {
            var kind = matched.GetValueOrDefault(index) ?? instance.Kinds.FirstOrDefault(kind => names.FirstFree(kind) is not null);
            chosen[index] = kind is not null && names.FirstFree(kind) is { } name && names.Take(name)
                ? new(name, kind, null)
                : unnamed with { Fault = "has no vehicle, because all are in use" };
        }

        return chosen;

        bool Match(int index, HashSet<string> seen)
        {
            var kind = Array.Find(suiting[index], kind => free[kind.Id] > 0) ?? Array.Find(suiting[index], kind =>
                seen.Add(kind.Id)
                    && matched.Keys.Where(other => matched[other].Id == kind.Id).ToList().Exists(other => Match(other, seen)));
            if (kind is not null)
            {
                if (matched.Remove(index, out var before))
                {
                    free[before.Id]++;
                }

                (matched[index], free[kind.Id]) = (kind, free[kind.Id] - 1);
            }

            return kind is not null;
        }
    }

    private static VehicleKind[] Suiting(Instance instance, StopList route, int[] nodes) => [.. instance.Kinds
        .Select(kind => (Kind: kind, Check: new RouteCheck(instance, kind, route, nodes)))
        .Where(trial => trial.Check.Faults.Count == 0).OrderBy(trial => trial.Check.Cost).Select(trial => trial.Kind)];
}
