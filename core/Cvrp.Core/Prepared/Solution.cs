namespace Cvrp;

/// <summary>The solver's form of a plan: non-empty routes of nodes without the depot, and their <see cref="Problem.Cost"/>.</summary>
internal sealed record Solution(int[][] Routes, double Cost);
