namespace Cvrp.Formats;

/// <summary>Solvers round their legs differently, which is the usual reason why a stated cost is not ours.</summary>
internal static class OtherRounding
{
    private static readonly (string How, Func<double, double> Round)[] Roundings =
    [
        ("with --rounding none", leg => leg),
        ("with --rounding nearest", leg => Math.Floor(leg + 0.5)),
        ("if each leg is rounded up", Math.Ceiling),
        ("if each leg is rounded down", Math.Floor),
        ("if each leg is cut to one decimal", leg => Math.Floor(leg * 10) / 10),
    ];

    /// <summary>Words such as "with --rounding none" for the rounding under which the stated cost is right, or null.</summary>
    public static string? ThatAgrees(StatedPlan plan, Instance unrounded)
    {
        List<double> legs = [];
        foreach (var nodes in unrounded.NodesOf(plan.Routes).Where(route => route.Length > 0))
        {
            int[] path = [0, .. nodes.Where(node => node > 0), 0];
            legs.AddRange(path.Zip(path.Skip(1), (from, to) => unrounded.Distances[from, to]).Where(double.IsFinite));
        }

        // Several may agree with a cost that has few decimals, and then the nearest is the likeliest.
        var besideLegs = PlanChecker.Check(unrounded, plan.Routes).Cost - legs.Sum();
        return Roundings.Select(rounding => (rounding.How, Cost: besideLegs + legs.Sum(rounding.Round)))
            .Where(other => plan.AgreesWith(other.Cost))
            .OrderBy(other => Math.Abs(other.Cost - (double)(plan.Cost ?? 0)))
            .FirstOrDefault().How;
    }
}
