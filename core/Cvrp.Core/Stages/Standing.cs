using Cvrp.Bounds;

namespace Cvrp.Stages;

/// <summary>What a run has in hand: the cost of its best feasible plan and its best lower bound, where they exist.</summary>
internal sealed record Standing(double? Cost, LowerBound? Bound)
{
    /// <summary>Whether the plan is proved optimal, or within the gap that the user asked for.</summary>
    public bool IsGoodEnough(SolveOptions options) =>
        Cost is { } cost && Bound is { } bound && ((bound.IsMetBy(cost) && !options.IsSteered) || (cost - bound.Value) / cost <= options.TargetGap);
}
