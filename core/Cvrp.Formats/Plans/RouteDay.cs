namespace Cvrp.Formats;

/// <summary>A route with what the instance knows of it.</summary>
/// <param name="Route">The plan's route.</param>
/// <param name="Kind">Its vehicle's kind.</param>
/// <param name="Start">Null if it starts at its first stop.</param>
/// <param name="End">Null if it ends at its last.</param>
/// <param name="Visits">One for each of the route's stops and reloads.</param>
/// <param name="Distance">The length of all its legs.</param>
internal sealed record RouteDay(Route Route, VehicleKind Kind, Stop? Start, Stop? End, Visit[] Visits, double Distance)
{
    /// <summary>All that it passes, with its ends.</summary>
    public IEnumerable<Stop> Places => Visits.Select(visit => visit.Stop).Prepend(Start).Append(End).OfType<Stop>();

    /// <summary>What to draw: the way along the streets, or else straight legs. Null if a place has no location.</summary>
    public IReadOnlyList<Location>? Path =>
        Route.Line ?? (Places.Any(stop => stop.Location is null) ? null : [.. Places.Select(stop => stop.Location!.Value)]);

    /// <summary>From leaving to returning. Without times, a unit of distance takes a unit of time.</summary>
    public double Length(Instance instance) =>
        Route.Times is { } times ? times.End - times.Departure : Distance + (Visits.Length * instance.Fleet.ServiceTime);

    public static RouteDay[] Of(Plan plan, Instance instance)
    {
        VehicleNames names = new(instance);
        return [.. plan.Routes.Zip(instance.NodesOf(plan.Routes.Select(route => route.Stops)), (route, nodes) =>
        {
            var kind = instance.Kinds is [var only] ? only : names.KindOf(route.Vehicle ?? "");
            if (kind is null || Array.Exists(nodes, node => node < 0 || (node == 0 && instance.IsPlain)))
            {
                throw new ArgumentException("The plan is of another instance.", nameof(plan));
            }

            var (start, end, lengths) = (instance.StartOf(kind), instance.EndOf(kind), instance.LengthsOf(kind));
            var (at, distance) = (start, 0.0);
            var visits = Array.ConvertAll(nodes, node => new Visit(node, instance[node], DriveTo(node)));
            return new RouteDay(route, kind, StopAt(start), StopAt(end), visits, DriveTo(end));

            double DriveTo(int node)
            {
                distance += at == Instance.Nowhere || node == Instance.Nowhere ? 0 : lengths[at, node];
                at = node;
                return distance;
            }
        })];

        Stop? StopAt(int node) => node == Instance.Nowhere ? null : instance[node];
    }
}
