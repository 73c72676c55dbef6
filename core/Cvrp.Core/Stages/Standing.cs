using Cvrp.Bounds;

namespace Cvrp.Stages;

/// <summary>What a run has in hand: the cost of its best feasible plan and its best lower bound, where they exist.</summary>
internal sealed record Standing(double? Cost, LowerBound? Bound)
{
    /// <summary>
    /// Whether the plan is proved optimal, or within the gap that the user asked for. Within the tolerance a search by iterations could
    /// still change its routes, so it goes on.
    /// </summary>
    public bool IsGoodEnough(SolveOptions options) => Cost is { } cost && Bound is { Method: not BoundMethods.None } bound
        && ((bound.IsMetBy(cost) && !options.IsSteered && (options.Iterations is null || cost <= bound.Value))
            || (cost - bound.Value) / cost <= options.TargetGap);
}
