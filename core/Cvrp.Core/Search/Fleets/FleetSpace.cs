using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>A node's times in single precision, counted from the earliest start. Several windows are taken as one.</summary>
/// <param name="Opens">Its first window.</param>
/// <param name="Closes">Its last one, a little late.</param>
/// <param name="Work">Its service, and its set-up if that is always spent.</param>
/// <param name="Release">When its goods can be loaded.</param>
/// <param name="Windows">Where it has several, their ends in turn.</param>
internal readonly record struct Timing(float Opens, float Closes, float Work, float Release, float[]? Windows);

/// <summary>
/// What the search derives from a problem's rules once. These numbers are quick and err toward allowing a place; only
/// <see cref="RouteJudge"/> decides.
/// </summary>
internal sealed class FleetSpace
{
    /// <summary>Later than any time, and still safe to add to.</summary>
    public const float Never = 1e30f;

    private const int Samples = 200;

    // By client, filled on first use. Threads that race write the same number.
    private readonly float[] cheapestRoutes;
    private readonly float[] cheapestTrips;

    // Single precision is finest near zero, so times count from the earliest start.
    private readonly double origin;

    public FleetSpace(RuleSet rules, double spacing, double ceiling)
    {
        var (own, kinds, errands) = (rules.Instance.Distances, rules.Kinds, rules.Errands);
        var looksUp = Array.Exists(kinds, kind => kind.Lengths != own || kind.Times != kind.Lengths);
        var paces = kinds.Select(kind => kind.Times).Distinct().ToDictionary(times => times, times => TimePerLength(times, own));
        var legs = kinds.SelectMany(kind => new[] { kind.Lengths, kind.Times }).Append(own).Distinct()
            .ToDictionary(table => table, table => Legs.Quick(table, ceiling * Math.Max(1, paces.GetValueOrDefault(table)), looksUp));
        (Rules, Legs, origin) = (rules, legs[own], kinds.Select(kind => kind.Leaving.Opens).DefaultIfEmpty().Min());
        Kinds = Array.ConvertAll(
            kinds, kind => new QuickKind(kind, legs[kind.Lengths], kind.Times == kind.Lengths ? null : legs[kind.Times], Opening, Closing));
        var sharesPlace = SharesPlace(rules);
        Timings = [.. errands.Zip(sharesPlace, TimingOf)];

        var cargo = errands.Aggregate(Cargo.None, (all, errand) => all | errand.Cargo);
        (HasReloads, HasShipments) = (Array.Exists(kinds, kind => kind.Reloads.Length > 0), cargo.HasFlag(Cargo.ShipmentStart));
        HasWindows = Array.Exists(Timings, timing => timing.Closes < Never);
        var changesLoad = HasReloads || HasShipments || cargo.HasFlag(Cargo.Backhaul);
        var countsDuration = rules.Balance > 0
            || Array.Exists(kinds, kind => kind.TimeCost > 0 || kind.MaxDuration < double.PositiveInfinity);
        var hasReleases = Array.Exists(Timings, timing => timing.Release > 0);
        var hasSeveralWindows = Array.Exists(Timings, timing => timing.Windows is not null);
        var sparesSetup = errands.Where((_, node) => sharesPlace[node]).Any(errand => errand.Setup > 0);
        var roomRows = changesLoad && (cargo & (Cargo.Delivery | Cargo.Backhaul)) != 0 ? rules.Capacities : 0;
        Rows = new(2 + Legs.Coordinates, countsDuration, hasReleases, roomRows, HasShipments ? rules.Capacities : 0);
        IsTimed = HasWindows || countsDuration || Array.Exists(Kinds, kind => kind.LatestEnd < Never || kind.Breaks.Length > 0);
        IsIntricate = Array.Exists(kinds, kind => kind.Breaks.Length + kind.Done.Length > 0)
            || (IsTimed && sparesSetup) || (hasSeveralWindows && (countsDuration || hasReleases));
        AreShipmentsIntricate = IsIntricate || countsDuration || hasReleases || hasSeveralWindows;
        HasDirection = HasWindows || HasShipments || cargo.HasFlag(Cargo.Backhaul);
        IsUsual = !(IsIntricate || changesLoad || hasReleases || hasSeveralWindows || rules.Balance > 0)
            && Array.TrueForAll(Kinds, kind => kind.Follows(Legs) && kind is { HasLimits: false, Exact: { NotBefore: [], Aboard: null } });
        RelativeSpeed = (IsTimed ? 0.35 : 0.5) * (IsIntricate || HasShipments ? 0.5 : 1);

        PricesOverload = rules.Capacities == 1 && !changesLoad;
        Size = [.. errands.Select((_, node) => Math.Max(rules.Delivery[node * rules.Capacities], rules.Pickup[node * rules.Capacities]))];
        PricedDemand = PricesOverload ? Size : new long[Size.Length];
        Frames = kinds.Length == 0 ? [default] : Array.ConvertAll(kinds, kind => new RouteFrame(
            Math.Max(0, kind.Start), Math.Max(0, kind.End), kind.Capacity[0],
            kind.DistanceCost + ((kind.DrivingCost + kind.TimeCost) * paces[kind.Times] / kind.Speed), kind.FixedCost));
        CostPerLength = Frames.Average(frame => frame.CostPerLength) is > 0 and var mean ? mean : 1;
        Dear = DearestStop(4 * Math.Min(ceiling, Math.Max(spacing, own.Longest)), paces.Values.DefaultIfEmpty().Max());

        var hasOptional = Array.Exists(errands, errand => errand.IsOptional);
        OrderKeys = [.. HasWindows ? WindowKeys() : [], .. hasOptional ? Enumerable.Repeat(WorthKeys(), 4) : []];
        (cheapestRoutes, cheapestTrips) = (new float[errands.Length], new float[errands.Length]);
    }

