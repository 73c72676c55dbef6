using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Turns the rules into families of routes that add up in ticks. Every step here only admits more, or charges less.</summary>
internal sealed class Families
{
    public const int MostClients = 2500;

    private const int MostFamilies = 24;
    private const int MostLegs = 8_000_000;
    private const int LegsPerSecond = 60_000;

    // The routes that leave at about one time reach fewer stops in fewer ways, so several such parts take the time of one family.
    private const double PartsPerFamily = 2.5;
    private const int BitsOfLimit = 26;

    private readonly RuleSet rules;
    private readonly bool[] isUnservable;
    private readonly double ticksPerCost;
    private readonly Deadline deadline;
    private readonly List<(LegRate[] Rates, int Most, LegTable Table)> tables = [];
    private readonly double[] setups;
    private readonly int width;

    private Families(RuleSet rules, bool[] isUnservable, double ticksPerCost, Deadline deadline)
    {
        (this.rules, this.isUnservable, this.ticksPerCost, this.deadline) = (rules, isUnservable, ticksPerCost, deadline);
        width = Table([]).Width;

        // A set-up is sure only where no other node shares the place.
        var nodes = Enumerable.Range(0, rules.Instance.NodeCount);
        setups = [.. rules.Errands.Select((errand, node) =>
            errand.Setup > 0 && !nodes.Any(other => other != node && rules.Instance.IsSamePlace(other, node)) ? errand.Setup : 0)];
    }

    private IEnumerable<int> Clients => Enumerable.Range(1, rules.Clients);

    /// <summary>Kinds share a family where there are many. Null if the deadline passes.</summary>
    public static Family[]? Of(RuleSet rules, bool[] isUnservable, double ticksPerCost, Deadline deadline)
    {
        var maker = new Families(rules, isUnservable, ticksPerCost, deadline);
        Kind[] kinds = [.. rules.Kinds.OrderBy(kind => (kind.DistanceCost, kind.Capacity[0], kind.FixedCost, kind.Start))];
        Trip[][] sorts = [[.. kinds.Select(kind => new Trip(kind, true))],
            [.. kinds.Where(kind => kind.Reloads.Length > 0).Select(kind => new Trip(kind, false))]];
        var most = Math.Clamp(MostLegs / (maker.width * maker.width) / (sorts[1].Length > 0 ? 2 : 1), 1, MostFamilies);
        var affordable = LegsPerSecond * deadline.SecondsLeft / maker.width / maker.width;
        var groups = sorts.SelectMany(trips => Groups(trips, most, isSlow: kinds.Length > affordable)).ToList();
        var parts = (int)Math.Min(most, PartsPerFamily * affordable) / groups.Count;
        Family[] families = [.. groups.SelectMany((trips, group) => Departures.Split(rules, trips, parts)
            .TakeWhile(_ => !deadline.HasPassed).Select(part => maker.Join(part, group)))];
        return deadline.HasPassed ? null : families;
    }

    // Little is lost by joining vehicles that hold and cost the same.
    private static IEnumerable<Trip[]> Groups(Trip[] trips, int most, bool isSlow)
    {
        var alike = trips.GroupBy(trip => trip.Kind is var kind && (isSlow || trips.Length > most)
            ? (kind.Capacity[0], kind.FixedCost, kind.DistanceCost, kind.TimeCost, kind.Speed, isSlow ? 0 : kind.Start)
            : (0, 0, 0, 0, 0, kind.Index)).ToList();
        return alike.Index().GroupBy(group => group.Index * Math.Min(most, alike.Count) / alike.Count)
            .Select(groups => groups.SelectMany(group => group.Item).ToArray());
    }

    private Family Join(Trip[] trips, int group)
    {
        var allows = new bool[width];
        foreach (var client in Clients)
        {
            allows[client] = !isUnservable[client] && Array.Exists(trips, trip => rules.Allows(trip.Kind, client));
        }

        var cost = Sum(
            trips,
            ticksPerCost,
            kind => (kind.DistanceCost, kind.DrivingCost + kind.TimeCost),
            (kind, client) => kind.TimeCost * Work(kind, client),
            trip => trip.IsFirst ? trip.Kind.FixedCost + (trip.Kind.TimeCost * trip.Rest) : 0);
        var clock = ClockOf(trips, allows);
        var most = trips[0].IsFirst ? (int)Math.Min(rules.Clients, trips.Sum(trip => (long)trip.Kind.Count)) : rules.Clients;
        return new(trips, group, most, allows, cost, clock, [.. LimitsOf(trips, allows, clock is not null).OfType<Gauge>()]);
    }

