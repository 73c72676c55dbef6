namespace Cvrp.Rules;

/// <summary>Vehicles that the solver need not tell apart, in its own numbers. A limit includes the checker's leeway, or is +∞.</summary>
internal sealed class Kind
{
    public Kind(Instance instance, int index, VehicleKind[] members, long[] capacity, int clients)
    {
        var (kind, fleet) = (members[0], instance.Fleet);
        (Index, Members, Capacity, Speed, Breaks) = (index, members, capacity, kind.Speed, [.. kind.Breaks]);
        Count = (int)Math.Min(members.Sum(member => (long)(member.Count ?? int.MaxValue)), Math.Min(clients, fleet.Vehicles ?? clients));
        (FixedCost, DistanceCost, DrivingCost, TimeCost) =
            (kind.FixedCost + fleet.VehicleCost, kind.DistanceCost, kind.DrivingCost, kind.TimeCost);
        (Start, End, Lengths, Times) = (instance.StartOf(kind), instance.EndOf(kind), instance.LengthsOf(kind), instance.TimesOf(kind));
        (Reloads, ReloadTime, IsTimeDistance) =
            ([.. kind.ReloadDepots.Select(instance.NodeOf).Distinct()], kind.ReloadTime, instance.IsTimeDistance(kind));
        ExtraService = IsTimeDistance ? fleet.ServiceTime : 0;
        MaxLength = Leeway.On(fleet.MaxRouteLength, Lengths, false) ?? double.PositiveInfinity;
        MaxDistance = Leeway.On(kind.MaxDistance, Lengths, true) ?? double.PositiveInfinity;
        MaxDriving = Leeway.On(kind.MaxDriving, Times, Speed == 1) ?? double.PositiveInfinity;
        (MaxDuration, MaxStops) = (kind.MaxDuration ?? double.PositiveInfinity, kind.MaxStops ?? int.MaxValue);
        var shift = kind.Shift ?? TimeWindow.Always;
        Leaving = kind.Begun is { Departure: var left }
            ? new(left, left)
            : HoursOf(Start) with { Opens = Math.Max(shift.Opens, HoursOf(Start).Opens) };
        LatestEnd = Math.Min(shift.Closes, HoursOf(End).Closes);
        Done = [.. kind.Begun?.Done.Select(instance.NodeOf) ?? []];
        NotBefore = [.. kind.Begun?.NotBefore ?? []];
        Aboard = kind.Begun?.Aboard?.Select(instance.NodeOf).ToHashSet();

        TimeWindow HoursOf(int depot) => depot != Instance.Nowhere && instance[depot].Windows is [var hours] ? hours : TimeWindow.Always;
    }

    public int Index { get; }

    /// <summary>The user's kinds, which differ only in their ids and numbers.</summary>
    public VehicleKind[] Members { get; }

    /// <summary>At most the clients, and the fleet's limit.</summary>
    public int Count { get; }

    public long[] Capacity { get; }

    /// <summary>With the fleet's vehicle cost.</summary>
    public double FixedCost { get; }

    public double DistanceCost { get; }

    public double DrivingCost { get; }

    public double TimeCost { get; }

    /// <summary>A depot's node, or <see cref="Instance.Nowhere"/>.</summary>
    public int Start { get; }

    /// <inheritdoc cref="Start"/>
    public int End { get; }

    public Distances Lengths { get; }

    /// <summary>Before <see cref="Speed"/> divides them.</summary>
    public Distances Times { get; }

    public double Speed { get; }

    /// <inheritdoc cref="Instance.IsTimeDistance"/>
    public bool IsTimeDistance { get; }

    /// <summary>What the fleet's service time adds to the clock at each stop.</summary>
    public double ExtraService { get; }

    /// <summary>When it may leave.</summary>
    public TimeWindow Leaving { get; }

    public double LatestEnd { get; }

    /// <summary>Without leeway, which depends on when the day ends.</summary>
    public double MaxDuration { get; }

    /// <summary>The fleet's limit on distance and service together.</summary>
    public double MaxLength { get; }

    public double MaxDistance { get; }

    public double MaxDriving { get; }

    public int MaxStops { get; }

    public int[] Reloads { get; }

    public double ReloadTime { get; }

    public Break[] Breaks { get; }

    /// <summary>In a re-plan, the nodes that its route must start with.</summary>
    public int[] Done { get; }

    /// <summary>
    /// In a re-plan, just these clients get deliveries on the trip that goes on after <see cref="Done"/>. Null if any may.
    /// </summary>
    public HashSet<int>? Aboard { get; }

    /// <inheritdoc cref="Begun.NotBefore"/>
    public double[] NotBefore { get; }

    public double Length(int from, int to) => from == Instance.Nowhere || to == Instance.Nowhere ? 0 : Lengths[from, to];

    public double Travel(int from, int to) => from == Instance.Nowhere || to == Instance.Nowhere ? 0 : Times[from, to] / Speed;
}
