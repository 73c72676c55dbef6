namespace Cvrp.Core.Tests.Rules;

/// <summary>
/// The rules as the docs state them, by trying everything: each whole departure time, each leg for each break, each route and each
/// partition. It uses neither the checker nor the solver, and needs whole times.
/// </summary>
internal sealed class PlainRules(Instance instance)
{
    /// <summary>The most priority, then the most stops that have one, then the least cost. Null if no plan exists.</summary>
    public Outcome? Optimum()
    {
        var count = instance.Stops.Count;

        // The least cost of serving each set of stops with so many routes.
        var best = new Dictionary<(int Set, int Routes), double> { [(0, 0)] = 0 };
        foreach (var kind in instance.Kinds)
        {
            var routes = Routes([], 0, kind).Select(route => (Set: SetOf(route), Cost: CostOf(kind, route)))
                .Where(route => route.Cost is not null)
                .GroupBy(route => route.Set, route => route.Cost!.Value).ToDictionary(set => set.Key, set => set.Min());
            for (var vehicle = 0; vehicle < Math.Min(count, kind.Count ?? count); vehicle++)
            {
                foreach (var ((served, used), cost) in best.ToList())
                {
                    foreach (var (set, more) in routes.Where(route => (route.Key & served) == 0))
                    {
                        best[(served | set, used + 1)] =
                            Math.Min(cost + more, best.GetValueOrDefault((served | set, used + 1), double.MaxValue));
                    }
                }
            }
        }

        return best.Where(plan => !(plan.Key.Routes > instance.Fleet.Vehicles))
            .Select(plan => (Left: instance.Stops.Where((_, at) => (plan.Key.Set >> at & 1) == 0).ToList(), Cost: plan.Value))
            .Where(plan => plan.Left.TrueForAll(stop => stop.IsOptional))
            .Select(plan => Outcome.Of(plan.Left, plan.Cost + plan.Left.Sum(stop => stop.Prize ?? 0)))
            .OrderBy(outcome => (outcome.LostPriority, outcome.LostStops, outcome.Cost)).FirstOrDefault();
    }

    /// <summary>Every order of some stops, with or without a reload between each two.</summary>
    public IEnumerable<int[]> Routes(int[] start, int set, VehicleKind kind)
    {
        foreach (var next in Enumerable.Range(1, instance.Stops.Count).Where(stop => (set >> (stop - 1) & 1) == 0))
        {
            foreach (var route in kind.ReloadDepots.Where(_ => start.Length > 0).Select(id => (int[])[.. start, instance.NodeOf(id), next])
                .Prepend([.. start, next]))
            {
                foreach (var longer in Routes(route, set | (1 << (next - 1)), kind).Prepend(route))
                {
                    yield return longer;
                }
            }
        }
    }