    private double Work(Kind kind, int client) => setups[client] + rules.Errands[client].Service + kind.ExtraService;

    private IEnumerable<Gauge?> LimitsOf(Trip[] trips, bool[] allows, bool hasClock)
    {
        foreach (var capacity in Enumerable.Range(0, rules.Capacities))
        {
            var room = trips.Max(trip => trip.Kind.Capacity[capacity]);
            yield return Load(allows, room, client => rules.Delivery[(client * rules.Capacities) + capacity]);
            yield return Load(allows, room, client => QuickBounds.BackhaulOf(rules, client, capacity));
        }

        var service = rules.Instance.Fleet.ServiceTime;
        yield return Limited(trips, trip => trip.Kind.MaxDistance, (1, 0), (_, _) => 0);
        yield return Limited(trips, trip => trip.Kind.MaxLength, (1, 0), (kind, client) =>
            service + (kind.IsTimeDistance ? rules.Errands[client].Service : 0));
        yield return Limited(trips, trip => trip.Kind.MaxDriving, (0, 1), (_, _) => 0);
        yield return Limited(
            trips, trip => Math.Max(0, Math.Min(ClockSlack.LongestDay(rules, trip.Kind), Shift(trip)) - trip.Rest), (0, 1), Work);
        yield return new(
            Table([]), new int[width], new int[width], ByClient(_ => 1), Math.Min(rules.Clients, trips.Max(trip => trip.Kind.MaxStops)));

        // A clock sees the shift itself, but not the breaks.
        double Shift(Trip trip) => hasClock && trip.Kind.Breaks.Length == 0 ? double.PositiveInfinity : Late(trip.LatestEnd) - trip.Opens;
    }

    private double Late(double time) => time * (1 + ClockSlack.Share(rules));

    private Gauge? Load(bool[] allows, long room, Func<int, long> amountOf)
    {
        var shift = Math.Max(0, (int)long.Log2(room) - BitsOfLimit);
        var amounts = ByClient(client => (int)Math.Min(amountOf(client) >> shift, Ticks.Most));
        return Clients.Where(client => allows[client]).Sum(amountOf) <= room ? null
            : new(Table([]), new int[width], new int[width], amounts, (int)(room >> shift));
    }

    private Gauge? Limited(Trip[] trips, Func<Trip, double> limitOf, (double Length, double Time) rate, Func<Kind, int, double> visit) =>
        trips.Max(limitOf) is var limit && double.IsFinite(limit) && Ticks.ScaleFor(limit, BitsOfLimit) is var scale
            ? Sum(trips, scale, _ => rate, visit, _ => 0) with { Limit = Ticks.Up(limit * scale) }
            : null;

