using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp;

/// <summary>
/// An instance in the solver's numbers: node 0 is the depot, clients are 1 to <see cref="Clients"/>, demands are
/// integers, and every cost is finite. Immutable, so threads share it. With <see cref="Rules"/>, the other members describe only
/// the first depot, the first capacity of the largest vehicle, and the <see cref="Fleet"/>: enough for a first plan, not for a proof.
/// </summary>
internal sealed class Problem
{
    private readonly Lazy<NearestNeighbours> neighbours;
    private readonly double depotSurcharge;

    /// <exception cref="NoPlanException">A demand is above the capacity.</exception>
    public Problem(Instance instance, double moveCost = 0, double balance = 0)
        : this(instance, roundDemandsUp: true, moveCost, balance)
    {
    }

    private Problem(Instance instance, bool roundDemandsUp, double moveCost, double balance)
    {
        Rules = instance.IsPlain && balance == 0 ? null : new(instance, roundDemandsUp, moveCost, balance);
        if (instance.IsPlain)
        {
            RefuseOversized(instance);
        }

        var directLoads = Rules is null ? instance.DirectLoads : 0;
        (Instance, Clients) = (instance, instance.Stops.Count - directLoads);
        int[] nodes = [.. Enumerable.Range(0, Clients + 1)];
        Distances = nodes.Length == instance.NodeCount ? instance.Distances : instance.Distances.Select(nodes);
        (Demand, var capacities, HasExactDemands) =
            DemandScaling.ToIntegers(Array.ConvertAll(nodes, node => instance[node].Demand), [instance.Capacity], roundDemandsUp);
        (Capacity, HasExactDemands) = (Math.Max(1, capacities[0]), Rules?.HasExactDemands ?? HasExactDemands);
        Demand = Rules is null ? Demand : Array.ConvertAll(Demand, demand => Math.Min(demand, Capacity));
        var fleet = instance.Fleet;
        depotSurcharge = fleet.VehicleCost / 2;
        Vehicles = fleet.Vehicles - directLoads is { } left ? Math.Max(0, left) : null;
        DirectCost = Enumerable.Range(Clients + 1, directLoads)
            .Sum(node => instance.Distances[0, node] + instance.Distances[node, 0] + fleet.VehicleCost);
        ServiceTime = fleet.ServiceTime;
        VehicleCost = fleet.VehicleCost;
        LengthLimit = Leeway.On(fleet.MaxRouteLength, Distances, double.IsInteger(fleet.ServiceTime));
        LongestLeg = Distances.Metric is null ? LengthLimit ?? double.MaxValue : double.MaxValue;
        HasClosedRoads = Distances.HasClosedRoads || Distances.Longest > LongestLeg;
        HasIntegerCosts = Distances.IsInteger && double.IsInteger(fleet.VehicleCost);
        ClosedRoadCost = HasClosedRoads ? MoreThanAnyOpenPlan() : double.PositiveInfinity;
        neighbours = new(() => new(Distances));
    }

    public Instance Instance { get; }

    /// <summary>The instance as the user gave it. A re-plan adds rules to <see cref="Instance"/>.</summary>
    public Instance Given { get => field ?? Instance; init; }

    /// <summary>The routes of the plan to start from, if there is one.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? Earlier { get; init; }

    /// <summary>Null for a plain problem.</summary>
    public RuleSet? Rules { get; }

    /// <summary>Plain leg lengths, without the vehicle cost and with +∞ for closed roads. Algorithms use <see cref="Cost"/>.</summary>
    public Distances Distances { get; }

    public int Clients { get; }

    /// <summary>By node. The capacity is at most 10¹⁵ and the sum of all demands at most 10¹⁸.</summary>
    public long[] Demand { get; }

    public long Capacity { get; }

    /// <summary>False if the demands have more digits than fit, and were rounded up.</summary>
    public bool HasExactDemands { get; }

    public int? Vehicles { get; }

    /// <summary>What the instance's direct loads cost. They are no clients, and no cost or bound of the solver includes them.</summary>
    public double DirectCost { get; }

    public double VehicleCost { get; }

    /// <summary>The most that a route's legs and service times may add up to, as the checker has it.</summary>
    public double? LengthLimit { get; }

    /// <summary>A longer leg is as good as closed. So a matrix's 1e12 for "no road" never enters a sum beside a length limit.</summary>
    public double LongestLeg { get; }

    /// <summary>Whether any leg is closed, or as good as closed.</summary>
    public bool HasClosedRoads { get; }

    public double ServiceTime { get; }

    /// <summary>Whether every route costs a whole number. A leg at the depot may still cost a half.</summary>
    public bool HasIntegerCosts { get; }

    /// <summary>What a closed road costs here: more than any plan on open roads. +∞ if no road is closed.</summary>
    public double ClosedRoadCost { get; }

    public bool IsSymmetric => Distances.IsSymmetric;

    /// <summary>Built on first use.</summary>
    public NearestNeighbours Neighbours => neighbours.Value;