    public RuleSet Rules { get; }

    /// <summary>Those of the instance itself.</summary>
    public Legs Legs { get; }

    public QuickKind[] Kinds { get; }

    /// <summary>By node.</summary>
    public Timing[] Timings { get; }

    public RowLayout Rows { get; }

    public bool HasReloads { get; }

    public bool HasShipments { get; }

    public bool HasWindows { get; }

    /// <summary>Whether time can rule a place out, or costs anything beyond the travel.</summary>
    public bool IsTimed { get; }

    /// <summary>
    /// Whether all vehicles drive closed routes on the instance's own legs, with deliveries and at most one window a stop.
    /// </summary>
    public bool IsUsual { get; }

    /// <summary>Whether the rows allow places that are clearly wrong, so that each insertion must be judged.</summary>
    public bool IsIntricate { get; }

    /// <summary>The same for the two stops of a shipment.</summary>
    public bool AreShipmentsIntricate { get; }

    /// <summary>Whether the order of the stops matters to a rule.</summary>
    public bool HasDirection { get; }

    /// <summary>With one capacity and deliveries alone, the load is a sum, and overload has a price as in a plain problem.</summary>
    public bool PricesOverload { get; }

    /// <inheritdoc cref="SearchSpace.Demand"/>
    public long[] PricedDemand { get; }

    /// <inheritdoc cref="SearchSpace.Size"/>
    public long[] Size { get; }

    public RouteFrame[] Frames { get; }

    /// <inheritdoc cref="SearchSpace.CostPerLength"/>
    public double CostPerLength { get; }

    /// <summary>Its moves a second, as a rough share of a plain problem's.</summary>
    public double RelativeSpeed { get; }

    /// <summary>More than it should cost to serve any one stop, with a vehicle of its own.</summary>
    public double Dear { get; }

    /// <summary>Further orders of insertion, as keys by node. The largest goes first.</summary>
    public float[][] OrderKeys { get; }

    /// <summary>A limit, with room for the errors of single precision.</summary>
    public static float Generous(double limit) => (float)Math.Min(Never, limit * (1 + 2e-6));

    /// <summary>From the nearest depot and back.</summary>
    public float RoundTrip(int node) => Frames.Take(Samples).Min(frame => Legs[frame.Start, node] + Legs[node, frame.End]);

    /// <summary>No route for the client alone, or for its shipment, costs less.</summary>
    [MethodImpl(Inline)]
    public float CheapestRoute(int client) => cheapestRoutes[client] is > 0 and var known ? known : FindCheapest(client).Route;

    /// <summary>Likewise, no further trip. Nothing is known unless all vehicles reload only where they start and end.</summary>
    [MethodImpl(Inline)]
    public float CheapestTrip(int client) =>
        Volatile.Read(ref cheapestRoutes[client]) > 0 ? cheapestTrips[client] : FindCheapest(client).Trip;

