using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// A limit on the working day counts waiting too, which no sum along a route sees. So routes are told apart by when they leave: one
/// that leaves between two times ends no later than a working day after the second.
/// </summary>
internal static class Departures
{
    private const int MostParts = 10;

    // As shares of the working day: the least that a part spans, and how long after the last opening routes still tend to end.
    private const double ShortestPart = 0.04;
    private const double LateShare = 0.1;

    /// <summary>At most so many copies of the trips, of which each route fits one.</summary>
    public static IEnumerable<Trip[]> Split(RuleSet rules, Trip[] trips, int most)
    {
        if (most < 2
            || !Array.TrueForAll(trips, trip => trip.Kind is { Reloads: [], Done: [], MaxDuration: > 0 and < double.PositiveInfinity }))
        {
            return [trips];
        }

        // Any times would be true. These span the departures from which waiting can make a day too long.
        var (kind, clients) = (trips[0].Kind, Enumerable.Range(1, rules.Clients));
        var first = Math.Max(kind.Leaving.Opens, clients.Min(client => rules.Errands[client].Windows[0].Closes - Open(kind.Start, client)));
        var end = clients.Max(client => rules.Errands[client].Windows[^1].Opens + rules.Errands[client].Service + Open(client, kind.End));
        var range = Math.Min(kind.LatestEnd, end + (LateShare * kind.MaxDuration)) - kind.MaxDuration - first;
        var parts = Math.Max(1, (int)Math.Clamp(range / (ShortestPart * kind.MaxDuration), 1, Math.Min(most, MostParts)));
        var days = Array.ConvertAll(trips, trip => ClockSlack.LongestDay(rules, trip.Kind));
        return Enumerable.Range(0, parts).Select(part => trips.Zip(days, (trip, day) => trip with
        {
            Opens = part == 0 ? trip.Opens : Math.Max(trip.Opens, Border(part)),
            LatestEnd = part == parts - 1 ? trip.LatestEnd : Math.Min(trip.LatestEnd, Border(part + 1) + day),
        }).ToArray());

        double Border(int part) => first + (range * part / parts);

        double Open(int from, int to) => kind.Travel(from, to) is var travel && travel < kind.MaxDuration ? travel : 0;
    }
}
