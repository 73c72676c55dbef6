namespace Cvrp.Formats;

/// <summary>Asks routing servers for what a problem's matrices lack, and for the roads of its routes.</summary>
/// <param name="problem">As it was read.</param>
/// <param name="serverOf">A profile's server, or null if the user or the operator has named none.</param>
internal sealed class VroomRoads(VroomProblem problem, Func<string, RoadServer?> serverOf)
{
    private const int PolylinePrecision = 5;

    private readonly Dictionary<string, RoadServer> servers = new(StringComparer.Ordinal);

    /// <summary>For the other commands, whose one server can stand for one profile.</summary>
    /// <exception cref="InputException">No profile needs it or several do, or it knows no way.</exception>
    public static VroomProblem From(RoadSource source, VroomProblem problem)
    {
        var lacking = problem.Vehicles.Where(vehicle => VroomMatrices.Lack(problem, vehicle) is not null).DistinctBy(one => one.Profile);
        if (lacking.ToList() is not [{ Profile: var profile } first])
        {
            throw problem.File.Fault(lacking.Any()
                ? "several profiles lack matrices; cvrp vroom takes a server for each"
                : "there are both matrices and a road server; give one of them");
        }

        try
        {
            var places = PlacesFor(problem, VroomMatrices.Lack(problem, first)!);
            var filled = Filled(problem.Profiles.GetValueOrDefault(profile), source.TableOf(Array.ConvertAll(places, StopOf))!, places);
            return problem with { Profiles = new Dictionary<string, VroomProfile>(problem.Profiles) { [profile] = filled } };
        }
        catch (VroomRoutingException error)
        {
            throw problem.File.Fault(error.Message.TrimEnd('.'));
        }
    }

    /// <summary>The problem with every matrix that it needs. Geometry brings distances with it, as in VROOM.</summary>
    /// <exception cref="InputException">A place that a server must know has no coordinates.</exception>
    /// <exception cref="VroomRoutingException">There is no server, it has failed, or it knows no way.</exception>
    public async Task<VroomProblem> CompleteAsync(bool wantsGeometry, CancellationToken cancellation)
    {
        Dictionary<string, VroomProfile> profiles = new(problem.Profiles, StringComparer.Ordinal);
        foreach (var vehicles in problem.Vehicles.GroupBy(vehicle => vehicle.Profile))
        {
            var lack = vehicles.Select(vehicle => VroomMatrices.Lack(problem, vehicle)).FirstOrDefault(text => text is not null);
            if ((lack ?? (wantsGeometry ? $"geometry is asked for the profile {UserText.Quote(vehicles.Key)}" : null)) is not { } need)
            {
                continue;
            }

            var places = PlacesFor(problem, need);
            var server = servers[vehicles.Key] = serverOf(vehicles.Key)
                ?? throw new VroomRoutingException($"{problem.File.Name}: {need}, and there is no routing server for it.");
            var given = problem.Profiles.GetValueOrDefault(vehicles.Key);
            if (given is not { Durations: not null, Distances: not null })
            {
                var table = await Asking(new RoadFetcher(server, null).TableAsync(Array.ConvertAll(places, StopOf), cancellation));
                profiles[vehicles.Key] = Filled(given, table, places);
            }
        }

        return problem with { Profiles = profiles };
    }

    /// <summary>The encoded polyline of a route, once <see cref="CompleteAsync"/> has found the servers.</summary>
    public async Task<string> GeometryAsync(VroomRoute route, CancellationToken cancellation)
    {
        Location[] points = [.. route.Steps.Select(step => step.Place).OfType<VroomPlace>().Select(place => StopOf(place).Location!.Value)];
        return Polyline.Encode(await Asking(servers[route.Vehicle.Profile].LineAsync(points, cancellation)), PolylinePrecision);
    }

    private static Stop StopOf(VroomPlace place)
    {
        var (lon, lat) = place.Coordinates!.Value;
        return new($"[{lon}, {lat}]", 0, Location.FromLatLon(lat, lon));
    }

    // To VROOM a place that is off the map is a routing error too.
    private static async Task<T> Asking<T>(Task<T> call)
    {
        try
        {
            return await call;
        }
        catch (Exception error) when (error is RoadServerException or InputException { About: Stop })
        {
            throw new VroomRoutingException(error.Message, error);
        }
    }

    private static VroomProfile Filled(VroomProfile? given, RoadMatrix table, VroomPlace[] places) => new(
        given?.Durations ?? MatrixOf(table.Seconds, 1, places), given?.Distances ?? MatrixOf(table.Kilometres, 1000, places), given?.Costs);

    private static VroomMatrix MatrixOf(double[] cells, double scale, VroomPlace[] places)
    {
        var size = places.Max(place => place.Index) + 1;
        var whole = new uint[size * size];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (from, to) = (places[cell / places.Length], places[cell % places.Length]);
            whole[(from.Index * size) + to.Index] = (cells[cell] * scale) + 0.5 is <= uint.MaxValue and var rounded
                ? (uint)rounded
                : throw new VroomRoutingException($"The routing server knows no way from {StopOf(from).Id} to {StopOf(to).Id}.");
        }

        return new(whole, size);
    }

    private static VroomPlace[] PlacesFor(VroomProblem problem, string need) => problem.Places.All(place => place.IsOnGlobe)
        ? [.. problem.Places.DistinctBy(place => place.Index)]
        : throw problem.File.Fault($"{need}; a routing server would need [longitude, latitude] for every place");
}
