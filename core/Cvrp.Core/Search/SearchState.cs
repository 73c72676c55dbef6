namespace Cvrp.Search;

/// <summary>All that one round of the search hands to the next.</summary>
/// <param name="Current">Where the annealing stands. It serves every client, but may break a limit.</param>
/// <param name="Best">The cheapest plan so far that keeps every rule, if there is one.</param>
/// <param name="Penalties">The prices of broken limits, which the annealers adjust.</param>
/// <param name="Warmth">Where in the cooling the search began: 0 from the paper's plan, more from a good earlier plan.</param>
/// <param name="Pool">Routes seen lately, for recombination.</param>
internal sealed record SearchState(Solution Current, Solution? Best, Penalties Penalties, double Warmth, int[][] Pool);

/// <summary>What one slice made of its parts in one round.</summary>
internal sealed record SliceResult(PartResult[] Parts);

/// <summary>What one annealer made of one part.</summary>
/// <param name="Part">The part's index in its round.</param>
/// <param name="Current">The routes at the end.</param>
/// <param name="Best">The cheapest feasible routes on the way, if there were any.</param>
/// <param name="Penalties">The prices at the end.</param>
/// <param name="Seen">Feasible routes on the way, for recombination.</param>
internal sealed record PartResult(int Part, Solution Current, Solution? Best, Penalties Penalties, int[][] Seen);