    /// <summary>The length of a leg, or +∞ if no route can take it.</summary>
    [MethodImpl(Inline)]
    public double Leg(int from, int to) => Distances[from, to] is var leg && leg > LongestLeg ? double.PositiveInfinity : leg;

    /// <summary>
    /// The cost of a leg, for the paper's algorithms and the bounds. Each leg at the depot carries half the vehicle cost, so they
    /// need not know of it. No limit is ever decided by a sum of these.
    /// </summary>
    [MethodImpl(Inline)]
    public double Cost(int from, int to) =>
        Distances[from, to] is var leg && leg > LongestLeg ? ClosedRoadCost : leg + ((from == 0) != (to == 0) ? depotSurcharge : 0);

    /// <summary>A problem that allows every plan of the instance, for lower bounds: inexact demands are rounded down.</summary>
    public Problem Relaxed() => HasExactDemands ? this : new(Instance, roundDemandsUp: false, Rules?.MoveCost ?? 0, Rules?.Balance ?? 0);

    /// <summary>The sum of a route's legs, in the checker's order. A closed road counts as <see cref="ClosedRoadCost"/>.</summary>
    public double Driven(ReadOnlySpan<int> route)
    {
        var (driven, previous) = (0.0, 0);
        foreach (var client in route)
        {
            driven += double.MinNative(Leg(previous, client), ClosedRoadCost);
            previous = client;
        }

        return driven + double.MinNative(Leg(previous, 0), ClosedRoadCost);
    }

    public double RouteCost(ReadOnlySpan<int> route) => Driven(route) + (route.IsEmpty ? 0 : VehicleCost);

    public long Load(ReadOnlySpan<int> route)
    {
        var load = 0L;
        foreach (var client in route)
        {
            load += Demand[client];
        }

        return load;
    }

    /// <summary>Whether legs of this sum and so many visits keep the length limit, on open roads.</summary>
    public bool IsShortEnough(double driven, int visits) => driven < ClosedRoadCost && !(driven + (visits * ServiceTime) > LengthLimit);

    /// <summary>Whether a route keeps the capacity and the length limit, on open roads.</summary>
    public bool IsFeasible(ReadOnlySpan<int> route) => Load(route) <= Capacity && IsShortEnough(Driven(route), route.Length);

    /// <summary>Whether a solution is better by more than the noise of adding its legs, however dear a vehicle is.</summary>
    public bool IsCheaper(Solution one, Solution other) => ScoreOf(one).Beats(ScoreOf(other));

    public bool IsClient(int node) => node > 0 && node <= Clients;

    public Score ScoreOf(Solution solution) => ScoreOf(solution.Duties());

    /// <summary>Of routes that are to serve the given clients, or all. Plain routes are taken to serve each once.</summary>
    public Score ScoreOf(Duty[] routes, int[]? clients = null, DayRange? otherDays = null)
    {
        if (Rules is not null)
        {
            return Score.Of(Rules, routes, clients ?? Enumerable.Range(1, Clients), otherDays);
        }

        var (faults, total) = (routes.Length > Vehicles ? 1 : 0, 0.0);
        foreach (var (_, route) in routes)
        {
            var driven = Driven(route);
            (faults, total) = (faults + (Load(route) <= Capacity && IsShortEnough(driven, route.Length) ? 0 : 1), total + driven);
        }

        return new(faults, 0, routes.Length * VehicleCost, total, 0);
    }

    public Solution Evaluate(Duty[] routes) => Rules is null
        ? Evaluate(routes.Select(route => route.Nodes))
        : new(Array.ConvertAll(routes, route => route.Nodes), ScoreOf(routes).Cost)
        {
            Kinds = Array.ConvertAll(routes, route => route.Kind),
        };

    /// <summary>Whether a solution keeps the plain rules. It is taken to serve each client once.</summary>
    public bool IsFeasible(Solution solution) =>
        !(solution.Routes.Length > Vehicles) && Array.TrueForAll(solution.Routes, route => IsFeasible(route));

    /// <summary>Drops the empty routes and adds up the cost.</summary>
    public Solution Evaluate(IEnumerable<int[]> routes)
    {
        int[][] used = [.. routes.Where(route => route.Length > 0)];
        return new(used, used.Sum(route => RouteCost(route)));
    }

    private static void RefuseOversized(Instance instance)
    {
        const int MostNamed = 10;
        var oversized = instance.Stops.Where(stop => stop.Demand > instance.Capacity).ToList();
        if (oversized.Count > 0)
        {
            var names = string.Join(", ", oversized.Take(MostNamed).Select(stop => $"stop {UserText.Quote(stop.Id)} ({stop.Demand})"));
            var others = oversized.Count > MostNamed ? $" and {oversized.Count - MostNamed} more" : "";
            throw NoPlanException.Impossible(
                $"the demand of {names}{others} is above the capacity {instance.Capacity}. --split-oversized allows several visits.");
        }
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
                dearest = Math.Max(dearest, Open(Leg(client, to)));
            }

            total += dearest + Open(Leg(0, client)) + (2 * depotSurcharge);
        }

        return Math.Ceiling(total * 1.01);

        static double Open(double length) => double.IsFinite(length) ? length : 0;
    }
}
