namespace Cvrp.Formats;

/// <summary>A problem needs a routing server, and there is none that can serve it. VROOM's code 3.</summary>
internal sealed class VroomRoutingException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Solves a problem as the <c>vroom</c> program would, for the command and for the HTTP route.</summary>
internal sealed record VroomRun(VroomEffort Effort)
{
    public const string NoPlanMode = "The option c (choose-eta) is not supported: given routes are not timed for their violations.";

    // For the routes' roads, after a search that has used up a host's limit.
    private const double GeometrySeconds = 20;

    // A million seconds of travel weigh as much as the least difference in cost.
    private const double TieBreakPerSecond = 1e-6;

    /// <summary>VROOM's <c>-g</c>.</summary>
    public bool Geometry { get; init; }

    /// <summary>A profile's routing server, or null.</summary>
    public Func<string, RoadServer?> ServerOf { get; init; } = _ => null;

    public static VroomCode CodeOf(Exception error) => error switch
    {
        InputException => VroomCode.Input,
        VroomRoutingException => VroomCode.Routing,
        _ => VroomCode.Internal,
    };

    /// <param name="problem">What to plan.</param>
    /// <param name="start">When the limit began to count, on the clock of <see cref="Deadline.Now"/>.</param>
    /// <param name="cancellation">Ends the search early, with the best answer so far.</param>
    /// <exception cref="InputException">The matrices or the vehicles' steps do not suit the problem.</exception>
    /// <exception cref="VroomRoutingException">Roads are needed, and cannot be had.</exception>
    public async Task<VroomAnswer> SolveAsync(VroomProblem problem, double start, CancellationToken cancellation)
    {
        // A host's limit must hold even if a routing server is silent.
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (double.IsFinite(Effort.MostSeconds))
        {
            patience.CancelAfter(TimeSpan.FromSeconds(Effort.MostSeconds + GeometrySeconds));
        }

        try
        {
            VroomRoads roads = new(problem, ServerOf);
            var complete = await roads.CompleteAsync(Geometry, patience.Token);
            var answer = await Task.Factory.StartNew(
                () => Solve(complete, start, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            var solved = Deadline.Now;
            foreach (var route in Geometry ? answer.Routes : [])
            {
                route.Geometry = await roads.GeometryAsync(route, patience.Token);
            }

            return Geometry ? answer with { Times = answer.Times with { Routing = Deadline.Now - solved } } : answer;
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new VroomRoutingException("The routing server has not answered within the time limit.", error);
        }
    }

    // VROOM breaks ties by travel time. Where driving is free all orders tie, and the routes would wander.
    private static Instance WithTiesBroken(Instance instance) => !instance.Kinds.Any(DrivesFree) ? instance : instance.With(
        [.. instance.Stops], [.. instance.Kinds.Select(kind => DrivesFree(kind) ? kind with { DrivingCost = TieBreakPerSecond } : kind)]);

    private static bool DrivesFree(VehicleKind kind) => kind.DistanceCost + kind.DrivingCost == 0;

    private static StopList[]? GivenRoutes(VroomProblem problem, Instance instance)
    {
        List<StopList> routes = [];
        foreach (var (index, vehicle) in problem.Vehicles.Index().Where(vehicle => vehicle.Item.Steps.Length > 0))
        {
            routes.Add(new(vehicle.Name, vehicle.Steps));
            if (PlanChecker.Check(instance, [routes[^1]]).Faults is [var fault, ..])
            {
                var cause = fault.Replace("Route 1", "the route", StringComparison.Ordinal).TrimEnd('.');
                throw problem.File.Fault($"vehicles[{index}].steps", cause);
            }
        }

        return routes.Count > 0 ? [.. routes] : null;
    }

    private static VroomRoute[] RoutesOf(VroomProblem problem, Plan plan)
    {
        var (vehicles, tasks) = (problem.Vehicles.ToDictionary(vehicle => vehicle.Name), problem.Tasks.ToDictionary(task => task.StopId));
        var hasWindows = problem.HasWindows();
        return [.. plan.Routes.Select(route =>
        {
            var vehicle = vehicles[route.Vehicle!];
            VroomTask[] served = [.. route.Stops.Select(id => tasks[id])];
            return new VroomRoute(vehicle, problem.Profiles[vehicle.Profile], served, route.Times!, hasWindows);
        })];
    }

    private VroomAnswer Solve(VroomProblem problem, double start, CancellationToken cancellation)
    {
        VroomMatrices.Check(problem);
        var lean = VroomMatrices.WithoutIdleDistances(problem);
        var instance = WithTiesBroken(VroomInstance.Of(lean));
        var (given, loaded) = (GivenRoutes(problem, instance), Deadline.Now);
        var options = Effort.Search(problem.Tasks.Length, loaded - start) with { StartFrom = given };
        var routes = RoutesOf(problem, Solver.Solve(instance, options, null, cancellation));
        var boundSeconds = Effort.BoundSeconds(Deadline.Now - loaded, Deadline.Now - start);
        var bound = VroomBound.Of(lean, routes, Deadline.After(boundSeconds, cancellation));
        return new(problem, routes, bound, new(loaded - start, Deadline.Now - loaded, 0));
    }
}
