namespace Cvrp.Stages;

/// <summary>
/// Gives routes under rules their vehicles' names. A vehicle of an earlier plan gets the route that has most of its stops.
/// </summary>
internal static class Roster
{
    /// <summary>In the order of the instance's kinds, and of the vehicles' numbers.</summary>
    public static StopList[] Of(Problem problem, Duty[] routes, IReadOnlyList<IReadOnlyList<string>>? earlier)
    {
        var (instance, kinds) = (problem.Instance, problem.Rules!.Kinds);
        var (names, chosen) = (new VehicleNames(instance), new string?[routes.Length]);
        var before = (earlier ?? []).OfType<StopList>().Where(route => route.Vehicle is not null)
            .SelectMany(route => route.Select(id => (Id: id, Vehicle: route.Vehicle!))).DistinctBy(visit => visit.Id).ToDictionary();
        var overlaps = routes.SelectMany((route, index) =>
            route.Nodes.Where(problem.IsClient).Select(node => (Route: index, Name: before.GetValueOrDefault(instance[node].Id))))
            .Where(pair => pair.Name is not null).CountBy(pair => pair).OrderByDescending(overlap => overlap.Value);
        foreach (var ((route, name), _) in overlaps)
        {
            if (chosen[route] is null && names.KindOf(name!) is { } kind && kinds[routes[route].Kind].Members.Contains(kind)
                && names.Take(name!))
            {
                chosen[route] = name;
            }
        }

        foreach (var route in Enumerable.Range(0, routes.Length).Where(route => chosen[route] is null))
        {
            names.Take(chosen[route] = kinds[routes[route].Kind].Members.Select(names.FirstFree).First(name => name is not null)!);
        }

        var (given, order) =
            (new VehicleNames(problem.Given), problem.Given.Kinds.Index().ToDictionary(kind => kind.Item.Id, kind => kind.Index));
        return [.. routes.Select((route, index) => new StopList(chosen[index], route.Nodes.Select(node => instance[node].Id)))
            .OrderBy(route => order[given.KindOf(route.Vehicle!)!.Id]).ThenBy(route => VehicleNames.Numbered(route.Vehicle!)?.Number)];
    }
}