    private Gauge? ClockOf(Trip[] trips, bool[] allows)
    {
        var (origin, latestEnd) = (trips.Min(trip => trip.Opens), Late(trips.Max(trip => trip.LatestEnd)));
        var windows = Clients.Where(client => allows[client]).SelectMany(client => rules.Errands[client].Windows).ToList();
        var closings = windows.Select(window => Late(window.Closes)).Where(closes => closes < latestEnd).ToList();
        var lastOpening = trips.Max(trip => Math.Max(trip.Opens, ClockSlack.LastOpening(rules, trip.Kind)));
        if (latestEnd <= origin || (closings.Count == 0 && (lastOpening <= origin || double.IsInfinity(latestEnd))))
        {
            return null;
        }

        // Where the day has no end, no leg need count for more than the span, and a route that never waits longer than it must ends by
        // a horizon.
        var span = Math.Max(closings.Append(lastOpening).Max() - origin, 1e-9);
        var longest = trips.Max(trip =>
            Math.Min(trip.Kind.Times.Longest / trip.Kind.Speed, span) + Math.Min(Clients.Max(client => Work(trip.Kind, client)), span));
        var horizon = (span + ((rules.Clients + 2) * longest)) * 1.001;
        var hasEnd = latestEnd - origin < horizon;
        var scale = Ticks.ScaleFor(hasEnd ? latestEnd - origin : horizon, BitsOfLimit);
        var limit = Ticks.Up((hasEnd ? latestEnd - origin : horizon) * scale);
        var clock = Sum(
            trips,
            scale,
            _ => (0, 1),
            Work,
            trip => trip.Opens - origin,
            trip => hasEnd ? Math.Max(0, latestEnd - Late(trip.LatestEnd)) : 0,
            hasEnd ? Ticks.Most : Ticks.Down(span * scale));

        var gaps = new (int, int)[]?[width];
        foreach (var client in Clients.Where(client => rules.Errands[client].Windows.Length > 1))
        {
            var own = rules.Errands[client].Windows;
            gaps[client] = [.. own.Zip(own.Skip(1), (one, next) => (Closing(one.Closes), Opening(next.Opens)))];
        }

        // The goods of a trip that has begun are aboard, whenever they were released.
        var heedsRelease = Array.TrueForAll(trips, trip => trip.Kind.Done.Length == 0);
        var paths = trips.Length == 1 ? new Unservable(rules) : null;
        var opens = ByClient(client => Opening(Math.Max(rules.Errands[client].Windows[0].Opens, Released(client))));
        var closes = ByClient(client => Math.Min(Closing(rules.Errands[client].Windows[^1].Closes), limit - clock.Visit[client]));
        return clock with { Limit = limit, Hours = new(opens, closes, gaps, limit < 8 * span * scale ? limit : Ticks.Up(span * scale)) };

        int Opening(double time) => Ticks.Down((time - origin) * scale);

        int Closing(double time) => Ticks.Up((Late(time) - origin) * scale);

        // The horizon allows for no opening after the span.
        double Released(int client) => !heedsRelease || rules.Errands[client].Release == 0 ? 0
            : Math.Min(paths?.Arrival(trips[0].Kind, client) ?? rules.Errands[client].Release, hasEnd ? latestEnd : origin + span);
    }

    // Each part is the least over the trips that may serve the client.
    private Gauge Sum(
        Trip[] trips,
        double scale,
        Func<Kind, (double Length, double Time)> rateOf,
        Func<Kind, int, double> visit,
        Func<Trip, double> before,
        Func<Trip, double>? after = null,
        int most = Ticks.Most)
    {
        var rates =
            Array.ConvertAll(trips, trip => LegRate.Of(trip.Kind, rateOf(trip.Kind).Length * scale, rateOf(trip.Kind).Time * scale));
        var (start, end, visits) = (ByClient(_ => Ticks.Closed), ByClient(_ => Ticks.Closed), ByClient(_ => most));
        foreach (var (trip, rate) in trips.Zip(rates).TakeWhile(_ => !deadline.HasPassed))
        {
            var (first, last) = (before(trip) * scale, (after?.Invoke(trip) ?? 0) * scale);
            foreach (var client in Clients.Where(client => rules.Allows(trip.Kind, client)))
            {
                Array.ForEach(trip.Starts, depot => start[client] = Math.Min(start[client], Open(first + rate[depot, client])));
                Array.ForEach(trip.Ends, depot => end[client] = Math.Min(end[client], Open(last + rate[client, depot])));
                visits[client] = Math.Min(visits[client], Ticks.Down(visit(trip.Kind, client) * scale));
            }
        }

        LegRate[] least = [.. rates.GroupBy(rate => (rate.Lengths, rate.Times))
            .Select(same => same.First() with { PerLength = same.Min(rate => rate.PerLength), PerTime = same.Min(rate => rate.PerTime) })];
        return new(Table(least, most), start, end, visits, Ticks.Most);

        int Open(double ticks) => double.IsFinite(ticks) ? Ticks.Down(ticks, most) : Ticks.Closed;
    }

    private int[] ByClient(Func<int, int> value) => [0, .. Clients.Select(value), .. new int[width - rules.Clients - 1]];

    private LegTable Table(LegRate[] rates, int most = Ticks.Most)
    {
        var table = tables.Find(known => known.Most == most && known.Rates.SequenceEqual(rates)).Table;
        if (table is null)
        {
            tables.Add((rates, most, table = new(rules.Clients, rates, most, deadline)));
        }

        return table;
    }
}
