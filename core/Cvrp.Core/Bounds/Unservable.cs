using Cvrp.Bounds.Fleets;
using Cvrp.Rules;

namespace Cvrp.Bounds;

/// <summary>
/// Proofs that no route at all can serve a stop. Roads need not obey the triangle inequality, so they rest on shortest paths, and
/// not on the stop's own legs.
/// </summary>
internal sealed class Unservable(RuleSet rules)
{
    // Covers the error of a sum along a path, and of a distance on the globe.
    private const double Shrink = 1 - 1e-7;

    private readonly Instance instance = rules.Instance;
    private readonly RouteJudge judge = new(rules);
    private readonly double?[] longestDays = new double?[rules.Kinds.Length];
    private readonly Dictionary<(Distances, int, bool), double[]> paths = [];

    /// <summary>A sentence that starts with "It" or "No", or null if nothing is proved.</summary>
    public string? Why(int client)
    {
        var errand = rules.Errands[client];
        int[] stops = errand.Partner == 0 ? [client]
            : errand.Cargo == Cargo.ShipmentStart ? [client, errand.Partner]
            : [errand.Partner, client];
        return Array.Exists(rules.Kinds, kind => judge.Judge(kind, stops).Holds) ? null
            : Why(client, stops) ?? (errand.Partner > 0 && Why(errand.Partner, stops) is { } other
                ? $"It belongs with {UserText.Quote(instance[errand.Partner].Id)}: {char.ToLowerInvariant(other[0])}{other[1..]}"
                : null);
    }

    // Each test sorts out some kinds. The one that leaves none gives the reason.
    private string? Why(int client, int[] stops)
    {
        var (stop, errand, kinds, whose) = (instance[client], rules.Errands[client], rules.Kinds, "no vehicle");
        if (kinds.Length == 0)
        {
            return "No vehicle is available.";
        }

        if (Leaves(kind => Array.TrueForAll(stops, node => rules.Allows(kind, node))) is not null)
        {
            return stop.Skills.FirstOrDefault(skill => !instance.Kinds.Any(kind => kind.Skills.Contains(skill))) is { } missing
                ? $"It needs the skill {UserText.Quote(missing)}, which no vehicle has."
                : "No available vehicle both may serve it and has all the skills for it.";
        }

        for (var capacity = 0; capacity < rules.Capacities; capacity++)
        {
            var amount = stops.Max(node => Math.Max(instance[node].DemandOf(capacity), instance[node].PickupOf(capacity)));
            if (Leaves(kind => kind.Members[0].CapacityOf(capacity) >= amount) is { } small)
            {
                return $"It takes {amount}, and {whose} holds more than {small.Max(kind => kind.Members[0].CapacityOf(capacity))}.";
            }
        }

        if (Leaves(kind => double.IsFinite(RoundTrip(kind.Lengths, kind, client) + RoundTrip(kind.Times, kind, client))) is not null)
        {
            return $"It lies behind closed roads: {whose} can get there and on to its end.";
        }

        if (Leaves(kind => Arrival(kind, client) <= Late(errand.Windows[^1].Closes)) is { } late)
        {
            return $"It closes at {Clock.Time(instance, errand.Windows[^1].Closes)}, "
                + $"and {whose} can be there before {Clock.Time(instance, late.Min(kind => Arrival(kind, client)))}.";
        }

        return Leaves(kind => Start(kind, client) + errand.Service
            + (Path(kind.Times, kind.End, client, true) / kind.Speed) <= Late(kind.LatestEnd)) is not null
                ? $"It cannot be served in time: {whose} could then end its route by the end of its shift, and before its depot closes."
            : Leaves(kind => RoundTrip(kind.Lengths, kind, client) is var trip && trip <= kind.MaxDistance
                && trip + instance.Fleet.ServiceTime + (kind.IsTimeDistance ? errand.Service : 0) <= kind.MaxLength / Shrink) is not null
                ? $"It is too far: {whose} can go there and on to its end within its limit on length."
            : Leaves(kind => RoundTrip(kind.Times, kind, client) / kind.Speed is var driving && driving <= kind.MaxDriving
                && (driving + errand.Service + kind.Breaks.Sum(rest => rest.Duration)) * Shrink <= LongestDay(kind)) is not null
                ? $"It takes too long: {whose} can go there, serve it and end its route within its limit on time."
            : null;

        // The kinds before the test if none passes it, and otherwise null.
        Kind[]? Leaves(Predicate<Kind> test)
        {
            if (Array.FindAll(kinds, test) is not { Length: > 0 } passed)
            {
                return kinds;
            }

            (whose, kinds) = (passed.Length < kinds.Length ? "no vehicle that could take it" : whose, passed);
            return null;
        }
    }

    private double Late(double time) => time * (1 + ClockSlack.Share(rules));

    private double LongestDay(Kind kind) => longestDays[kind.Index] ??= ClockSlack.LongestDay(rules, kind);

    private double RoundTrip(Distances legs, Kind kind, int client) =>
        Path(legs, kind.Start, client, false) + Path(legs, kind.End, client, true);

    /// <summary>No vehicle of a kind gets there earlier. The goods are loaded at the start, or at a reload.</summary>
    public double Arrival(Kind kind, int client) => Math.Max(
        kind.Leaving.Opens + (Path(kind.Times, kind.Start, client, false) / kind.Speed),
        kind.Done.Length > 0 ? 0
        : rules.Errands[client].Release
            + kind.Reloads.Append(kind.Start).Min(depot => Path(kind.Times, depot, client, false) / kind.Speed));

    private double Start(Kind kind, int client) =>
        Arrival(kind, client) is var arrival
            ? Math.Max(arrival, Array.Find(rules.Errands[client].Windows, window => arrival <= Late(window.Closes)).Opens)
            : 0;

    private double Path(Distances legs, int depot, int client, bool isToDepot)
    {
        if (depot == Instance.Nowhere || legs is { Metric: not null, Rounding: Rounding.None or Rounding.Up or Rounding.Above })
        {
            return depot == Instance.Nowhere ? 0 : legs[depot, client] * Shrink;
        }

        isToDepot &= !legs.IsSymmetric;
        if (!paths.TryGetValue((legs, depot, isToDepot), out var reach))
        {
            paths[(legs, depot, isToDepot)] = reach = ShortestPaths(legs, depot, isToDepot);
        }

        return reach[client] * (legs.IsInteger ? 1 - 1e-15 : 1 - 1e-10);
    }

    private static double[] ShortestPaths(Distances legs, int depot, bool isToDepot)
    {
        double[] reach = [.. Enumerable.Range(0, legs.Count).Select(node => node == depot ? 0 : double.PositiveInfinity)];
        int[] open = [.. Enumerable.Range(0, legs.Count).Where(node => node != depot)];
        for (var (settled, count) = (depot, open.Length); count > 0;)
        {
            var nearest = 0;
            for (var at = 0; at < count; at++)
            {
                reach[open[at]] =
                    Math.Min(reach[open[at]], reach[settled] + (isToDepot ? legs[open[at], settled] : legs[settled, open[at]]));
                nearest = reach[open[at]] < reach[open[nearest]] ? at : nearest;
            }

            (settled, open[nearest]) = (open[nearest], open[--count]);
        }

        return reach;
    }
}
