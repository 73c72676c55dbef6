namespace Cvrp;

/// <summary>A place to deliver to, or the depot.</summary>
/// <param name="Id">The name by which plans refer to the stop.</param>
/// <param name="Demand">How much of a vehicle's capacity it takes. A stop with zero demand is still visited.</param>
/// <param name="Location">Where it is. Optional when the costs come from a matrix.</param>
public sealed record Stop(string Id, decimal Demand = 0, Location? Location = null)
{
    /// <summary>The planner's own cells, one for each of <see cref="Instance.ExtraColumns"/>.</summary>
    internal IReadOnlyList<string> Extras { get; init; } = [];
}
