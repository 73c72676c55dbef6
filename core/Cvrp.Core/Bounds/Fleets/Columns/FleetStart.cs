using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>Guesses from which the column generation starts. None of them enters a proof.</summary>
internal static class FleetStart
{
    private const int BitsOfTrip = 20;
    private const int NearLegs = 4;
    private const double ShareOfPlan = 0.8;

    /// <summary>A power of two that gives a long round trip a million ticks or two.</summary>
    public static double TicksPerCost(RuleSet rules, Solution? plan)
    {
        var kinds = rules.Kinds.Where((_, index) => index % (1 + (rules.Kinds.Length / 20)) == 0).ToList();
        var trips = Enumerable.Range(1, rules.Clients).Select(client => kinds.Min(kind => TripCost(kind, client)))
            .Where(cost => double.IsFinite(cost) && cost > 0).Order().ToList();
        var usual = trips.Count == 0 ? 0 : Math.Min(trips[trips.Count * 9 / 10], 16 * trips[trips.Count / 2]);

        // The plan shows if dear vehicles or high prizes cannot be avoided.
        var shown = plan is null ? 0 : plan.Cost / Math.Max(1, plan.Routes.Length) / 8;
        return Ticks.ScaleFor(Math.Max(usual, shown), BitsOfTrip);
    }

    /// <summary>The plan's trips with their families or, without any, a trip to each client.</summary>
    public static List<(int Family, int[] Clients)> Trips(RuleSet rules, Family[] families, Solution? plan)
    {
        List<(int, int[])> trips = [];
        foreach (var (kind, nodes) in plan?.Duties() ?? [])
        {
            var isFirst = true;
            foreach (var range in nodes.Select(node => rules.IsDepot(node) ? 0 : node).ToArray().AsSpan().Split(0))
            {
                if (nodes[range] is [_, ..] clients)
                {
                    // A re-plan of a plain instance has a kind for each earlier vehicle, and is bounded with one for all.
                    bool Holds(Family family) => family.IsFirst == isFirst
                        && Array.Exists(family.Trips, trip => rules.Kinds.Length == 1 || trip.Kind.Index == kind);
                    trips.Add((Array.FindIndex(families, Holds), clients));
                    isFirst = false;
                }
            }
        }

        return trips.Count > 0 ? trips
            : [.. Enumerable.Range(1, rules.Clients)
                .Select(client => (Math.Max(0, Array.FindIndex(families, family => family.Allows[client])), new[] { client }))];
    }

    /// <summary>Each client's share of its trip, and the scale of the steps of its dual. Near clients become neighbours.</summary>
    public static (double[] Duals, double[] Scales) Duals(
        FamilyCourses[] families, List<(int Family, int[] Clients)> trips, FleetRows rows, Neighbourhoods neighbourhoods, bool isPlan)
    {
        var (duals, scales, radial) = (new double[rows.Clients + 1], new double[rows.Clients + 1], new double[rows.Clients + 1]);
        foreach (var (family, route) in trips)
        {
            var (cost, course) = (families[family].Family.Cost, families[family].Forward);
            var load = course.SideGauges > 0 ? course.First : course.Time;
            var (ends, total) = (Usable(cost.Start[route[0]]) + Usable(cost.End[route[^1]]), route.Sum(client => load.Visit[client] + 1.0));
            foreach (var (at, client) in route.Index())
            {
                var legs = (at > 0 ? Usable(cost.Legs[route[at - 1], client]) : 0)
                    + (at + 1 < route.Length ? Usable(cost.Legs[client, route[at + 1]]) : 0);
                radial[client] = ends * (isPlan ? (0.7 * (load.Visit[client] + 1) / total) + (0.3 / route.Length) : 0.05);
                duals[client] = ShareOfPlan * (radial[client] + cost.Visit[client] + (legs / 2));
            }
        }

        var usual = duals.Sum() / Math.Max(1, duals.Count(dual => dual > 0));
        for (var client = 1; client <= rows.Clients; client++)
        {
            var course = (Array.Find(families, family => family.Family.Allows[client]) ?? families[0]).Forward;
            var legs = course.Cost.Legs[client];
            var near = Enumerable.Range(1, rows.Clients).Where(other => legs[other] < Ticks.Most).OrderBy(other => legs[other])
                .Take(NearLegs).ToList();
            near.FindAll(other => CanReturn(course, other, client)).ForEach(other => neighbourhoods.Add(client, other));
            scales[client] = near.Select(other => Math.Min(legs[other], 1.0 * (2 << BitsOfTrip))).DefaultIfEmpty().Average()
                + (0.2 * radial[client]) + 1;
            duals[client] = Math.Min(duals[client] > 0 ? duals[client] : usual, rows.Prizes[client]);
        }

        var average = scales.Average() + (0.02 * usual);
        return (duals, Array.ConvertAll(scales, scale => scale + (0.3 * average)));

        static double Usable(int ticks) => ticks < Ticks.Closed ? Math.Min(ticks, FleetRows.MostDual) : 0;
    }

    private static bool CanReturn(Course course, int node, int via)
    {
        var start = Math.Max(course.Opens[via], (long)course.Opens[node] + course.Time.Visit[node] + course.Time.Legs[node][via]);
        return start <= course.Closes[via] && start + course.Time.Visit[via] + course.Time.Legs[via][node] <= course.Closes[node];
    }

    private static double TripCost(Kind kind, int client) =>
        LegRate.Of(kind, kind.DistanceCost, kind.DrivingCost + kind.TimeCost) is var rate
            ? kind.FixedCost + rate[kind.Start, client] + rate[client, kind.End]
            : 0;
}
