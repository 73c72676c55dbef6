namespace Cvrp.Stages;

/// <summary>Compares a plan with the one that it started from, vehicle by vehicle.</summary>
internal static class PlanChanges
{
    /// <summary>The vehicles whose routes differ. Null without an earlier plan, or if that does not say whose its routes are.</summary>
    public static VehicleChange[]? Of(Instance instance, IReadOnlyList<IReadOnlyList<string>>? earlier, IReadOnlyList<Route> routes)
    {
        var hasNames = instance.Kinds is not [{ Id: "" }];
        if (earlier is null || (hasNames && earlier.Any(route => route is not ([] or StopList { Vehicle: not null }))))
        {
            return null;
        }

        var (before, after) = (Visits(earlier), Visits(routes.Select(route => route.Stops)));
        var (had, has) = (VehiclesOf(before), VehiclesOf(after));
        var (was, now) = (StopsOf(before), StopsOf(after));
        var vehicles = now.Concat(was).Select(route => route.Key).Distinct();
        return [.. vehicles.Where(vehicle => !was[vehicle].SequenceEqual(now[vehicle])).Select(ChangeOf)];

        VehicleChange ChangeOf(string vehicle)
        {
            string[] gained = [.. now[vehicle].Except(was[vehicle])], lost = [.. was[vehicle].Except(now[vehicle])];
            return new(
                vehicle,
                Array.FindAll(gained, stop => !had.Contains(stop)),
                Array.FindAll(lost, stop => instance.NodeOf(stop) < 0),
                [.. gained.Where(had.Contains).Select(stop => new MovedIn(stop, had[stop].First()))],
                [.. lost.Where(stop => instance.NodeOf(stop) >= 0).Select(stop => new MovedOut(stop, has[stop].FirstOrDefault()))],
                !was[vehicle].Except(lost).SequenceEqual(now[vehicle].Except(gained)));
        }

        // A reload is no order.
        List<(string Vehicle, string Stop)> Visits(IEnumerable<IReadOnlyList<string>> plan) =>
        [
            .. plan.SelectMany((route, index) => route
                .Where(stop => !instance.IsDepot(instance.NodeOf(stop)))
                .Select(stop => ((route as StopList)?.Vehicle ?? $"{index + 1}", stop))),
        ];
    }

    private static ILookup<string, string> VehiclesOf(List<(string Vehicle, string Stop)> visits) =>
        visits.ToLookup(visit => visit.Stop, visit => visit.Vehicle);

    private static ILookup<string, string> StopsOf(List<(string Vehicle, string Stop)> visits) =>
        visits.ToLookup(visit => visit.Vehicle, visit => visit.Stop);
}
