namespace Cvrp.Search;

/// <summary>What the search pays for a unit of load above the capacity, and for a unit of length above the limit.</summary>
internal sealed record Penalties(double Load, double Length);
