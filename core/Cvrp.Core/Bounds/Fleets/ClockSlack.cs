using Cvrp.Rules;

namespace Cvrp.Bounds.Fleets;

/// <summary>More than the checker's leeway and the rounding of its clock can add up to on one route.</summary>
internal static class ClockSlack
{
    /// <summary>As a share of a clock's reading.</summary>
    public static double Share(RuleSet rules) => (4 * Leeway.OfClock) + ((rules.Clients + Limits.Breaks) * 2e-15);

    /// <summary>A vehicle that leaves later than this waits nowhere, so no day need start later.</summary>
    public static double LastOpening(RuleSet rules, Kind kind) =>
        rules.Errands.Select(errand => Math.Max(errand.Windows[^1].Opens, errand.Release))
        .Concat(kind.Breaks.SelectMany(rest => rest.Windows).Select(window => window.Opens)).Concat(kind.NotBefore)
        .Append(kind.Leaving.Opens).Max();

    /// <summary>No working day that the checker accepts is longer.</summary>
    public static double LongestDay(RuleSet rules, Kind kind) =>
        double.IsFinite(kind.MaxDuration)
            ? kind.MaxDuration + (Share(rules) * (LastOpening(rules, kind) + kind.MaxDuration))
            : kind.MaxDuration;
}
