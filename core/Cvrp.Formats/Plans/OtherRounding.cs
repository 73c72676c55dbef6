namespace Cvrp.Formats;

/// <summary>Solvers round and scale their legs differently, which is the usual reason why a stated cost is not ours.</summary>
internal static class OtherRounding
{
    private static readonly (string How, Func<double, double> Round)[] Roundings =
    [
        ("with --rounding none", leg => leg),
        ("with --rounding nearest", leg => Math.Floor(leg + 0.5)),
        ("if each leg is rounded up", Math.Ceiling),
        ("if each leg is rounded down", Math.Floor),
        ("with --rounding tenths", leg => Math.Floor(leg * 10) / 10),
    ];

    /// <summary>Words such as "with --rounding none" for the rounding under which the stated cost is right, or null.</summary>
    public static string? ThatAgrees(StatedPlan plan, Instance unrounded)
    {
        var costWith = CostBy(plan, unrounded);

        // Several may agree with a cost that has few decimals, and then the nearest is the likeliest.
        return Roundings.Select(rounding => (rounding.How, Cost: costWith(rounding.Round)))
            .Where(other => plan.AgreesWith(other.Cost))
            .OrderBy(other => Math.Abs(other.Cost - (double)(plan.Cost ?? 0)))
            .FirstOrDefault().How;
    }

    /// <summary>
    /// The power of ten by which the stated cost is ours, or null. Solvers that count in integers scale each leg and then round it,
    /// and many published solutions under rules give that sum.
    /// </summary>
    public static double? ScaleThatAgrees(StatedPlan plan, Instance instance)
    {
        var costWith = CostBy(plan, instance);
        return Array.Find<double?>([10, 100, 1000, 0.01], scale => plan.AgreesWith(scale!.Value * costWith(leg => leg))
            || (scale > 1 && plan.AgreesWith(scale.Value * costWith(leg => Math.Round(leg * scale.Value) / scale.Value))));
    }

    /// <summary>The plan's cost, given a way to round its legs.</summary>
    private static Func<Func<double, double>, double> CostBy(StatedPlan plan, Instance instance)
    {
        var (check, names) = (PlanChecker.Check(instance, plan.Routes), new VehicleNames(instance));
        List<(double Length, double Rate)> legs = [];
        foreach (var (route, nodes) in check.Routes.Zip(instance.NodesOf(check.Routes.Select(route => route.Stops))))
        {
            var kind = names.KindOf(route.Vehicle ?? "") ?? instance.Kinds[0];
            var stops = nodes.Where(node => !instance.IsDepot(node) || kind.ReloadDepots.Count > 0);
            int[] path = [.. stops.Prepend(instance.StartOf(kind)).Append(instance.EndOf(kind)).Where(node => node >= 0)];
            legs.AddRange(path.Zip(path.Skip(1), (from, to) => instance.LengthsOf(kind)[from, to])
                .Where(double.IsFinite).Select(length => (length, kind.DistanceCost)));
        }

        return round => check.Cost + legs.Sum(leg => leg.Rate * (round(leg.Length) - leg.Length));
    }
}
