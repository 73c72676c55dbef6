using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// The search as three pure steps: start, run a slice of a <see cref="Round"/>, merge the round's slices. It keeps no
/// state between calls, so one object serves all threads of a worker.
/// </summary>
internal sealed class SearchStage(Problem problem, long seed)
{
    // For the last share of the search, the chain goes back to the best plan.
    private const double Homecoming = 0.92;

    private readonly Lazy<SearchSpace> space = new(() => new(problem));

    /// <summary>Starts from the paper's plan, or from an earlier plan's routes of ids if they come out better.</summary>
    public SearchState Start(Solution paper, IReadOnlyList<IReadOnlyList<string>>? earlier)
    {
        var fresh = problem.Rules is null ? (problem.IsFeasible(paper) ? paper : Repair.Of(problem, paper.Routes))
            : FirstPlan.Of(space.Value, paper.Routes.Select(route => ((int?)null, route)));
        var warm = earlier is null ? null
            : problem.Rules is null ? Repair.Of(problem, problem.Instance.NodesOf(earlier))
            : FirstPlan.Of(space.Value, earlier);
        var best = Better(Better(null, fresh), warm);
        var isWarm = warm is not null && (best is null || best == warm);
        var state = new SearchState([new((isWarm ? warm! : fresh).Duties(), Penalties.Initial)], best) { IsWarm = isWarm };
        return best is null && problem.Rules is { Kinds.Length: > 0 } ? Completed(state) : state;
    }

    /// <summary>Anneals this slice's parts. By iterations and with no deadline, the result depends on the arguments alone.</summary>
    public SliceResult RunSlice(SearchState state, Round round, int slice, Deadline deadline) =>
        Width.Run(new Slice(space.Value, seed, Planned(state, round), round, slice, deadline));

    /// <summary>Joins the results of all slices of a round, given in the order of their indices.</summary>
    public SearchState Merge(SearchState state, Round round, IReadOnlyList<SliceResult> slices, Deadline deadline)
    {
        state = Planned(state, round);
        return round.From < state.CoolingTo ? MergeCooling(state, round, slices, deadline) : MergePatches(state, round, slices);
    }

    /// <summary>Under rules, the chain's routes without the stops that overload them.</summary>
    public Duty[] Mended(SearchState state) =>
        FirstPlan.Of(space.Value, state.Chains[0].Routes.Select(route => ((int?)route.Kind, route.Nodes))).Duties();

    /// <summary>Only a better plan replaces the best, so the routes do not change once they are optimal.</summary>
    public Solution? Better(Solution? best, Solution? other) =>
        other is not null && problem.ScoreOf(other) is { Faults: 0 } score && (best is null || score.Beats(problem.ScoreOf(best)))
            ? other : best;

    /// <summary>Fixes where the cooling of the whole plan ends, if that is still open. Without a plan to patch, one more begins.</summary>
    public SearchState Planned(SearchState state, Round round)
    {
        if (state.CoolingTo > 0 && (round.From < state.CoolingTo || state.Best is not null))
        {
            return state;
        }

        var hasFewRounds = round.Slices > 1 && Tuning.FirstShare / (round.To - round.From) < Tuning.FewestDividedRounds;
        state = state with { CoolingFrom = round.From, CoolingTo = 1, HasFewRounds = hasFewRounds && round.Iterations is null };
        var teams = state.LayoutOf(round, problem.Clients).Teams;
        var perClient = round.Effort(space.Value.MovesPerSecond) / teams / problem.Clients;
        var fewest = round.Slices > teams ? Tuning.FewestDividedMoves : Tuning.FewestFirstMoves;
        var share = Math.Clamp(Tuning.FirstShare, fewest / perClient, Tuning.MostFirstMoves / perClient);
        return state with { CoolingTo = round.From + share > 0.85 ? 1 : round.From + share };
    }

    // Inserting one by one often leaves a few stops out. These moves heed no clock, so a slow machine or a short limit still gets a plan.
    private SearchState Completed(SearchState state)
    {
        var round = new Round(0, 1, 0, 1, Tuning.CompletingMoves, 0);
        return Merge(state, round, [RunSlice(state, round, 0, Deadline.Never)], Deadline.Never).Best is { } plan
            ? state with { Chains = [new(plan.Duties(), Penalties.Initial)], Best = plan }
            : state;
    }

    private SearchState MergeCooling(SearchState state, Round round, IReadOnlyList<SliceResult> slices, Deadline deadline)
    {
        var layout = state.LayoutOf(round, problem.Clients);
        var (chains, best) = (new Chain[layout.Teams], state.Best);
        for (var team = 0; team < chains.Length; team++)
        {
            var parts = slices.Where((_, slice) => layout.TeamOf(slice) == team).SelectMany(slice => slice.Parts).ToList();
            var penalties = parts.Count > 0 ? Penalties.MeanOf(parts.ConvertAll(part => part.End.Penalties)) : Penalties.Initial;
            chains[team] = new([.. parts.SelectMany(part => part.End.Routes)], penalties);
            if (problem.Rules is null && !ServesEachOnce(chains[team].Routes))
            {
                chains[team] = state.Chains[0];
            }
            else if (parts.TrueForAll(part => part.Best is not null))
            {
                best = Crossed(best, [.. parts.SelectMany(part => part.Best!)]);
            }
        }

        best ??= round.Index == 0 && problem.Rules is null ? ScarceRoutes.Cover(problem, deadline) : null;

        // In a tight fleet, a search that may no longer overload might never find its way to a plan again.
        var goesOnFromBest = best is not null && (round.To >= state.CoolingTo || (state.Best is null && problem.Rules is null));
        return state with { Chains = goesOnFromBest ? [chains[0] with { Routes = best!.Duties() }] : chains, Best = best };
    }

    private SearchState MergePatches(SearchState state, Round round, IReadOnlyList<SliceResult> slices)
    {
        var routes = state.Chains[0].Routes;
        var patches = slices.SelectMany(slice => slice.Patches ?? []).ToList();
        var gains = Patch.Apply(problem, routes, patches.Where(patch => patch.IsWithin(0)), Spare.Of(problem, routes));
        var (best, chain) = (Crossed(state.Best, gains)!, Patch.Apply(problem, routes, patches, Spare.Of(problem, routes)));
        return state with { Chains = [new(round.To >= Homecoming ? best.Duties() : chain, Penalties.Initial)], Best = best };
    }

    // In a round during which workers were upgraded, the slices may not have divided the plan alike.
    private bool ServesEachOnce(Duty[] routes)
    {
        var visits = new int[problem.Clients + 1];
        Array.ForEach(routes, route => Array.ForEach(route.Nodes, client => visits[client]++));
        return !visits.AsSpan(1).ContainsAnyExcept(1);
    }

    // The better of two plans, with every piece of the other that improves it.
    private Solution? Crossed(Solution? best, Duty[] routes)
    {
        if (best is null)
        {
            return Better(null, problem.Evaluate(routes));
        }

        var (one, other) = problem.ScoreOf(routes).Beats(problem.ScoreOf(best)) ? (routes, best.Duties()) : (best.Duties(), routes);
        var gains = Patch.Between(problem, one, other).Where(patch => patch.IsWithin(0));
        return Better(best, problem.Evaluate(Patch.Apply(problem, one, gains, Spare.Of(problem, one))));
    }
}
