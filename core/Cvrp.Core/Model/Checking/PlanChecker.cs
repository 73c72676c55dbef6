namespace Cvrp;

/// <summary>Recomputes a plan from the instance as the user gave it. It shares no code with the search.</summary>
public static class PlanChecker
{
    /// <summary>
    /// Checks routes of stop ids, from any solver, against every rule of the instance. A route that is no <see cref="StopList"/>
    /// with a vehicle's name gets a free vehicle that suits it.
    /// </summary>
    public static CheckResult Check(Instance instance, IEnumerable<IEnumerable<string>> routes)
    {
        StopList[] lists = [.. routes.Select(route => route as StopList ?? new(null, route))];
        var nodes = instance.NodesOf(lists);
        var (vehicles, hasTimes) = (VehicleChoice.For(instance, lists, nodes), instance.HasTimes);
        var visits = new int[instance.NodeCount];
        List<Route> recomputed = [];
        List<string> faults = [];
        for (var index = 0; index < lists.Length; index++)
        {
            if (lists[index].Count > 0)
            {
                var (name, kind, fault) = vehicles[index];
                var check = new RouteCheck(instance, kind, lists[index], nodes[index]);
                var times = hasTimes || instance.Distances.Metric != Metric.GreatCircle ? check.Times : null;
                recomputed.Add(new(new StopList(name, lists[index]) { Times = times }, check.Load, check.Cost));
                faults.AddRange(check.Faults.Prepend(fault).OfType<string>().Select(text => $"Route {index + 1} {text}."));
                Array.ForEach(nodes[index], node => visits[Math.Max(0, node)]++);
            }
        }

        List<Stop> unserved = [];
        for (var node = 1; node <= instance.Stops.Count; node++)
        {
            if (visits[node] == 0 && instance[node].IsOptional)
            {
                unserved.Add(instance[node]);
            }
            else if (visits[node] != 1)
            {
                var fault = visits[node] == 0 ? "is not served" : $"is visited {visits[node]} times";
                faults.Add($"Stop {UserText.Quote(instance[node].Id)} {fault}.");
            }
        }

        if (recomputed.Count > instance.Fleet.Vehicles)
        {
            faults.Add($"The plan has {recomputed.Count} routes, and there are {instance.Fleet.Vehicles} vehicles.");
        }

        faults.AddRange(instance.Kinds.Where(kind => kind.Begun is not null && !recomputed.Exists(route => route.Vehicle == kind.Id))
            .Select(kind => $"Vehicle {UserText.Quote(kind.Id)} has left, but has no route."));
        return new(recomputed, faults, unserved);
    }
}

/// <summary>What the checker found.</summary>
public sealed class CheckResult
{
    private readonly double prizes;

    internal CheckResult(IReadOnlyList<Route> routes, IReadOnlyList<string> faults, List<Stop> unserved) =>
        (Routes, Faults, Unserved, prizes) = (routes, faults, unserved.ConvertAll(stop => stop.Id), unserved.Sum(stop => stop.Prize ?? 0));

    /// <summary>The non-empty routes with their recomputed loads, times and costs.</summary>
    public IReadOnlyList<Route> Routes { get; }

    /// <summary>One sentence for each rule that is broken.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>The ids of the optional stops that are left out.</summary>
    public IReadOnlyList<string> Unserved { get; }

    /// <summary>Whether no rule is broken.</summary>
    public bool IsFeasible => Faults.Count == 0;

    /// <summary>The sum of the routes' costs and of the prizes of the stops that are left out.</summary>
    public double Cost => Routes.Sum(route => route.Cost) + prizes;
}
