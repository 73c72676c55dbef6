namespace Cvrp.Formats;

/// <summary>Where a reader gets its road table from, and a plan its lines.</summary>
/// <param name="server">Null if there is none to ask for lines.</param>
internal abstract class RoadSource(RoadServer? server)
{
    /// <summary>Reads a file as one whose roads will be fetched later, and leaves it its great circles.</summary>
    public static RoadSource Deferred { get; } = new Later { IsOptional = true };

    /// <summary>Whether stops without latitudes, or with a matrix of their own, go without it. Otherwise they are an error.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The whole table of these stops, which all have a latitude and a longitude. Null leaves it for later.</summary>
    public abstract RoadMatrix? TableOf(Stop[] stops);

    /// <summary>The plan with a line for each route, if its instance has the server's roads. A missing line is only a warning.</summary>
    public async Task<Plan> WithLinesAsync(Plan plan, Instance instance, CancellationToken cancellation)
    {
        if (!RoadCosts.AreOf(instance))
        {
            return plan;
        }

        List<Route> routes = [];
        var (missing, cause, asked) = (0, "No road server is set.", server);
        foreach (var day in RouteDay.Of(plan, instance))
        {
            Location[] points = [.. day.Places.Select(stop => stop.Location!.Value)];
            var line = points.Distinct().Count() < 2 ? points : await LineAsync(points).ConfigureAwait(false);
            missing += line is null ? 1 : 0;
            routes.Add(day.Route with { Line = line?.Length > 1 ? line : null });
        }

        string[] warning = [$"The map has straight lines for {Figures.Count(missing, "route")}; costs and times are the roads'. {cause}"];
        return plan with { Routes = routes, Warnings = missing == 0 ? plan.Warnings : [.. plan.Warnings, .. warning] };

        async Task<Location[]?> LineAsync(Location[] points)
        {
            try
            {
                return asked is null ? null : await asked.LineAsync(points, cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (error is RoadServerException or OperationCanceledException)
            {
                // A server that is down would be waited for again at every route.
                cause = error is RoadServerException ? error.Message : "The run was stopped.";
                asked = error is RoadServerException { Fault: RoadFault.NoWay } ? asked : null;
                return null;
            }
        }
    }

    private sealed class Later() : RoadSource(null)
    {
        public override RoadMatrix? TableOf(Stop[] stops) => null;
    }
}
