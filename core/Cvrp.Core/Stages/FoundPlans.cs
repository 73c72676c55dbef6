using Cvrp.Search;

namespace Cvrp.Stages;

/// <summary>How both drivers hand the search a plan that the lower bound has found.</summary>
internal static class FoundPlans
{
    /// <summary>When such a plan turns up depends on the machine, so a search by iterations takes none.</summary>
    public static bool AreWelcome(SolveOptions options) => options is { Improve: true, Iterations: null };

    /// <summary>The state after a round, or before the first, with the plan if it is the better one. A cooling under way goes on.</summary>
    public static SearchState With(this SearchState state, Solution? found, SearchStage search, Round? round)
    {
        if (search.Better(state.Best, found) is not { } best || ReferenceEquals(best, state.Best))
        {
            return state;
        }

        var isCooled = state.CoolingTo > 0 && round?.To >= state.CoolingTo;
        return state with { Best = best, Chains = isCooled ? [state.Chains[0] with { Routes = best.Duties() }] : state.Chains };
    }
}
