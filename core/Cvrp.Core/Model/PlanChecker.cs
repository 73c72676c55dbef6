namespace Cvrp;

/// <summary>Recomputes a plan from the instance as the user gave it. It shares no state with the solver.</summary>
public static class PlanChecker
{
    // Binary numbers hold 0.1 only nearly, and a length from coordinates also inherits their error.
    private const double ErrorOfSum = 2e-14;
    private const double ErrorOfGeometry = 2e-9;

    /// <summary>Checks routes of stop ids, from any solver, against every rule of the instance.</summary>
    public static CheckResult Check(Instance instance, IEnumerable<IEnumerable<string>> routes)
    {
        string[][] ids = [.. routes.Select(route => route.ToArray())];
        var nodes = instance.NodesOf(ids);
        var visits = new int[instance.Stops.Count + 1];
        List<Route> recomputed = [];
        List<string> faults = [];
        for (var index = 0; index < ids.Length; index++)
        {
            if (ids[index].Length > 0)
            {
                recomputed.Add(Drive(instance, ids[index], nodes[index], visits, fault => faults.Add($"Route {index + 1} {fault}.")));
            }
        }

        for (var node = 1; node < visits.Length; node++)
        {
            if (visits[node] != 1)
            {
                var fault = visits[node] == 0 ? "is not served" : $"is visited {visits[node]} times";
                faults.Add($"Stop {UserText.Quote(instance[node].Id)} {fault}.");
            }
        }

        if (recomputed.Count > instance.Fleet.Vehicles)
        {
            faults.Add($"The plan has {recomputed.Count} routes, and there are {instance.Fleet.Vehicles} vehicles.");
        }

        return new(recomputed, faults);
    }

    /// <summary>The length limit, with what arithmetic can add to a route that is exactly at it. Whole numbers get nothing.</summary>
    internal static double? LongestAllowed(Instance instance)
    {
        var distances = instance.Distances;
        var error = distances.IsInteger && double.IsInteger(instance.Fleet.ServiceTime) ? 0
            : distances.Metric is null || distances.Rounding != Rounding.None ? ErrorOfSum
            : ErrorOfGeometry;
        return instance.Fleet.MaxRouteLength * (1 + error);
    }

    private static Route Drive(Instance instance, string[] ids, int[] nodes, int[] visits, Action<string> report)
    {
        var (load, distance, at) = (0m, 0.0, 0);
        for (var position = 0; position < ids.Length; position++)
        {
            if (nodes[position] <= 0)
            {
                report($"names {UserText.Quote(ids[position])}, which is {(nodes[position] == 0 ? "the depot" : "no stop")}");
                continue;
            }

            DriveTo(nodes[position]);
            visits[at]++;
            load += instance[at].Demand;
        }

        DriveTo(0);
        if (load > instance.Capacity)
        {
            report($"carries {load}, above the capacity {instance.Capacity}");
        }

        var length = distance + (ids.Length * instance.Fleet.ServiceTime);
        if (length > LongestAllowed(instance))
        {
            report($"has the length {length}, above the limit {instance.Fleet.MaxRouteLength}");
        }

        return new(ids, load, distance + instance.Fleet.VehicleCost);

        void DriveTo(int node)
        {
            if (instance.Distances[at, node] is var leg && double.IsFinite(leg))
            {
                distance += leg;
            }
            else
            {
                report($"takes the closed road from {UserText.Quote(instance[at].Id)} to {UserText.Quote(instance[node].Id)}");
            }

            at = node;
        }
    }
}

/// <summary>What the checker found.</summary>
public sealed class CheckResult
{
    internal CheckResult(IReadOnlyList<Route> routes, IReadOnlyList<string> faults) => (Routes, Faults) = (routes, faults);

    /// <summary>The non-empty routes with their recomputed loads and costs.</summary>
    public IReadOnlyList<Route> Routes { get; }

    /// <summary>One sentence for each rule that is broken.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <summary>Whether no rule is broken.</summary>
    public bool IsFeasible => Faults.Count == 0;

    /// <summary>The sum of the routes' costs.</summary>
    public double Cost => Routes.Sum(route => route.Cost);
}
