using Cvrp.Bounds;
using Cvrp.Bounds.Fleets;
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
        var (ruled, earlier) = Replan.Of(instance, options);
        var problem = new Problem(ruled, options.MoveCost, options.Balance) { Given = instance, Earlier = earlier };
        return Infeasibility.Prove(problem) is { } reason ? throw Infeasibility.Verdict(problem, reason) : problem;
    }

    /// <summary>Whether the paper's algorithms give a useful first plan. They know one depot and one capacity, and no times.</summary>
    public static bool SuitsPaper(Problem problem) =>
        problem.Rules is not { } rules || (problem.Instance is { Depots.Count: 1, HasTimes: false }
            && rules is { Kinds.Length: > 0, Capacities: 1, MoveCost: 0 }
            && Array.TrueForAll(rules.Errands, errand => errand.Cargo <= Rules.Cargo.Delivery && !errand.IsOptional));

    /// <summary>Where the search starts. A tiny instance is solved outright, and then the bound proves it.</summary>
    /// <exception cref="NoPlanException">The instance is tiny and has no plan.</exception>
    public static SearchStart StartOfSearch(Problem problem, SearchStage search, Solution paper, SolveOptions options)
    {
        var state = search.Start(paper, problem.Earlier);
        if (problem.Clients > ExactOptimum.MostClients || !problem.HasExactDemands || (!options.Improve && state.Best is not null))
        {
            return new(state, null);
        }

        if (problem.Rules is { } rules)
        {
            return TinyOptimum.Of(rules) is { Score.Faults: 0 } tiny
                ? StartAtOptimum(problem, search, state, tiny, options)
                : new(state, null);
        }

        var optimum = ExactOptimum.Solve(problem)
            ?? throw Infeasibility.Verdict(
                problem, "every way to divide the stops among the vehicles breaks a limit or takes a closed road.");
        var best = state.Best is { } earlier && !problem.IsCheaper(optimum, earlier) ? earlier : optimum;
        return new(state with { Best = best }, new(best.Cost, BoundMethods.Exact));
    }

    // A steered search goes on from here, to plans that serve as much and may cost more.
    private static SearchStart StartAtOptimum(
        Problem problem, SearchStage search, SearchState state, TinyOptimum tiny, SolveOptions options)
    {
        var best = search.Better(state.Best, problem.Evaluate(tiny.Routes))!;
        return new(state with { Best = best }, new(options.IsSteered ? tiny.Score.Cost : best.Cost, BoundMethods.Exact));
    }
}

/// <summary>The search's first state, and a bound if that state is already optimal.</summary>
internal sealed record SearchStart(SearchState State, LowerBound? Bound);