    private float Opening(double time) => (float)Math.Max(0, time - origin);

    private float Closing(double time) => time < origin ? (Leeway.OnClock(time) < origin ? -1 : 0) : Generous(time - origin);

    private Timing TimingOf(Errand errand, bool sharesPlace) => new(
        Opening(errand.Windows[0].Opens),
        Closing(errand.Windows[^1].Closes),
        (float)(errand.Service + (sharesPlace ? 0 : errand.Setup)),
        Opening(errand.Release),
        errand.Windows is [_] ? null : [.. errand.Windows.SelectMany(window => new[] { Opening(window.Opens), Closing(window.Closes) })]);

    private double DearestStop(double length, double pace)
    {
        var work = Rules.Errands.Max(errand => errand.Service + errand.Setup);
        var standing = Rules.Kinds.Select(kind => kind.TimeCost * (work + kind.Breaks.Sum(rest => rest.Duration))).DefaultIfEmpty().Max();
        var timeCost = Rules.Balance + Rules.Kinds.Select(kind => kind.TimeCost).DefaultIfEmpty().Max();
        return Frames.Max(frame => frame.FixedCost + (length * Math.Max(frame.CostPerLength, CostPerLength))) + standing + Rules.MoveCost
            + (timeCost * (Timings.Max(timing => timing.Opens) + (length * pace)));
    }

    private (float Route, float Trip) FindCheapest(int client)
    {
        var (last, route, trip) = (Rules.Errands[client] is { Cargo: Cargo.ShipmentStart, Partner: var end } ? end : client, Never, Never);
        foreach (var kind in Kinds)
        {
            var (exact, driven) = (kind.Exact, kind.Rough(kind.Exact.Start, client) + kind.Rough(last, kind.Exact.End));
            var isHomebound = exact.Reloads is [var depot] && depot == exact.Start && depot == exact.End && exact.Done.Length == 0;
            route = Math.Min(route, driven + (float)exact.FixedCost);
            trip = exact.Reloads.Length == 0 ? trip : Math.Min(trip, isHomebound ? driven : -Never);
        }

        cheapestTrips[client] = trip;
        Volatile.Write(ref cheapestRoutes[client], Math.Max(route * (1 - 1e-6f), float.Epsilon));
        return (cheapestRoutes[client], trip);
    }

    private static double TimePerLength(Distances times, Distances lengths)
    {
        var (random, time, length) = (new FastRandom(1), 0.0, 0.0);
        for (var sample = 0; sample < Samples; sample++)
        {
            var (from, to) = (random.Below(times.Count), random.Below(times.Count));
            (time, length) = double.IsFinite(times[from, to] + lengths[from, to])
                ? (time + times[from, to], length + lengths[from, to])
                : (time, length);
        }

        return length > 0 ? time / length : 1;
    }

    // Whether a vehicle can come to each node from the same place, which spares the set-up.
    private static bool[] SharesPlace(RuleSet rules)
    {
        var (instance, nodes) = (rules.Instance, Enumerable.Range(0, rules.Errands.Length));
        if (Array.TrueForAll(rules.Errands, errand => errand.Setup == 0))
        {
            return new bool[rules.Errands.Length];
        }

        var crowds = nodes.All(node => instance[node] is { Place: null, Location: not null })
            ? nodes.CountBy(node => instance[node].Location!.Value).ToDictionary() : null;
        return [.. nodes.Select(node => crowds?[instance[node].Location!.Value] > 1
            || (crowds is null && nodes.Any(other => other != node && instance.IsSamePlace(other, node))))];
    }

    // Narrow windows first, early ones first, and late ones first.
    private float[][] WindowKeys()
    {
        var narrow = Array.ConvertAll(Timings, timing => 1 / (1e-9f + Math.Abs(timing.Closes - timing.Opens)));
        return [narrow, narrow, Array.ConvertAll(Timings, timing => 1 / (1e-9f + timing.Opens)),
            Array.ConvertAll(Timings, timing => Math.Max(0, timing.Closes))];
    }

    private float[] WorthKeys() =>
        Array.ConvertAll(Rules.Errands, errand => !errand.IsOptional ? Never : errand.Rank > 0 ? errand.Rank * 1e16f : (float)errand.Prize);
}
