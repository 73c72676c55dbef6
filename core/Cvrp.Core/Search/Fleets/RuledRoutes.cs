using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Working routes under rules. Within a move their rows and costs are quick estimates. Before a commit each changed route is
/// judged exactly, so committed routes keep every rule but a priced overload.
/// </summary>
internal sealed class RuledRoutes<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet;
    private readonly RuleSet rules;
    private readonly RowLayout rows;
    private readonly RouteJudge judge;
    private readonly LoadRows loads;
    private readonly int[] spare;
    private readonly int mostUsed;
    private readonly DayRange? otherDays;

    // By route, as last judged for a commit; and the same for the routes of the move.
    private readonly Verdict[] verdicts;
    private readonly int[] moved;
    private readonly Verdict[] fresh = new Verdict[WorkingRoutes<TLanes>.MostTouched];
    private int[] edited = [];

    // By route, as last refreshed and as last committed, and the sums of their differences.
    private readonly Quote[] quotes;
    private readonly Quote[] committed;
    private double runningChange;
    private double fixedChange;

    public RuledRoutes(SearchSpace space, WorkingRoutes<TLanes> routes, Part part, Absence[]? absences)
    {
        (fleet, Routes, otherDays, Bank) = (space.Fleet!, routes, part.OtherDays, new(space, part, absences));
        (rules, rows, judge, loads, Times) = (fleet.Rules, fleet.Rows, new(fleet.Rules), new(fleet), new(fleet));
        (spare, mostUsed) = ((int[])part.Spare.ByKind.Clone(), Math.Min(routes.Count, routes.Used + part.Spare.InAll));
        (verdicts, moved) = (new Verdict[routes.Count], new int[routes.Count]);
        (quotes, committed, Balance) = (new Quote[routes.Count], new Quote[routes.Count], rules.Balance);
        for (var route = 0; route < part.Routes.Length; route++)
        {
            Refresh(route);
            Account(route, Judge(routes[route].Kind, routes.Clients(route)));
            Fixed += FixedCost(routes[route]);
        }

        Days = rules.Balance > 0 ? DaysNow() : default;
    }

    public WorkingRoutes<TLanes> Routes { get; }

    public Bank Bank { get; }

    public TimeRows Times { get; }

    /// <summary>At the last commit.</summary>
    public double Fixed { get; private set; }

    /// <summary>At the last commit, without prizes.</summary>
    public double Running { get; private set; }

    /// <summary>At the last commit: the stops that are not on their earlier vehicle.</summary>
    public int Moved { get; private set; }

    /// <summary>At the last commit, where days are balanced.</summary>
    public (float Shortest, float Longest) Days { get; private set; }

    /// <summary>Set while the search tries to do with fewer vehicles.</summary>
    public int Ceiling { get; set; } = int.MaxValue;

    /// <summary>The weight that the moves give to even days just now.</summary>
    public double Balance { get; set; }

    public bool CanOpen => Routes.Used < Math.Min(mostUsed, Ceiling);

    /// <summary>What the move so far adds, apart from the balance. The touched routes must have been refreshed.</summary>
    public double Change { [MethodImpl(Inline)] get => runningChange + (Routes.PenaltyChange + (fixedChange + Bank.Change)); }

    public double BalanceChange =>
        rules.Balance > 0 && DaysNow() is var days ? Balance * (days.Longest - days.Shortest - (Days.Longest - Days.Shortest)) : 0;

    /// <summary>Whether a vehicle of a kind is free at this point of the move.</summary>
    [MethodImpl(Hot)]
    public bool IsFree(int kind)
    {
        var free = spare[kind];
        var touched = Routes.Touched;
        for (var index = 0; index < touched.Length; index++)
        {
            free += (Uses(Routes.Before(index), kind) ? 1 : 0) - (Uses(Routes[touched[index]], kind) ? 1 : 0);
        }

        return free > 0;
    }

    [MethodImpl(Inline)]
    public Verdict Judge(int kind, ReadOnlySpan<int> nodes, bool isDraft = true) =>
        judge.Judge(rules.Kinds[kind], nodes, fleet.PricesOverload, isDraft);

    public bool Admits(int kind, ReadOnlySpan<int> nodes) => Judge(kind, nodes).Holds;

    /// <summary>
    /// Whether a route would keep its rules with a node before one of its positions, and perhaps another before a later one.
    /// </summary>
    [MethodImpl(Hot)]
    public bool AdmitsWith(int route, int position, int node, int laterPosition = 0, int laterNode = -1)
    {
        var nodes = Routes.Clients(route);
        edited = edited.Length >= nodes.Length + 2 ? edited : new int[2 * (nodes.Length + 2)];
        var (cut, added) = laterNode < 0 ? (nodes.Length, 1) : (laterPosition - 1, 2);
        nodes[..(position - 1)].CopyTo(edited);
        nodes[(position - 1)..cut].CopyTo(edited.AsSpan(position));
        nodes[cut..].CopyTo(edited.AsSpan(cut + 2));
        (edited[position - 1], edited[cut + 1]) = (node, laterNode);
        return Admits(Routes[route].Kind, edited.AsSpan(0, nodes.Length + added));
    }

    /// <summary>The positions around one that a string may take: those of its trip, less what the vehicle has begun.</summary>
    [MethodImpl(Hot)]
    public (int First, int Count) Movable(int route, int position)
    {
        ref readonly var state = ref Routes[route];
        var (first, last) = (rules.Kinds[state.Kind].Done.Length + 1, state.Count);
        if (fleet.HasReloads && Math.Max(position, first) is var at)
        {
            for (last = at - 1; last < state.Count && !rules.IsDepot(state.Block.Nodes.Int(last + 1)); last++)
            {
            }

            for (; at > first && !rules.IsDepot(state.Block.Nodes.Int(at - 1)); at--)
            {
            }

            first = at;
        }

        return (first, last - first + 1);
    }

    /// <summary>Takes out the other ends of removed shipments, and leaves their starts in the list. Gives the list's new length.</summary>
    [MethodImpl(Hot)]
    public int RemovePartners(int route, Span<int> removed, ref int gap)
    {
        if (!fleet.HasShipments)
        {
            return removed.Length;
        }

        Span<int> one = [0];
        var kept = 0;
        foreach (var client in removed)
        {
            var (errand, locked) = (rules.Errands[client], rules.Kinds[Routes[route].Kind].Done.Length);
            var position = errand.Partner == 0 ? 0 : Routes.Clients(route).IndexOf(errand.Partner) + 1;
            if (position > locked)
            {
                Routes.Remove(route, position, one);
                gap -= position <= gap ? 1 : 0;
            }

            // The end of a shipment that is aboard goes alone.
            if (errand.Cargo != Cargo.ShipmentEnd || position > 0)
            {
                removed[kept++] = errand.Cargo == Cargo.ShipmentEnd && position > locked ? errand.Partner : client;
            }
        }

        return kept;
    }

    /// <summary>Works out a route's rows and totals after an edit.</summary>
    [MethodImpl(Hot)]
    public void Refresh(int route)
    {
        ref readonly var state = ref Routes[route];
        if (state.Count == 0)
        {
            Reprice(route, default);
            return;
        }

        var (block, end, kind) = (state.Block, state.Count + 1, fleet.Kinds[state.Kind]);
        var totals = block.Row(rows.Totals);
        var (distance, driving) = kind.Follows(fleet.Legs) ? Follow(state, kind.Pace) : Measure(block, end, kind);
        totals[Total.Duration] = 0;
        if (fleet.IsTimed)
        {
            Times.Fill(block, end, kind);
        }

        if (!fleet.PricesOverload)
        {
            loads.Fill(block, end, kind.Exact);
            Routes.SetRoom(route, float.MaxNative(0, totals[Total.Room]));
        }

        if (fleet.IsIntricate && (kind.TimeCost > 0 || rules.Balance > 0)
            && Judge(state.Kind, Routes.Clients(route)) is { Holds: true } verdict)
        {
            totals[Total.Duration] = (float)verdict.Duration;
        }

        var running = (kind.DistanceCost * distance) + (kind.DrivingCost * driving) + (kind.TimeCost * totals[Total.Duration]);
        Reprice(route, new(running + (rules.MoveCost > 0 ? rules.MoveCost * MovedInto(route) : 0), kind.Exact.FixedCost));
        totals.Int(Total.Stops) = state.Count;
        if (kind.HasLimits || fleet.HasReloads || kind.Exact.Done.Length > 0)
        {
            CountStops(block, end, kind.Exact, distance, driving);
        }
    }

    /// <summary>Judges the move's routes exactly. A commit may follow only if they all hold.</summary>
    [MethodImpl(Hot)]
    public bool TouchedHold()
    {
        var touched = Routes.Touched;
        for (var index = 0; index < touched.Length; index++)
        {
            if (!(fresh[index] = Judge(Routes[touched[index]].Kind, Routes.Clients(touched[index]), isDraft: false)).Holds)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    public void Commit()
    {
        var touched = Routes.Touched;
        for (var index = 0; index < touched.Length; index++)
        {
            ref readonly var now = ref Routes[touched[index]];
            ref readonly var before = ref Routes.Before(index);
            spare[before.Kind] += before.Count > 0 ? 1 : 0;
            spare[now.Kind] -= now.Count > 0 ? 1 : 0;
            Fixed += FixedCost(now) - FixedCost(before);
            Account(touched[index], fresh[index]);
        }

        Bank.Commit(Routes.RouteOf);
        Routes.Commit();
        Days = rules.Balance > 0 ? DaysNow() : default;
    }

    [MethodImpl(Inline)]
    public void RollBack()
    {
        foreach (var route in Routes.Touched)
        {
            quotes[route] = committed[route];
        }

        (runningChange, fixedChange) = (0, 0);
        Routes.RollBack();
    }

    [MethodImpl(Inline)]
    private static bool Uses(in RouteState state, int kind) => state.Count > 0 && state.Kind == kind;

    [MethodImpl(Inline)]
    private void Reprice(int route, Quote now)
    {
        (runningChange, fixedChange) =
            (runningChange + (now.Running - quotes[route].Running), fixedChange + (now.Fixed - quotes[route].Fixed));
        quotes[route] = now;
    }

    [MethodImpl(Inline)]
    private double FixedCost(in RouteState state) => state.Count == 0 ? 0 : fleet.Frames[state.Kind].FixedCost;

    [MethodImpl(Hot)]
    private void Account(int route, Verdict verdict)
    {
        var (cost, movedHere) = (verdict.Holds ? verdict.Cost : 0, rules.MoveCost > 0 ? MovedInto(route) : 0);
        (Running, Moved) = (Running + (cost - verdicts[route].Cost), Moved + movedHere - moved[route]);
        (verdicts[route], moved[route], committed[route]) = (verdict with { Cost = cost }, movedHere, quotes[route]);
        (runningChange, fixedChange) = (0, 0);
    }

    [MethodImpl(Hot)]
    private int MovedInto(int route)
    {
        var count = 0;
        foreach (var node in Routes.Clients(route))
        {
            count += rules.Errands[node].Home is >= 0 and var home && home != Routes[route].Kind ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Hot)]
    private (float Shortest, float Longest) DaysNow()
    {
        var (shortest, longest) = ((float?)otherDays?.Shortest ?? FleetSpace.Never, (float?)otherDays?.Longest ?? 0);
        for (var route = 0; route < Routes.Count; route++)
        {
            if (Routes[route].Count > 0 && Routes[route].Block.Row(rows.Totals)[Total.Duration] is var day)
            {
                (shortest, longest) = (float.MinNative(shortest, day), float.MaxNative(longest, day));
            }
        }

        return (float.MinNative(shortest, longest), longest);
    }

    [MethodImpl(Inline)]
    private (float Distance, float Driving) Follow(in RouteState state, float pace)
    {
        for (var at = 0; at <= state.Count + 1; at += TLanes.Count)
        {
            state.Block.Row(rows.Travel).Store(at, state.Block.Legs.Load<TLanes>(at) * TLanes.All(pace));
        }

        return ((float)state.Driven, (float)state.Driven * pace);
    }

    // The working routes know only the instance's own legs, between depots.
    [MethodImpl(Inline)]
    private (float Distance, float Driving) Measure(RouteBlock block, int end, QuickKind kind)
    {
        var (nodes, legs, travel) = (block.Nodes, block.Legs, block.Row(rows.Travel));
        for (var at = 1; at <= end && kind.Legs != fleet.Legs; at++)
        {
            legs[at] = kind.Legs[nodes.Int(at - 1), nodes.Int(at)];
        }

        var (first, last) = (kind.Exact.Start == Instance.Nowhere ? 2 : 1, kind.Exact.End == Instance.Nowhere ? end - 1 : end);
        var (distance, driving, pace, times) = (0f, 0f, kind.Pace, kind.Times);
        for (var at = first; at <= last; at++)
        {
            var time = pace * (times is null ? legs[at] : times[nodes.Int(at - 1), nodes.Int(at)]);
            (travel[at], distance, driving) = (time, distance + legs[at], driving + time);
        }

        if (first > 1)
        {
            legs[1] = travel[1] = 0;
        }

        if (last < end)
        {
            legs[end] = travel[end] = 0;
        }

        return (distance, driving);
    }

    [MethodImpl(Hot)]
    private void CountStops(RouteBlock block, int end, Kind kind, float distance, float driving)
    {
        var (totals, stops, service, tripEnd) = (block.Row(rows.Totals), 0, 0.0, end);
        for (var at = end - 1; at >= 1; at--)
        {
            var node = block.Nodes.Int(at);
            (stops, service) = rules.IsDepot(node) ? (stops, service) : (stops + 1, service + rules.Errands[node].Service);
            tripEnd = rules.IsDepot(node) && at > kind.Done.Length ? at : tripEnd;
        }

        (totals.Int(Total.Stops), totals.Int(Total.TripEnd)) = (stops, tripEnd);
        totals[Total.DistanceLeft] = FleetSpace.Generous(kind.MaxDistance) - distance;
        totals[Total.DrivingLeft] = FleetSpace.Generous(kind.MaxDriving) - driving;
        totals[Total.LengthLeft] = FleetSpace.Generous(kind.MaxLength) - distance
            - (float)((stops * rules.Instance.Fleet.ServiceTime) + (kind.IsTimeDistance ? service : 0));
    }

    // What a route costs by the quick numbers. The stops that were moved to it count as running costs.
    private readonly record struct Quote(double Running, double Fixed);
}
