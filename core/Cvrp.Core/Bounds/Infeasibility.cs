using Cvrp.Bounds.Fleets;

namespace Cvrp.Bounds;

/// <summary>Proofs that no plan exists, as reasons for <see cref="NoPlanException.Impossible"/>. Null proves nothing.</summary>
internal static class Infeasibility
{
    private const double SecondsForPaths = 0.5;

    /// <summary>The quick proofs. Up to <see cref="ExactOptimum.MostClients"/> clients they miss no case.</summary>
    public static string? Prove(Problem problem)
    {
        problem = problem.Relaxed();
        if (problem.Rules is not null)
        {
            return NoPlanProofs.Prove(problem);
        }

        if (problem.Vehicles is null && problem.LengthLimit is null && !problem.Distances.HasClosedRoads)
        {
            return null;
        }

        return TooFewVehicles(problem) ?? CutOffStop(problem) ?? TooLong(problem) ?? NoWayAtAll(problem);
    }

    /// <summary>The proof, if any, that follows from a lower bound which is above what a feasible plan can cost.</summary>
    public static string? Prove(Problem problem, LowerBound bound)
    {
        if (problem.Rules is not null)
        {
            return bound.Method == FleetBounds.Impossible ? NoPlanProofs.ByFractions(problem) : null;
        }

        if (bound.Value >= problem.ClosedRoadCost)
        {
            return $"the stops cannot all be served on the open roads{(problem.LengthLimit is null ? "" : " within the length limit")}.";
        }

        var (needed, vehicles) = (FewestVehicles.ByLength(problem, bound.Value), problem.Vehicles ?? int.MaxValue);
        var limit = problem.Instance.Fleet.MaxRouteLength;
        return needed > problem.Clients ? $"the stops cannot all be served by routes within the length limit {limit}."
            : needed > vehicles ? $"at least {needed} vehicles are needed for the length limit {limit}, and {ThereAre(vehicles)}."
            : null;
    }

    /// <summary>What a proof shows. If large demands were split, it may hold only for that split, which was our own choice.</summary>
    public static NoPlanException Verdict(Problem problem, string proof) =>
        !problem.Instance.IsSplit ? NoPlanException.Impossible(proof)
        : problem.Rules is null && ForAnySplit(problem.Relaxed()) is { } general ? NoPlanException.Impossible(general)
        : NoPlanException.NotFound($"as the large demands were split, {proof} Split them in another way in the file.");

    private static string? ForAnySplit(Problem problem)
    {
        var instance = problem.Instance;
        var split = instance.Stops.Skip(instance.FirstExtraLoad - 1).Select(stop => instance.NodeOf(stop.Id)).ToHashSet();
        long[] whole = [.. problem.Demand.Where((_, node) => node > 0 && node < instance.FirstExtraLoad && !split.Contains(node))];
        var byVolume = ((problem.Demand.Sum() + problem.Capacity - 1) / problem.Capacity) + instance.DirectLoads;
        var needed = Math.Max(byVolume, BinPacking.FewestBins(whole, problem.Capacity));
        return needed > instance.Fleet.Vehicles
            ? $"at least {needed} vehicles are needed, and {ThereAre(instance.Fleet.Vehicles.Value)}."
            : CutOffStop(problem) ?? (problem.LengthLimit is null ? null : TooFar(problem, ShortestTrips(problem)));
    }

    private static RoundTrips ShortestTrips(Problem problem) => RoundTrips.Shortest(problem, Deadline.After(SecondsForPaths));

    private static string? TooFewVehicles(Problem problem) =>
        problem.Vehicles is { } vehicles && FewestVehicles.ByDemand(problem) is var needed && needed > vehicles
            ? $"at least {needed} vehicles are needed, and {ThereAre(vehicles)}."
            : null;

    private static string? CutOffStop(Problem problem) =>
        !problem.Distances.HasClosedRoads ? null
        : FirstUnreached(problem, reversed: false) is > 0 and var to ? $"no open road leads from the depot to {Name(problem, to)}."
        : FirstUnreached(problem, reversed: true) is > 0 and var from ? $"no open road leads from {Name(problem, from)} to the depot."
        : null;

    private static int FirstUnreached(Problem problem, bool reversed)
    {
        List<int> unreached = [.. Enumerable.Range(1, problem.Clients)];
        Stack<int> reached = new([0]);
        while (unreached.Count > 0 && reached.TryPop(out var from))
        {
            unreached.RemoveAll(to =>
            {
                var isOpen = double.IsFinite(reversed ? problem.Distances[to, from] : problem.Distances[from, to]);
                if (isOpen)
                {
                    reached.Push(to);
                }

                return isOpen;
            });
        }

        return unreached.FirstOrDefault();
    }

    private static string? TooLong(Problem problem) => problem.LengthLimit is not null && ShortestTrips(problem) is var trips
        ? TooFar(problem, trips) ?? Prove(problem, new(RadialBound.Of(problem, trips), BoundMethods.Radial))
        : null;

    private static string? TooFar(Problem problem, RoundTrips trips)
    {
        var fleet = problem.Instance.Fleet;

        // Further visits shorten a route only where rounding takes off more than their service time adds.
        var visits = trips.SlackPerClient > problem.ServiceTime ? problem.Clients : 1;
        for (var client = 1; client <= problem.Clients; client++)
        {
            var driven = trips.Driven[client] - (visits * trips.SlackPerClient);
            if (driven + (visits * problem.ServiceTime) > problem.LengthLimit)
            {
                if (driven > problem.ClosedRoadCost * 0.999)
                {
                    return $"every route to {Name(problem, client)} and back is longer than the limit {fleet.MaxRouteLength}.";
                }

                var length = driven + (visits * problem.ServiceTime);
                return $"a route to {Name(problem, client)} and back is at least {length:G7} long"
                    + $"{(problem.ServiceTime > 0 ? " with its service time" : "")}, and the limit is {fleet.MaxRouteLength}.";
            }
        }

        return null;
    }

    private static string? NoWayAtAll(Problem problem) =>
        problem.Clients <= ExactOptimum.MostClients && ExactOptimum.Solve(problem) is null
            ? "every way to divide the stops into routes breaks a fleet rule or takes a closed road."
            : null;

    private static string Name(Problem problem, int client) => $"stop {UserText.Quote(problem.Instance[client].Id)}";

    private static string ThereAre(int vehicles) => vehicles == 1 ? "there is 1" : $"there are {vehicles}";
}
