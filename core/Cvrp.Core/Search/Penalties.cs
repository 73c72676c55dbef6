namespace Cvrp.Search;

/// <summary>What the search pays for a unit too much: of load, in <see cref="SearchSpace.LoadPrice"/>s, and of length.</summary>
internal sealed record Penalties(double Load, double Length);
