using System.Numerics;
using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// One kind's cheapest route through each set of a few clients, under every rule. Bit i is client i + 1. Sums are made in the
/// checker's order, and rounding never reverses an order, so a walk that is no worse in any number stays so.
/// </summary>
internal sealed class TinyRoutes
{
    private const int WorkPerWalk = 30;

    private readonly RuleSet rules;
    private readonly Kind kind;
    private readonly bool wantsShortest;
    private readonly double longestDay;

    // By set, and then by the last client or reload.
    private readonly Dictionary<int, List<Walk>>?[] walks;
    private long work;

    private TinyRoutes(RuleSet rules, Kind kind, long work)
    {
        (this.rules, this.kind, this.work) = (rules, kind, work);
        wantsShortest = kind.TimeCost > 0 || double.IsFinite(kind.MaxDuration);
        longestDay = ClockSlack.LongestDay(rules, kind);
        walks = new Dictionary<int, List<Walk>>?[1 << rules.Clients];
    }

    /// <summary>By set, with a null where no route exists. Null if the work ran out. A route may be a hair above the longest day.</summary>
    public static (int[] Nodes, double Cost)?[]? Of(RuleSet rules, Kind kind, ref long work)
    {
        var search = new TinyRoutes(rules, kind, work - (1 << rules.Clients));
        var routes = search.Run();
        work = search.work;
        return work < 0 ? null : routes;
    }

    private static int Bit(int client) => 1 << (client - 1);

    private (int[] Nodes, double Cost)?[] Run()
    {
        var start = new Walk(null, kind.Start, 0, 0, new long[2 * rules.Capacities]) { IsLoaded = true };
        var idle = new TimeSegment(0, double.PositiveInfinity, 0, 0);
        var first = (kind.Done.Length > 0 ? [double.PositiveInfinity] : Releases(0))
            .Select(release => (Release: release, Hours: kind.Done.Length > 0 ? kind.Leaving : NotBefore(kind.Leaving, release)))
            .Where(option => idle.CanStartIn(option.Hours))
            .Select(option => start with { Release = option.Release, Time = idle.After(option.Hours, 0) }).ToList();
        foreach (var node in kind.Done)
        {
            List<Walk> next = [];
            first.ForEach(walk => Extend(walk, node, further => Keep(next, further)));
            first = next;
        }

        var routes = new (int[] Nodes, double Cost)?[walks.Length];
        first.ForEach(Store);
        for (var set = 0; set < walks.Length && work >= 0; set++)
        {
            // Reloads add to the same set, so the walks that end at a client go first.
            Walks(set, atDepot: false).ForEach(walk => Array.ForEach(kind.Reloads, depot => Extend(walk, depot, Store)));
            foreach (var walk in Walks(set, atDepot: false).Concat(Walks(set, atDepot: true)).TakeWhile(_ => work >= 0))
            {
                for (var rest = (walks.Length - 1) & ~set; rest != 0; rest &= rest - 1)
                {
                    Extend(walk, BitOperations.TrailingZeroCount(rest) + 1, Store);
                }

                if (CostToEnd(walk) is var cost && cost < (routes[set]?.Cost ?? double.PositiveInfinity))
                {
                    routes[set] = (walk.Nodes(), cost);
                }
            }

            walks[set] = null;
        }

        return routes;
    }

    private static TimeWindow NotBefore(TimeWindow hours, double time) => hours with { Opens = Math.Max(hours.Opens, time) };

    private bool IsAtDepot(Walk walk) => walk.Length == 0 || rules.IsDepot(walk.Node);

    private List<Walk> Walks(int set, bool atDepot) =>
        [.. walks[set]?.Values.SelectMany(list => list).Where(walk => IsAtDepot(walk) == atDepot) ?? []];

    // A trip is loaded when the last of its goods are released, which is guessed here.
    private IEnumerable<double> Releases(int set) => Enumerable.Range(1, rules.Clients).Where(client => (set & Bit(client)) == 0)
        .Select(client => rules.Errands[client].Release).Append(0).Distinct();

