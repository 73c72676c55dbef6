namespace Cvrp.Formats;

/// <summary>
/// Turns a problem into an instance. Every task gets a priority, so plans rank as in VROOM: by priority, then by tasks served, then
/// by cost. Costs are VROOM's before it rounds each route's.
/// </summary>
internal sealed class VroomInstance
{
    private readonly VroomProblem problem;
    private readonly VroomPlace[] depots;
    private readonly bool hasWindows;
    private readonly bool hasCoordinates;
    private readonly bool isOnGlobe;
    private readonly bool hasDescriptions;

    // The row of the matrices for each depot, and then for each task.
    private readonly int[] rows;
    private readonly Dictionary<VroomMatrix, Distances> tables = [];
    private readonly Dictionary<(Distances, Distances), Roads> roads = [];

    private VroomInstance(VroomProblem problem, bool hasWindows)
    {
        (this.problem, this.hasWindows) = (problem, hasWindows);
        depots = [.. problem.Places.SkipLast(problem.Tasks.Length).DistinctBy(place => place.Index)];
        VroomPlace[] places = [.. depots, .. problem.Tasks.Select(task => task.Place)];
        rows = Array.ConvertAll(places, place => place.Index);
        hasCoordinates = Array.TrueForAll(places, place => place.Coordinates is not null);
        isOnGlobe = Array.TrueForAll(places, place => place.IsOnGlobe);
        hasDescriptions = Array.Exists(problem.Tasks, task => task.Description != "");
    }

    /// <exception cref="InputException">A matrix is missing or too small, or the problem is beyond a limit.</exception>
    public static Instance Of(VroomProblem problem) => new VroomInstance(problem, problem.HasWindows()).Build(areTasksOptional: true);

    /// <summary>The instance whose plans serve just these tasks, which must be whole shipments and jobs.</summary>
    public static Instance Serving(VroomProblem problem, IReadOnlySet<string> stopIds)
    {
        var served = Array.FindAll(problem.Tasks, task => stopIds.Contains(task.StopId));
        return new VroomInstance(problem with { Tasks = served }, problem.HasWindows()).Build(areTasksOptional: false);
    }

    private static string DepotId(VroomPlace place) => $"depot-{place.Index}";

    private static decimal[] Quantities(IEnumerable<long> amounts) => [.. amounts.Select(amount => (decimal)amount)];

    private Instance Build(bool areTasksOptional)
    {
        VroomMatrices.Check(problem);
        var kinds = Array.ConvertAll(problem.Vehicles, KindOf);
        var usual = kinds[0].Roads;
        try
        {
            return new(
                depots.Select(DepotOf),
                problem.Tasks.Select((task, index) => StopOf(task, index) with { Priority = areTasksOptional ? task.Priority : null }),
                kinds.Select(kind => kind.Roads == usual ? kind with { Roads = null } : kind),
                usual)
            {
                Name = Path.GetFileNameWithoutExtension(problem.File.Name),
                ExtraColumns = hasDescriptions ? ["description"] : [],
            };
        }
        catch (InputException error)
        {
            throw problem.File.Fault(error.Message.TrimEnd('.'));
        }
    }

    private Location? LocationOf(VroomPlace place) => !hasCoordinates || place.Coordinates is not var (lon, lat) ? null
        : isOnGlobe ? Location.FromLatLon(lat, lon)
        : Location.FromXY(lon, lat);

    private Stop DepotOf(VroomPlace place) =>
        new(DepotId(place), 0, LocationOf(place)) { Place = place.Index, Extras = hasDescriptions ? [""] : [] };

    private Stop StopOf(VroomTask task, int index)
    {
        // A shipment's goods come from its pickup, not from a depot.
        var demands = Quantities(task.Type == VroomTask.Job ? task.Unloaded : []);
        return new(task.StopId, demands.FirstOrDefault(), LocationOf(task.Place))
        {
            MoreDemands = [.. demands.Skip(1)],
            Pickups = Array.Exists(task.Loaded, amount => amount > 0) ? Quantities(task.Loaded) : [],
            DeliverTo = task.Type == VroomTask.Pickup ? problem.Tasks[index + 1].StopId : null,
            Windows = task.Windows,
            Service = task.Service,
            Setup = task.Setup,
            Skills = task.Skills,
            Place = task.Place.Index,
            Extras = hasDescriptions ? [task.Description] : [],
        };
    }

    private VehicleKind KindOf(VroomVehicle vehicle)
    {
        var (profile, rates) = (problem.Profiles[vehicle.Profile], vehicle.Rates);
        var (lengths, times) = (TableOf(profile.Costs ?? profile.Distances ?? profile.Durations!), TableOf(profile.Durations!));
        roads.TryAdd((lengths, times), new(lengths, times));
        return new(vehicle.Name, vehicle.Capacity.FirstOrDefault(1))
        {
            Count = 1,
            MoreCapacities = Quantities(vehicle.Capacity.Skip(1)),
            Roads = roads[(lengths, times)],
            Speed = rates.Speed,
            FixedCost = rates.Fixed,
            DistanceCost = profile.Costs is null ? rates.PerMetre : 1,
            DrivingCost = profile.Costs is null ? rates.PerSecond(hasWindows) : 0,
            Start = vehicle.Start is { } start ? DepotId(start) : null,
            End = vehicle.End is { } end ? DepotId(end) : null,
            OpenStart = vehicle.Start is null,
            OpenEnd = vehicle.End is null,
            Shift = vehicle.Shift,
            Breaks = [.. vehicle.Breaks.Select(rest => new Break(rest.Service, rest.Windows))],
            Skills = vehicle.Skills,
            MaxStops = vehicle.MaxTasks is { } most ? (int)Math.Min(most, int.MaxValue) : null,
            MaxDriving = vehicle.MaxTravelTime,
            MaxDistance = vehicle.MaxDistance,
        };
    }

    private Distances TableOf(VroomMatrix matrix)
    {
        if (!tables.TryGetValue(matrix, out var table))
        {
            // Stops at one place share a row, unless the way from that place to itself takes something.
            var kept = rows.CountBy(row => row).Any(row => row.Value > 1 && matrix[row.Key, row.Key] > 0) ? rows : [.. rows.Distinct()];
            MatrixFile.RequireSize(problem.File, kept.Length);
            var cells = new double[kept.Length * kept.Length];
            for (var cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = matrix[kept[cell / kept.Length], kept[cell % kept.Length]];
            }

            table = new(cells, kept.Length);
            table = kept.Length == rows.Length ? table : table.Select(Array.ConvertAll(rows, row => Array.IndexOf(kept, row)));
            tables[matrix] = table;
        }

        return table;
    }
}
