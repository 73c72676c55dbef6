using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Stops of which no vehicle can serve two, because it would be late at the second whichever comes first.</summary>
internal static class Clashes
{
    private const int MostStops = 300;
    private const int MostLegs = 2_000_000;
    private const int Starts = 20;

    // Covers the error of a sum along a path, and of a distance on the globe.
    private const double Shrink = 1 - 1e-7;

    /// <summary>More such stops than there are vehicles, or null if a quick search among the narrowest windows finds none.</summary>
    public static int[]? Among(RuleSet rules, Kind[] kinds, int[] clients, int vehicles)
    {
        int[] stops = [.. clients.Where(client => double.IsFinite(rules.Errands[client].Windows[^1].Closes))
            .OrderBy(client => Play(rules.Errands[client])).Take(MostStops)];
        var tables = kinds.GroupBy(kind => kind.Times, kind => kind.Speed).ToList();
        if (stops.Length <= vehicles || (long)tables.Count * stops.Length * rules.Instance.NodeCount > MostLegs
            || tables.Count * stops.Length * stops.Length > MostLegs)
        {
            return null;
        }

        var (canPrecede, late) = (new bool[stops.Length, stops.Length], 1 + ClockSlack.Share(rules));
        foreach (var table in tables)
        {
            var (least, speed) = (LeastTravel(table.Key, stops), table.Max());
            foreach (var (one, first) in stops.Select(stop => rules.Errands[stop]).Index())
            {
                for (var other = 0; other < stops.Length; other++)
                {
                    var arrival = first.Windows[0].Opens + first.Service + (least(one, other) * Shrink / speed);
                    canPrecede[one, other] |= arrival <= rules.Errands[stops[other]].Windows[^1].Closes * late;
                }
            }
        }

        var all = Enumerable.Range(0, stops.Length);
        int[] order = [.. all.OrderByDescending(one => all.Count(other => Clash(one, other)))];
        foreach (var start in order.Take(Starts))
        {
            List<int> clique = [start];
            foreach (var next in order.Where(next => clique.TrueForAll(member => Clash(member, next))))
            {
                clique.Add(next);
            }

            if (clique.Count > vehicles)
            {
                return [.. clique.Select(member => stops[member])];
            }
        }

        return null;

        bool Clash(int one, int other) => one != other && !canPrecede[one, other] && !canPrecede[other, one];
    }

    private static double Play(Errand errand) => errand.Windows[^1].Closes - errand.Windows[0].Opens - errand.Service;

    // Where a detour may be quicker, it still leaves the one stop and enters the other.
    private static Func<int, int, double> LeastTravel(Distances times, int[] stops)
    {
        if (times is { Metric: not null, Rounding: Rounding.None or Rounding.Up or Rounding.Above })
        {
            return (one, other) => times.Unrounded(stops[one], stops[other]);
        }

        var (leaving, entering) =
            (Array.ConvertAll(stops, _ => double.PositiveInfinity), Array.ConvertAll(stops, _ => double.PositiveInfinity));
        foreach (var (at, stop) in stops.Index())
        {
            for (var node = 0; node < times.Count; node++)
            {
                (leaving[at], entering[at]) = node == stop
                    ? (leaving[at], entering[at])
                    : (Math.Min(leaving[at], times[stop, node]), Math.Min(entering[at], times[node, stop]));
            }
        }

        return (one, other) => Math.Min(times[stops[one], stops[other]], leaving[one] + entering[other]);
    }
}
