using System.Runtime.CompilerServices;

namespace Cvrp;

/// <summary>
/// An instance in the solver's numbers: node 0 is the depot, clients are 1 to <see cref="Clients"/>, demands are
/// integers, and every cost is finite. Immutable, so threads share it.
/// </summary>
internal sealed class Problem
{
    private readonly Lazy<NearestNeighbours> neighbours;
    private readonly double depotSurcharge;

    /// <exception cref="NoPlanException">A demand is above the capacity.</exception>
    public Problem(Instance instance)
        : this(instance, roundDemandsUp: true)
    {
    }

    private Problem(Instance instance, bool roundDemandsUp)
    {
        (Instance, Distances, Clients) = (instance, instance.Distances, instance.Stops.Count);
        (Demand, Capacity, HasExactDemands) = DemandScaling.ToIntegers(instance, roundDemandsUp);
        var fleet = instance.Fleet;
        depotSurcharge = fleet.VehicleCost / 2;
        Vehicles = fleet.Vehicles;
        ServiceTime = fleet.ServiceTime;
        RouteCostLimit = (fleet.MaxRouteLength * (1 + PlanChecker.LengthTolerance)) + fleet.VehicleCost;
        HasIntegerCosts = Distances.IsInteger && double.IsInteger(fleet.VehicleCost);
        ClosedRoadCost = Distances.HasClosedRoads ? MoreThanAnyOpenPlan() : double.PositiveInfinity;
        neighbours = new(() => new(Distances));
    }

    public Instance Instance { get; }

    /// <summary>Plain leg lengths, without the vehicle cost and with +∞ for closed roads. Algorithms use <see cref="Cost"/>.</summary>
    public Distances Distances { get; }

    public int Clients { get; }

    /// <summary>By node. The capacity is at most 10¹⁵ and the sum of all demands at most 10¹⁸.</summary>
    public long[] Demand { get; }

    public long Capacity { get; }

    /// <summary>False if the demands have more digits than fit, and were rounded up.</summary>
    public bool HasExactDemands { get; }

    public int? Vehicles { get; }

    /// <summary>The most that a route's <see cref="RouteCost"/> and service times may add up to.</summary>
    public double? RouteCostLimit { get; }

    public double ServiceTime { get; }

    /// <summary>Whether every route costs a whole number. A leg at the depot may still cost a half.</summary>
    public bool HasIntegerCosts { get; }

    /// <summary>What a closed road costs here: more than any plan on open roads. +∞ if no road is closed.</summary>
    public double ClosedRoadCost { get; }

    public bool IsSymmetric => Distances.IsSymmetric;

    /// <summary>Built on first use.</summary>
    public NearestNeighbours Neighbours => neighbours.Value;

    /// <summary>The cost of a leg. Each leg at the depot carries half the vehicle cost, so no algorithm need know of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int from, int to)
    {
        var cost = Distances[from, to] + ((from == 0) != (to == 0) ? depotSurcharge : 0);
        return cost < ClosedRoadCost ? cost : ClosedRoadCost;
    }

    /// <summary>A problem that allows every plan of the instance, for lower bounds: inexact demands are rounded down.</summary>
    public Problem Relaxed() => HasExactDemands ? this : new(Instance, roundDemandsUp: false);

    public double RouteCost(ReadOnlySpan<int> route)
    {
        var (cost, previous) = (0.0, 0);
        foreach (var client in route)
        {
            cost += Cost(previous, client);
            previous = client;
        }

        return cost + Cost(previous, 0);
    }

    public long Load(ReadOnlySpan<int> route)
    {
        var load = 0L;
        foreach (var client in route)
        {
            load += Demand[client];
        }

        return load;
    }

    /// <summary>Whether a route of this cost and so many visits keeps the length limit.</summary>
    public bool IsShortEnough(double routeCost, int visits) => !(routeCost + (visits * ServiceTime) > RouteCostLimit);

    /// <summary>Whether a route keeps the capacity and the length limit, on open roads.</summary>
    public bool IsFeasible(ReadOnlySpan<int> route) =>
        Load(route) <= Capacity && RouteCost(route) is var cost && cost < ClosedRoadCost && IsShortEnough(cost, route.Length);

    /// <summary>Whether a solution keeps every rule. It is taken to serve each client once.</summary>
    public bool IsFeasible(Solution solution) =>
        !(solution.Routes.Length > Vehicles) && Array.TrueForAll(solution.Routes, route => IsFeasible(route));

    /// <summary>Drops the empty routes and adds up the cost.</summary>
    public Solution Evaluate(IEnumerable<int[]> routes)
    {
        int[][] used = [.. routes.Where(route => route.Length > 0)];
        return new(used, used.Sum(route => RouteCost(route)));
    }

    // A plan has at most one leg out of each client, and one from the depot into it.
    private double MoreThanAnyOpenPlan()
    {
        var total = 1.0;
        for (var client = 1; client <= Clients; client++)
        {
            var dearest = 0.0;
            for (var to = 0; to <= Clients; to++)
            {
                dearest = Math.Max(dearest, Open(Distances[client, to]));
            }

            total += dearest + Open(Distances[0, client]) + (2 * depotSurcharge);
        }

        return Math.Ceiling(total * 1.01);

        static double Open(double length) => double.IsFinite(length) ? length : 0;
    }
}
