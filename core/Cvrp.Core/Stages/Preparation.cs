using Cvrp.Bounds;
using Cvrp.Search;

namespace Cvrp.Stages;

/// <summary>The steps before the paper's algorithms, and between them and the search.</summary>
internal static class Preparation
{
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="NoPlanException">It is plain that no plan exists.</exception>
    public static Problem ProblemOf(Instance instance, SolveOptions options)
    {
        options.Validate();
        var problem = new Problem(instance);
        return Infeasibility.Prove(problem) is { } reason ? throw Infeasibility.Verdict(problem, reason) : problem;
    }

    /// <summary>Where the search starts. A tiny instance is solved outright, and then the bound proves it.</summary>
    /// <exception cref="NoPlanException">The instance is tiny and has no plan.</exception>
    public static SearchStart StartOfSearch(Problem problem, SearchStage search, Solution paper, SolveOptions options)
    {
        var state = search.Start(paper, options.StartFrom);
        if (problem.Clients > ExactOptimum.MostClients || !problem.HasExactDemands || (!options.Improve && state.Best is not null))
        {
            return new(state, null);
        }

        var optimum = ExactOptimum.Solve(problem)
            ?? throw Infeasibility.Verdict(problem, "every way to divide the stops among the vehicles breaks a limit or takes a closed road.");
        var best = state.Best is { } earlier && !problem.IsCheaper(optimum, earlier) ? earlier : optimum;
        return new(state with { Best = best }, new(best.Cost, BoundMethods.Exact));
    }
}

/// <summary>The search's first state, and a bound if that state is already optimal.</summary>
internal sealed record SearchStart(SearchState State, LowerBound? Bound);