    private bool CarriesShipment(int set)
    {
        for (var rest = set; rest != 0; rest &= rest - 1)
        {
            if (rules.Errands[BitOperations.TrailingZeroCount(rest) + 1] is { Cargo: Cargo.ShipmentStart } start
                && (set & Bit(start.Partner)) == 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool MayFollow(Walk walk, int node)
    {
        var (errand, isPast, backhauls) = (rules.Errands[node], walk.Length < kind.Done.Length, rules.Instance.Fleet.Backhauls);
        if (walk.Length == kind.Done.Length && kind.NotBefore.Length > kind.Done.Length && node != kind.End)
        {
            return false;
        }

        return rules.IsDepot(node)
            ? Array.IndexOf(kind.Reloads, node) >= 0 && !CarriesShipment(walk.Set) && (isPast || !IsAtDepot(walk))
            : (walk.Set & Bit(node)) == 0 && rules.Allows(kind, node) && errand.Release <= walk.Release
                && BitOperations.PopCount((uint)walk.Set) < kind.MaxStops
                && (isPast || kind.Aboard is null || (errand.Cargo & Cargo.Delivery) == 0 || kind.Aboard.Contains(node) == walk.IsLoaded)
                && errand.Cargo switch
                {
                    Cargo.ShipmentEnd => (walk.Set & Bit(errand.Partner)) != 0,
                    Cargo.Delivery => !walk.HasBackhaul || backhauls == Backhauls.Mixed,
                    Cargo.Backhaul => !IsAtDepot(walk) || backhauls != Backhauls.LastAfterDelivery,
                    _ => true,
                };
    }

    private void Extend(Walk walk, int node, Action<Walk> take)
    {
        work--;
        if (!MayFollow(walk, node) || LoadAfter(walk, node) is not { } load)
        {
            return;
        }

        var (errand, isDepot, travel) = (rules.Errands[node], rules.IsDepot(node), kind.Travel(walk.Node, node));
        var next = new Walk(walk, node, walk.Set | (isDepot ? 0 : Bit(node)), walk.Length + 1, load)
        {
            Distance = walk.Distance + kind.Length(walk.Node, node),
            Driving = walk.Driving + travel,
            Service = walk.Service + (!isDepot && kind.IsTimeDistance && double.IsFinite(kind.MaxLength) ? errand.Service : 0),
            Release = walk.Release,
            HasBackhaul = !isDepot && rules.Instance.Fleet.Backhauls != Backhauls.Mixed
                && (walk.HasBackhaul || errand.Cargo == Cargo.Backhaul),
            IsLoaded = walk.IsLoaded && (!isDepot || walk.Length < kind.Done.Length || kind.Aboard is null),
        };
        work -= WorkPerWalk;
        if (!KeepsLimits(next.Distance, next.Driving, next))
        {
            return;
        }

        if (!isDepot)
        {
            var setup = errand.Setup > 0 && walk.Node != Instance.Nowhere && rules.Instance.IsSamePlace(walk.Node, node) ? 0 : errand.Setup;
            Drive(walk.Time, walk.Time.After(travel), errand.Windows, setup + (errand.Service + kind.ExtraService), time =>
                take(next with { Time = time }));
            return;
        }

        var hours = NotBefore(errand.Windows[0], walk.Length < kind.NotBefore.Length ? kind.NotBefore[walk.Length] : 0);
        foreach (var release in Releases(walk.Set))
        {
            Drive(walk.Time, walk.Time.After(travel), [NotBefore(hours, release)], kind.ReloadTime, time =>
                take(next with { Time = time, Release = release }));
        }
    }

    private long[]? LoadAfter(Walk walk, int node)
    {
        var load = new long[walk.Load.Length];
        for (var capacity = 0; capacity < rules.Capacities && !rules.IsDepot(node); capacity++)
        {
            var at = (node * rules.Capacities) + capacity;
            load[2 * capacity] = walk.Load[2 * capacity] + rules.Pickup[at];
            load[(2 * capacity) + 1] = Math.Max(walk.Load[(2 * capacity) + 1] + rules.Delivery[at], load[2 * capacity]);
            if (load[(2 * capacity) + 1] > kind.Capacity[capacity])
            {
                return null;
            }
        }

        return load;
    }

    private bool KeepsLimits(double distance, double driving, Walk walk) =>
        double.IsFinite(distance + driving) && distance <= kind.MaxDistance && driving <= kind.MaxDriving
        && distance + (BitOperations.PopCount((uint)walk.Set) * rules.Instance.Fleet.ServiceTime) + walk.Service <= kind.MaxLength;

    private double CostToEnd(Walk walk)
    {
        var travel = kind.Travel(walk.Node, kind.End);
        var (distance, driving, day) = (walk.Distance + kind.Length(walk.Node, kind.End), walk.Driving + travel, double.PositiveInfinity);
        if (walk.Set != 0 && (!IsAtDepot(walk) || walk.Length == kind.Done.Length) && !CarriesShipment(walk.Set)
            && KeepsLimits(distance, driving, walk))
        {
            Drive(walk.Time, walk.Time.After(travel), [new(0, kind.LatestEnd)], 0, time =>
                day = time.Breaks == kind.Breaks.Length ? Math.Min(day, time.Duration) : day);
        }

        return double.IsFinite(day) ? (kind.DistanceCost * distance) + (kind.DrivingCost * driving) + (kind.TimeCost * day) : day;
    }

    // Each choice of a window, and of the breaks to take on this leg.
    private void Drive(TimeSegment standing, TimeSegment arrived, TimeWindow[] windows, double busy, Action<TimeSegment> take)
    {
        foreach (var window in windows)
        {
            if (--work >= 0 && arrived.CanStartIn(window) && arrived.After(window, busy) is var done && done.Duration <= longestDay)
            {
                take(done);
            }
        }

        if (arrived.Breaks < kind.Breaks.Length && kind.Breaks[arrived.Breaks] is var rest && work >= 0)
        {
            foreach (var window in rest.Windows.DefaultIfEmpty(TimeWindow.Always).Where(window => standing.CanStartIn(window)))
            {
                var rested = standing.After(window, rest.Duration);
                var ready = Math.Max(arrived.Ready + rest.Duration, rested.Ready);
                Drive(rested, new(ready, rested.Latest, arrived.Busy + rest.Duration, arrived.Breaks + 1), windows, busy, take);
            }
        }
    }

    private void Store(Walk walk)
    {
        var byNode = walks[walk.Set] ??= [];
        Keep(byNode.TryGetValue(walk.Node, out var rivals) ? rivals : byNode[walk.Node] = [], walk);
    }

    private void Keep(List<Walk> rivals, Walk walk)
    {
        for (var at = rivals.Count - 1; at >= 0; at--, work--)
        {
            if (Beats(rivals[at], walk))
            {
                return;
            }

            if (Beats(walk, rivals[at]))
            {
                rivals[at] = rivals[^1];
                rivals.RemoveAt(rivals.Count - 1);
            }
        }

        rivals.Add(walk);
    }

    private bool Beats(Walk one, Walk other)
    {
        var isNoWorse = one.Distance <= other.Distance && one.Time.Ready <= other.Time.Ready && one.Driving <= other.Driving
            && one.Service <= other.Service && one.Release >= other.Release && one.Time.Breaks == other.Time.Breaks
            && (!wantsShortest || (one.Time.Latest >= other.Time.Latest && one.Time.Busy <= other.Time.Busy))
            && one.IsLoaded == other.IsLoaded && (other.HasBackhaul || !one.HasBackhaul);
        for (var at = 0; at < one.Load.Length && isNoWorse; at++)
        {
            isNoWorse = one.Load[at] <= other.Load[at];
        }

        return isNoWorse;
    }

    // The start of a route. The load holds, for each capacity, what this trip has picked up and its peak.
    private sealed record Walk(Walk? Before, int Node, int Set, int Length, long[] Load)
    {
        public double Distance { get; init; }

        public double Driving { get; init; }

        public double Service { get; init; }

        public TimeSegment Time { get; init; }

        /// <summary>This trip may serve the stops whose goods are released by then.</summary>
        public double Release { get; init; }

        public bool HasBackhaul { get; init; }

        /// <summary>Whether it is still on the trip that the vehicle had begun.</summary>
        public bool IsLoaded { get; init; }

        public int[] Nodes() => Before is null ? [] : [.. Before.Nodes(), Node];
    }
}
