namespace Cvrp;

/// <summary>One route on one kind of vehicle, with a clause for each rule. A fault goes on from the words "Route 3".</summary>
internal sealed class RouteCheck
{
    private readonly Instance instance;
    private readonly VehicleKind kind;

    // The route's known nodes, without its ends.
    private readonly List<int> nodes = [];

    public RouteCheck(Instance instance, VehicleKind kind, IReadOnlyList<string> ids, int[] given)
    {
        (this.instance, this.kind) = (instance, kind);
        foreach (var (id, node) in ids.Zip(given))
        {
            if (node < 0 || (instance.IsDepot(node) && !kind.ReloadDepots.Contains(id)))
            {
                var what = node < 0 ? "no stop" : instance.IsPlain ? "the depot" : "a depot where its vehicle may not reload";
                Faults.Add($"names {UserText.Quote(id)}, which is {what}");
                continue;
            }

            nodes.Add(node);
            Load += instance[node].Demand;
        }

        var (distance, driving) = Drive();
        CheckLimits(distance, driving);
        var passed = 0;
        foreach (var trip in Trips())
        {
            passed += trip.Count + 1;
            if (trip.Count == 0 && nodes.Count > 0 && Math.Min(passed, nodes.Count) > (kind.Begun?.Done.Count ?? 0))
            {
                Faults.Add("has a trip that serves no stop");
            }

            CheckLoad(trip);
            CheckOrder(trip);
        }

        var duration = 0.0;
        if (!instance.IsPlain)
        {
            CheckAccess();
            CheckBegun();
            var times = new DayCheck(instance, kind, nodes).Timetable(Faults);
            (duration, Times) = (times.End - times.Departure, nodes.Count == ids.Count ? times : null);
        }

        Cost = (kind.DistanceCost * distance) + (kind.DrivingCost * driving) + (kind.TimeCost * duration)
            + (kind.FixedCost + instance.Fleet.VehicleCost);
    }

    public List<string> Faults { get; } = [];

    public decimal Load { get; }

    public double Cost { get; }

    public Timetable? Times { get; }

    private IEnumerable<Stop> Stops => nodes.Where(node => !instance.IsDepot(node)).Select(node => instance[node]);

    private (double Distance, double Driving) Drive()
    {
        var (lengths, times, distance, driving) = (instance.LengthsOf(kind), instance.TimesOf(kind), 0.0, 0.0);
        var at = instance.StartOf(kind);
        foreach (var node in nodes.Append(instance.EndOf(kind)))
        {
            if (at != Instance.Nowhere && node != Instance.Nowhere)
            {
                if (double.IsFinite(lengths[at, node] + times[at, node]))
                {
                    (distance, driving) = (distance + lengths[at, node], driving + (times[at, node] / kind.Speed));
                }
                else
                {
                    Faults.Add($"takes the closed road from {Name(at)} to {Name(node)}");
                }
            }

            at = node;
        }

        return (distance, driving);
    }

    private void CheckLimits(double distance, double driving)
    {
        var (fleet, stops) = (instance.Fleet, Stops.Count());
        var service = instance.IsTimeDistance(kind) ? Stops.Sum(stop => stop.Service) : 0;
        var length = distance + (stops * fleet.ServiceTime) + service;
        Limit("the length", length, fleet.MaxRouteLength, instance.LengthsOf(kind), instance.IsPlain
            && double.IsInteger(fleet.ServiceTime));
        Limit("the distance", distance, kind.MaxDistance, instance.LengthsOf(kind), true);
        Limit("the travel time", driving, kind.MaxDriving, instance.TimesOf(kind), kind.Speed == 1);
        if (stops > kind.MaxStops)
        {
            Faults.Add($"has {stops} stops, above the limit {kind.MaxStops}");
        }

        void Limit(string what, double sum, double? limit, Distances legs, bool isWhole)
        {
            if (sum > Leeway.On(limit, legs, isWhole))
            {
                Faults.Add($"has {what} {sum}, above the limit {limit}");
            }
        }
    }