    public double? CostOf(VehicleKind kind, int[] route)
    {
        int[] path = [instance.StartOf(kind), .. route, instance.EndOf(kind)];
        Stop[] stops = [.. route.Where(node => !instance.IsDepot(node)).Select(node => instance[node])];
        var (lengths, times) = (Legs(instance.LengthsOf(kind), 1), Legs(instance.TimesOf(kind), kind.Speed));
        var isOneUnit = kind.Speed == 1 && instance.TimesOf(kind) == instance.LengthsOf(kind);
        var length = lengths.Sum() + stops.Sum(stop => instance.Fleet.ServiceTime + (isOneUnit ? stop.Service : 0));
        if (!stops.All(stop => stop.Skills.All(kind.Skills.Contains) && stop.AllowedVehicles?.Contains(kind.Id) != false)
            || stops.Length > kind.MaxStops || double.IsInfinity(lengths.Sum() + times.Sum()) || length > instance.Fleet.MaxRouteLength
            || lengths.Sum() > kind.MaxDistance || times.Sum() > kind.MaxDriving || !Trips(route).All(trip => Carries(kind, trip)))
        {
            return null;
        }

        var hours = path[0] < 0 || instance[path[0]].Windows.Count == 0 ? TimeWindow.Always : instance[path[0]].Windows[0];
        var first = (int)Math.Max(Math.Max(hours.Opens, kind.Shift?.Opens ?? 0), Release(0));
        var days = Enumerable.Range(first, kind.TimeCost > 0 || kind.MaxDuration is not null ? 2 * RandomRules.Horizon : 1)
            .Select(departure => departure > hours.Closes ? null : End(1, departure, times[0], 0) - departure)
            .TakeWhile(day => day is not null);
        return days.Min() is { } shortest && !(shortest > kind.MaxDuration)
            ? (kind.DistanceCost * lengths.Sum()) + (kind.DrivingCost * times.Sum()) + (kind.TimeCost * shortest) + kind.FixedCost
                + instance.Fleet.VehicleCost
            : null;

        double[] Legs(Distances table, double speed) =>
            [.. path.Zip(path.Skip(1), (from, to) => from < 0 || to < 0 ? 0 : table[from, to] / speed)];

        double Release(int from) =>
            route.Skip(from).TakeWhile(node => !instance.IsDepot(node)).Select(node => instance[node].Release).Append(0).Max();

        // The earliest end for a vehicle that still has so far to go to a position, and has taken so many breaks.
        double? End(int position, double time, double toGo, int taken)
        {
            var rest = kind.Breaks.ElementAtOrDefault(taken);
            var resting = rest is not null && Start(rest.Windows, time) is { } pause
                ? End(position, pause + rest.Duration, Math.Max(0, toGo - (pause - time)), taken + 1)
                : null;
            var (node, arrival) = (path[position], time + toGo);
            if (position == path.Length - 1)
            {
                var isLate = arrival > kind.Shift?.Closes || (node >= 0 && instance[node].Windows.Any(window => arrival > window.Closes));
                return rest is not null ? resting : isLate ? null : arrival;
            }

            var (stop, before) = (instance[node], path[position - 1]);
            var work = instance.IsDepot(node) ? kind.ReloadTime
                : stop.Service + (isOneUnit ? instance.Fleet.ServiceTime : 0) + (before >= 0 && instance[before].Location == stop.Location
                    ? 0
                    : stop.Setup);
            var driving = Start(stop.Windows, instance.IsDepot(node) ? Math.Max(arrival, Release(position)) : arrival) is { } start
                ? End(position + 1, start + work, times[position], taken)
                : null;
            return new[] { resting, driving }.Min();
        }
    }

    private static double? Start(IReadOnlyList<TimeWindow> windows, double time) =>
        windows.Count == 0 ? time
            : windows.Where(window => time <= window.Closes).Select(window => (double?)Math.Max(time, window.Opens)).FirstOrDefault();

    private int SetOf(int[] route) => route.Where(node => !instance.IsDepot(node)).Sum(node => 1 << (node - 1));

    private IEnumerable<List<Stop>> Trips(int[] route) =>
        route.Select((node, at) => (Node: node, Trip: route.Take(at).Count(instance.IsDepot)))
        .Where(visit => !instance.IsDepot(visit.Node)).GroupBy(visit => visit.Trip, visit => instance[visit.Node])
        .Select(trip => trip.ToList());

    private bool Carries(VehicleKind kind, List<Stop> trip)
    {
        var ends = trip.ConvertAll(stop => stop.DeliverTo is { } to ? trip.FindIndex(other => other.Id == to) : trip.Count);
        var isPaired = trip.Index().All(visit => ends[visit.Index] > visit.Index
            && (!instance.Stops.Any(stop => stop.DeliverTo == visit.Item.Id) || ends.Contains(visit.Index)));
        var backhaul = trip.FindIndex(stop => stop.DeliverTo is null && stop.Pickups.Sum() > 0);
        var isInOrder = instance.Fleet.Backhauls == Backhauls.Mixed || backhaul < 0
            || (backhaul > trip.FindLastIndex(stop => stop.Demand + stop.MoreDemands.Sum() > 0)
                && (backhaul > 0 || instance.Fleet.Backhauls == Backhauls.Last));
        return isPaired && isInOrder
            && Enumerable.Range(0, instance.Capacities).All(capacity => Enumerable.Range(0, trip.Count + 1).All(leg =>
            trip.Select((stop, at) => at >= leg ? stop.DemandOf(capacity) : ends[at] >= leg ? stop.PickupOf(capacity) : 0)
                .Sum() <= kind.CapacityOf(capacity)));
    }
}

/// <summary>What a plan achieves, by the order of aims.</summary>
internal sealed record Outcome(int LostPriority, int LostStops, double Cost)
{
    public static Outcome Of(List<Stop> leftOut, double cost) =>
        new(leftOut.Sum(stop => stop.Priority ?? 0), leftOut.Count(stop => stop.Priority is not null), Math.Round(cost, 6));

    public static Outcome Of(Instance instance, Plan plan) =>
        Of([.. plan.Unserved.Select(left => instance[instance.NodeOf(left.Stop)])], plan.Cost);
}
