using System.Runtime.CompilerServices;
using Cvrp.Bounds.Routes;

namespace Cvrp.Bounds.Fleets;

/// <summary>A family as it is priced now: the gauges that are heeded, the legs that are left, and where the two directions meet.</summary>
internal sealed class FamilyCourses
{
    private const double Near = 0.75;
    private const double MiddleStep = 0.02;

    private readonly Track forwardCost;
    private readonly Track backwardCost;
    private List<Gauge> gauges;
    private double middle = 0.5;

    /// <summary>
    /// Starts with the clock, and with a limit that some typical routes come near. Loads go first, since the clock already keeps
    /// routes near their limits of time and length.
    /// </summary>
    public FamilyCourses(Family family, IReadOnlyList<int[]> routes, Deadline deadline)
    {
        (Family, forwardCost, backwardCost) = (family, new(family.Cost, false), new(family.Cost, true));
        var uses = family.Limits
            .Select(gauge => (Gauge: gauge, Use: routes.Average(route => Math.Min(2, gauge.Of(route) / (gauge.Limit + 0.5)))))
            .OrderByDescending(limit => (family.Clock is not null && limit.Gauge.Legs.IsEmpty && limit.Use > Near, limit.Use)).ToList();
        gauges = [family.Clock ?? (family.Stalls(uses[0].Gauge) ? family.Limits[^1] : uses[0].Gauge)];
        gauges.AddRange(uses.Where(limit => limit.Use > Near || (family.Clock is null && limit == uses[0])).Select(limit => limit.Gauge)
            .Except(gauges).Take(1).ToList());
        (Forward, Backward) = Courses();
        Shortlists = new(Forward, deadline);
        routes.Where(route => Array.TrueForAll(route, client => family.Allows[client])).ToList().ForEach(Shortlists.Learn);
    }

    public Family Family { get; }

    public Shortlists Shortlists { get; }

    public Course Forward { get; private set; }

    public Course Backward { get; private set; }

    /// <summary>The main one first.</summary>
    public IReadOnlyList<Gauge> Gauges => gauges;

    public int Middle => (int)(middle * Forward.Span);

    /// <summary>Heeds the limit that a fractional plan's routes exceed the most, if that is by more than a share on average.</summary>
    public bool HeedWhatIsAbused(List<Column> plan, double share)
    {
        var (gauge, excess) = Family.Limits.Except(gauges).Select(gauge => (gauge, Excess: Excess(gauge))).DefaultIfEmpty()
            .MaxBy(limit => limit.Excess);
        var isAbused = gauges.Count <= Course.MostSideGauges && excess > share * Math.Max(1, plan.Sum(column => column.Amount));
        if (isAbused)
        {
            HeedOnly([.. gauges, gauge]);
        }

        return isAbused;

        double Excess(Gauge limit) =>
            plan.Sum(column => column.Amount * Math.Max(0, limit.Of(column.Route) - limit.Limit) / Math.Max(1.0, limit.Limit));
    }

    /// <summary>Heeds just these. A clock that is dropped still closes the legs that are always late.</summary>
    public void HeedOnly(IEnumerable<Gauge> some)
    {
        var (course, hadClock) = (Forward, gauges[0].Hours is not null);
        (gauges, middle) = ([.. some], 0.5);
        if (hadClock && gauges[0].Hours is null)
        {
            KeepOnly((from, to) => (long)course.Opens[from] + course.Time.Visit[from] + course.Time.Legs[from][to] <= course.Closes[to]);
        }

        (Forward, Backward) = Courses();
    }

    /// <summary>Moves the middle toward the direction that had more work.</summary>
    public void Balance(long forward, long backward) =>
        middle = Math.Clamp(middle + (forward > 1.3 * backward ? -MiddleStep : backward > 1.3 * forward ? MiddleStep : 0), 0.1, 0.9);

    /// <summary>Closes the other legs between clients.</summary>
    [MethodImpl(Hot)]
    public void KeepOnly(Func<int, int, bool> isKept)
    {
        for (var node = 1; node < forwardCost.Legs.Length; node++)
        {
            // Families share their rows.
            var (leaving, entering) =
                (forwardCost.Legs[node] = [.. forwardCost.Legs[node]], backwardCost.Legs[node] = [.. backwardCost.Legs[node]]);
            for (var other = 1; other < forwardCost.Legs.Length; other++)
            {
                leaving[other] = isKept(node, other) ? leaving[other] : Ticks.Closed;
                entering[other] = isKept(other, node) ? entering[other] : Ticks.Closed;
            }
        }
    }

    /// <summary>Whether a route keeps to the open legs and the heeded limits. Windows are not looked at.</summary>
    public bool Allows(int[] route)
    {
        for (var at = 0; at < route.Length; at++)
        {
            if (!Family.Allows[route[at]] || forwardCost.Legs[at == 0 ? 0 : route[at - 1]][route[at]] == Ticks.Closed)
            {
                return false;
            }
        }

        return forwardCost.Home[route[^1]] != Ticks.Closed && gauges.TrueForAll(gauge => gauge.Of(route) <= gauge.Limit);
    }

    private (Course, Course) Courses()
    {
        var main = gauges[0];
        var hours = (main.Hours ?? Hours.Always(main)).Reachable(new(main, false)).Reversed(main).Reachable(new(main, true));
        return (new(Family, forwardCost, gauges, hours.Reversed(main), false), new(Family, backwardCost, gauges, hours, true));
    }
}
