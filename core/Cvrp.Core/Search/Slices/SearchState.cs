namespace Cvrp.Search;

/// <summary>All that one round of the search hands to the next.</summary>
/// <param name="Chains">Independent annealing runs. There are several only when threads outnumber a plan's parts.</param>
/// <param name="Best">The cheapest plan so far that keeps every rule, if there is one.</param>
/// <param name="Cycle">The cooling that is under way.</param>
/// <param name="Pool">Routes of good plans, for recombination.</param>
internal sealed record SearchState(Chain[] Chains, Solution? Best, Cycle Cycle, int[][] Pool);

/// <summary>Where an annealing run stands. Its routes may break a limit, at these prices.</summary>
internal sealed record Chain(int[][] Routes, Penalties Penalties);

/// <summary>What one slice made of its parts in one round.</summary>
/// <param name="Parts">One entry for each part.</param>
/// <param name="Seen">Feasible routes on the way, for recombination.</param>
internal sealed record SliceResult(PartResult[] Parts, int[][] Seen);

/// <summary>What one annealer made of one part.</summary>
/// <param name="End">Its routes and prices at the end.</param>
/// <param name="Best">The cheapest feasible routes on the way, if there were any.</param>
internal sealed record PartResult(Chain End, int[][]? Best);
