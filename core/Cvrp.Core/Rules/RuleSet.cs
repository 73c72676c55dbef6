namespace Cvrp.Rules;

/// <summary>What a node asks of a route, in the solver's numbers.</summary>
/// <param name="Windows">At least one.</param>
/// <param name="Service">Without the set-up.</param>
/// <param name="Setup">Spent unless the vehicle comes from the same place.</param>
/// <param name="Release">When its goods can be loaded.</param>
/// <param name="Prize">What leaving it out adds to the cost.</param>
/// <param name="Rank">What leaving it out adds to the shortfall, which outranks any cost. Zero unless it has a priority.</param>
/// <param name="IsOptional">Whether a plan may leave it out.</param>
/// <param name="Partner">The other stop of its shipment, or 0.</param>
/// <param name="Cargo">What it does to the load.</param>
/// <param name="Home">In a re-plan, the kind that had it, or -1.</param>
internal sealed record Errand(
    TimeWindow[] Windows, double Service, double Setup, double Release, double Prize, long Rank, bool IsOptional, int Partner,
    Cargo Cargo, int Home);

/// <summary>What a stop does to the load.</summary>
[Flags]
internal enum Cargo
{
    None = 0,

    /// <summary>Gets goods that are loaded at the start of the trip.</summary>
    Delivery = 1,

    /// <summary>Gives goods that stay aboard until the end of the trip.</summary>
    Backhaul = 2,
    ShipmentStart = 4,
    ShipmentEnd = 8,
}

/// <summary>An instance's rules in the solver's numbers, by the instance's nodes. Immutable, so threads share it.</summary>
internal sealed class RuleSet
{
    // Clients that the same kinds may serve share a row, which has an entry for each kind.
    private readonly bool[][] allowed;

    public RuleSet(Instance instance, bool roundDemandsUp, double moveCost, double balance)
    {
        (Instance, Clients, Capacities, MoveCost, Balance) = (instance, instance.Stops.Count, instance.Capacities, moveCost, balance);
        (Delivery, Pickup) = (new long[instance.NodeCount * Capacities], new long[instance.NodeCount * Capacities]);
        var capacities = instance.Kinds.ToDictionary(kind => kind.Id, _ => new long[Capacities]);
        HasExactDemands = Enumerable.Range(0, Capacities)
            .Aggregate(true, (all, capacity) => Scale(capacity, capacities, roundDemandsUp) && all);

        var needs = Enumerable.Range(0, instance.NodeCount).GroupBy(node => NeedsOf(instance[node])).ToList();
        var homes = instance.Stops.Select(stop => stop.EarlierVehicle).OfType<string>().ToHashSet();
        Kinds = [.. instance.Kinds.Where(kind => kind.Count != 0 && kind.MaxStops != 0)
            .GroupBy(kind => Likeness(kind, homes.Contains(kind.Id), needs.Select(group => kind.Admits(instance[group.First()]))))
            .Select((members, index) => new Kind(instance, index, [.. members], capacities[members.First().Id], Clients))];
        allowed = new bool[instance.NodeCount][];
        foreach (var group in needs)
        {
            var row = Array.ConvertAll(Kinds, kind => kind.Members[0].Admits(instance[group.First()]));
            group.ToList().ForEach(node => allowed[node] = row);
        }

        Errands = ErrandsOf(instance, Kinds.SelectMany(kind => kind.Members, (kind, member) => (member.Id, kind.Index)).ToDictionary());
    }

    public Instance Instance { get; }

    public int Clients { get; }

    /// <summary>How many hold at once.</summary>
    public int Capacities { get; }

    /// <summary>Those that can serve a stop at all. There may be none.</summary>
    public Kind[] Kinds { get; }

    /// <summary>By node, the depots included.</summary>
    public Errand[] Errands { get; }

    /// <summary>At node × <see cref="Capacities"/> + capacity: what is brought from the depot.</summary>
    public long[] Delivery { get; }

