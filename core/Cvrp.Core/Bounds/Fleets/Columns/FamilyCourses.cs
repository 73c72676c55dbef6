namespace Cvrp.Bounds.Fleets;

/// <summary>A family as it is priced now: the gauges that are heeded, the legs that are left, and where the two directions meet.</summary>
internal sealed class FamilyCourses
{
    private const double MiddleStep = 0.02;

    private readonly List<Gauge> gauges;
    private readonly Track forwardCost;
    private readonly Track backwardCost;
    private double middle = 0.5;

    /// <summary>Starts with the clock, and with the limits that some typical routes come near.</summary>
    public FamilyCourses(Family family, IReadOnlyList<int[]> routes)
    {
        const double Near = 0.75;
        (Family, forwardCost, backwardCost) = (family, new(family.Cost, false), new(family.Cost, true));
        var uses = family.Limits.Select(gauge => (Gauge: gauge, Use: routes.Average(route => Math.Min(2, gauge.Of(route) / (gauge.Limit + 0.5)))))
            .OrderByDescending(limit => limit.Use).ToList();
        gauges = [family.Clock ?? uses[0].Gauge];
        gauges.AddRange(uses.Where(limit => limit.Use > Near).Select(limit => limit.Gauge).Except(gauges).Take(Course.MostSideGauges).ToList());
        (Forward, Backward) = Courses();
    }

    public Family Family { get; }

    public Course Forward { get; private set; }

    public Course Backward { get; private set; }

    public int Middle => (int)(middle * Forward.Span);

    /// <summary>Heeds the limit that a fractional plan's routes exceed the most, if that is by more than a share on average.</summary>
    public void HeedWhatIsAbused(List<FleetColumn> plan, double share)
    {
        var (gauge, excess) = Family.Limits.Except(gauges).Select(gauge => (gauge, Excess: Excess(gauge))).DefaultIfEmpty().MaxBy(limit => limit.Excess);
        if (gauges.Count <= Course.MostSideGauges && excess > share * Math.Max(1, plan.Sum(column => column.Amount)))
        {
            gauges.Add(gauge);
            (Forward, Backward) = Courses();
        }

        double Excess(Gauge limit) => plan.Sum(column => column.Amount * Math.Max(0, limit.Of(column.Route) - limit.Limit) / Math.Max(1.0, limit.Limit));
    }

    /// <summary>Moves the middle toward the direction that had more work.</summary>
    public void Balance(long forward, long backward) =>
        middle = Math.Clamp(middle + (forward > 1.3 * backward ? -MiddleStep : backward > 1.3 * forward ? MiddleStep : 0), 0.1, 0.9);

    /// <summary>Closes the legs between clients that are not marked, by the node that they enter. Gives how many stay open.</summary>
    public int KeepOnly(bool[][] entering)
    {
        var open = 0;
        for (var node = 1; node < entering.Length; node++)
        {
            // Families share their rows.
            (forwardCost.Legs[node], backwardCost.Legs[node]) = ([.. forwardCost.Legs[node]], [.. backwardCost.Legs[node]]);
            for (var other = 1; other < entering.Length; other++)
            {
                forwardCost.Legs[node][other] = entering[other][node] ? forwardCost.Legs[node][other] : Ticks.Closed;
                backwardCost.Legs[node][other] = entering[node][other] ? backwardCost.Legs[node][other] : Ticks.Closed;
                open += entering[node][other] ? 1 : 0;
            }
        }

        return open;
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

    private (Course, Course) Courses() => (new(Family, forwardCost, gauges, false), new(Family, backwardCost, gauges, true));
}
