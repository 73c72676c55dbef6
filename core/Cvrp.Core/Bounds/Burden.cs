namespace Cvrp.Bounds;

/// <summary>What each node takes of a route. Together, the nodes of a route take at most the capacity.</summary>
internal sealed record Burden(long[] Demand, long Capacity)
{
    /// <summary>Of a vehicle's room, or of its time where that is scarcer.</summary>
    public static Burden Of(Problem problem, RoundTrips trips)
    {
        // A client whose round trip leaves time for m visits takes an m-th of any route that it is on.
        const long WholeRoute = 1680;
        var perVisit = problem.ServiceTime - trips.SlackPerClient;
        if (FewestVehicles.LongestRoute(problem) is { } limit && perVisit > 0)
        {
            var mostVisits = trips.Costs.Skip(1).Select(trip => Math.Max(1, Math.Floor((limit - trip) / perVisit)));
            long[] shares = [0, .. mostVisits.Select(visits => (long)(WholeRoute / visits))];
            if ((double)shares.Sum() / WholeRoute > (double)problem.Demand.Sum() / problem.Capacity)
            {
                return new(shares, WholeRoute);
            }
        }

        return new(problem.Demand, problem.Capacity);
    }

    /// <summary>The routes that some clients need, whose demands add up to a load. At least one of them must be served.</summary>
    public int VehiclesFor(long load) => (int)Math.Max(1, (load + Capacity - 1) / Capacity);
}