    private IEnumerable<List<Stop>> Trips()
    {
        List<Stop> trip = [];
        foreach (var node in nodes.Append(0))
        {
            if (instance.IsDepot(node))
            {
                yield return trip;
                trip = [];
            }
            else
            {
                trip.Add(instance[node]);
            }
        }
    }

    // What a trip delivers is aboard from its start, and what it picks up stays until its end or the shipment's other stop.
    private void CheckLoad(List<Stop> trip)
    {
        for (var capacity = 0; capacity < instance.Capacities; capacity++)
        {
            var aboard = trip.Sum(stop => stop.DemandOf(capacity));
            var (most, where, shipped) = (aboard, "", new Dictionary<string, decimal>());
            foreach (var stop in instance.IsPlain ? [] : trip)
            {
                aboard += stop.PickupOf(capacity) - stop.DemandOf(capacity) - shipped.GetValueOrDefault(stop.Id);
                (most, where) = aboard > most ? (aboard, $" after {UserText.Quote(stop.Id)}") : (most, where);
                if (stop.DeliverTo is { } to)
                {
                    shipped[to] = stop.PickupOf(capacity);
                }
            }

            if (most > kind.CapacityOf(capacity))
            {
                var which = instance.Capacities > 1 ? $" (capacity {capacity + 1} of {instance.Capacities})" : "";
                Faults.Add($"carries {most}{where}, above the capacity {kind.CapacityOf(capacity)}{which}");
            }
        }
    }

    private void CheckOrder(List<Stop> trip)
    {
        if (instance.IsPlain)
        {
            return;
        }

        HashSet<string> open = [];
        foreach (var stop in trip)
        {
            if (stop.DeliverTo is { } to)
            {
                open.Add(to);
            }
            else if (!open.Remove(stop.Id) && instance.Destinations.Contains(stop.Id))
            {
                Faults.Add($"comes to {UserText.Quote(stop.Id)} without having picked up its shipment on that trip");
            }
        }

        Faults.AddRange(open.Select(to => $"does not take its shipment to {UserText.Quote(to)} on the same trip"));
        var firstBackhaul = trip.FindIndex(stop => stop.DeliverTo is null && stop.Pickups.Any(amount => amount > 0));
        if (instance.Fleet.Backhauls != Backhauls.Mixed && firstBackhaul >= 0)
        {
            if (trip.Skip(firstBackhaul).FirstOrDefault(stop => stop.Delivers) is { } late)
            {
                Faults.Add($"delivers to {UserText.Quote(late.Id)} after a backhaul");
            }
            else if (instance.Fleet.Backhauls == Backhauls.LastAfterDelivery && firstBackhaul == 0)
            {
                Faults.Add($"starts a trip with the backhaul {UserText.Quote(trip[0].Id)}");
            }
        }
    }

    private void CheckAccess() => Faults.AddRange(Stops.Where(stop => !kind.Admits(stop)).Select(stop =>
        stop.Skills.FirstOrDefault(skill => !kind.Skills.Contains(skill)) is { } missing
            ? $"serves {UserText.Quote(stop.Id)} without the skill {UserText.Quote(missing)}"
            : $"serves {UserText.Quote(stop.Id)}, which does not allow its vehicle"));

    private void CheckBegun()
    {
        if (kind.Begun is not { } begun)
        {
            return;
        }

        var trip = nodes.Skip(begun.Done.Count).TakeWhile(node => !instance.IsDepot(node)).Select(node => instance[node]);
        if (!nodes.Take(begun.Done.Count).Select(node => instance[node].Id).SequenceEqual(begun.Done)
            || (begun.NotBefore.Count > begun.Done.Count && nodes.Count > begun.Done.Count
                && nodes[begun.Done.Count] != instance.EndOf(kind)))
        {
            Faults.Add("changes what its vehicle has begun");
        }
        else if (begun.Aboard?.SetEquals(trip.Where(stop => stop.Delivers).Select(stop => stop.Id)) == false)
        {
            Faults.Add("does not deliver just the goods that its vehicle has aboard");
        }
    }

    private string Name(int node) => UserText.Quote(instance[node].Id);
}