    /// <summary>Likewise, what is loaded at the stop. Negative at the end of a shipment.</summary>
    public long[] Pickup { get; }

    /// <inheritdoc cref="Problem.HasExactDemands"/>
    public bool HasExactDemands { get; }

    /// <inheritdoc cref="SolveOptions.MoveCost"/>
    public double MoveCost { get; }

    /// <inheritdoc cref="SolveOptions.Balance"/>
    public double Balance { get; }

    public bool IsDepot(int node) => node == 0 || node > Clients;

    /// <summary>By skills and allowed vehicles.</summary>
    public bool Allows(Kind kind, int node) => allowed[node][kind.Index];

    private static (string, string?) NeedsOf(Stop stop) =>
        (string.Join('\0', stop.Skills), stop.AllowedVehicles is { } ids ? string.Join('\0', ids.Prepend("")) : null);

    // A record compares its lists by reference, so their contents go into a text.
    private static (VehicleKind, string) Likeness(VehicleKind kind, bool isHome, IEnumerable<bool> admits) => (
        kind with
        {
            Id = isHome ? kind.Id : "",
            Count = null,
            TakenNames = null,
            MoreCapacities = [],
            Skills = [],
            ReloadDepots = [],
            Breaks = []
        },
        string.Join('\0', [
            string.Join(' ', kind.MoreCapacities), string.Concat(admits.Select(yes => yes ? '1' : '0')), .. kind.ReloadDepots, "",
            .. kind.Breaks.Select(rest => $"{rest.Duration} {string.Join(' ', rest.Windows)}")]));

    private static Errand[] ErrandsOf(Instance instance, Dictionary<string, int> kindOf)
    {
        var starts = Enumerable.Range(1, instance.Stops.Count).Where(node => instance[node].DeliverTo is not null)
            .ToDictionary(node => instance.NodeOf(instance[node].DeliverTo!));
        var step = instance.Stops.Count(stop => stop.Priority is not null) + 1L;
        TimeWindow[] always = [TimeWindow.Always];
        return [.. Enumerable.Range(0, instance.NodeCount).Select(node =>
        {
            var stop = instance[node];
            var cargo = stop.DeliverTo is not null ? Cargo.ShipmentStart
                : starts.ContainsKey(node) ? Cargo.ShipmentEnd
                : (stop.Delivers ? Cargo.Delivery : 0) | (stop.Pickups.Any(amount => amount > 0) ? Cargo.Backhaul : 0);
            return new Errand(
                stop.Windows.Count > 0 ? [.. stop.Windows] : always, stop.Service, stop.Setup, stop.Release, stop.Prize ?? 0,
                (stop.Priority * step) + 1 ?? 0, stop.IsOptional, stop.DeliverTo is { } to
                    ? instance.NodeOf(to)
                    : starts.GetValueOrDefault(node),
                cargo, stop.EarlierVehicle is { } home ? kindOf.GetValueOrDefault(home, -1) : -1);
        })];
    }

    private bool Scale(int capacity, Dictionary<string, long[]> capacities, bool roundUp)
    {
        var stops = Instance.Stops;
        var (amounts, room, isExact) = DemandScaling.ToIntegers(
            [0, .. stops.Select(stop => stop.DemandOf(capacity)), .. stops.Select(stop => stop.PickupOf(capacity))],
            [.. Instance.Kinds.Select(kind => kind.CapacityOf(capacity))],
            roundUp);
        foreach (var (kind, scaled) in Instance.Kinds.Zip(room))
        {
            capacities[kind.Id][capacity] = scaled;
        }

        for (var client = 1; client <= Clients; client++)
        {
            Delivery[(client * Capacities) + capacity] = amounts[client];
            Pickup[(client * Capacities) + capacity] += amounts[Clients + client];
            if (Instance[client].DeliverTo is { } to)
            {
                Pickup[(Instance.NodeOf(to) * Capacities) + capacity] -= amounts[Clients + client];
            }
        }

        return isExact;
    }
}
