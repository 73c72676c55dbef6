using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// The search as three pure steps: start, run a slice of a <see cref="Round"/>, merge the round's slices. It keeps no
/// state between calls, so one object serves all threads of a worker.
/// </summary>
internal sealed class SearchStage(Problem problem, long seed)
{
    private readonly Lazy<SearchSpace> space = new(() => new(problem));

    /// <summary>Starts from the paper's plan, or from an earlier plan's routes of ids if they come out cheaper.</summary>
    public SearchState Start(Solution paper, IReadOnlyList<IReadOnlyList<string>>? earlier)
    {
        var start = problem.IsFeasible(paper) ? paper : Repair.Of(problem, paper.Routes);
        var warm = earlier is null ? null : Repair.Of(problem, problem.Instance.NodesOf(earlier));
        var best = Cheaper(Cheaper(null, start), warm);
        var isWarm = warm is not null && (best is null || best == warm);
        return new([new((isWarm ? warm! : start).Routes, Penalties.Initial)], best, new(0, 0, 0, isWarm), []);
    }

    /// <summary>Anneals this slice's parts. By iterations and with no deadline, the result depends on the arguments alone.</summary>
    public SliceResult RunSlice(SearchState state, Round round, int slice, Deadline deadline) =>
        Width.Run(new SliceWork(this, state, round, slice, deadline));

    /// <summary>The same at a given width, which changes nothing but the speed.</summary>
    public SliceResult RunSlice<TLanes>(SearchState state, Round round, int slice, Deadline deadline)
        where TLanes : struct, ILanes<TLanes>
    {
        var end = round.Iterations is null ? deadline.Within(round.Seconds) : deadline;
        var layout = LayoutOf(state, round);
        var (chain, cycle) = (state.Chains[layout.ChainOf(slice) % state.Chains.Length], CycleOf(state, round, layout));
        var movesPerClient = round.Effort / layout.Chains / cycle.Count / problem.Clients;
        var cooling = new Cooling(cycle, round, movesPerClient);
        var pool = !cycle.IsLast && Recombination.Suits(problem, chain.Routes, round) ? new RoutePool() : null;
        var allParts = Part.Divide(space.Value, chain.Routes, layout.PartCount(slice), new(seed, round.Index, layout.ChainOf(slice)));
        var parts = allParts.Where((_, part) => layout.Owns(slice, part)).ToList();
        var (clientsLeft, movesLeft) = (parts.Sum(part => part.Clients), round.Iterations);
        List<PartResult> results = [];
        foreach (var part in parts)
        {
            var share = (double)part.Clients / clientsLeft;
            var moves = (long?)(movesLeft * share);
            var random = new FastRandom(seed, round.Index, slice, results.Count);
            var tolerance = new Tolerance(space.Value, (double)part.Clients / problem.Clients, state.Best is not null, movesPerClient);
            using var annealer = new Annealer<TLanes>(space.Value, part, chain.Penalties, tolerance, pool, random);
            annealer.Run(cooling, moves, moves is null ? end.Share(share) : end);
            var reached = annealer.Current;

            // The chain goes on from its unsettled routes, but every round should offer a plan.
            if (annealer.Best is null || cycle.EndsWith(round) || deadline.HasPassed)
            {
                annealer.Settle();
            }

            results.Add(new(reached, annealer.Best));
            (clientsLeft, movesLeft) = (clientsLeft - part.Clients, movesLeft - moves);
        }

        return new([.. results], pool?.Routes ?? []);
    }

    /// <summary>Joins the results of all slices of a round, given in the order of their indices.</summary>
    public SearchState Merge(SearchState state, Round round, IReadOnlyList<SliceResult> slices, Deadline deadline)
    {
        var layout = LayoutOf(state, round);
        var (chains, best, cycle) = (new Chain[layout.Chains], state.Best, CycleOf(state, round, layout));
        for (var chain = 0; chain < chains.Length; chain++)
        {
            var parts = slices.Where((_, slice) => layout.ChainOf(slice) == chain).SelectMany(slice => slice.Parts).ToList();
            var penalties = Penalties.MeanOf(parts.ConvertAll(part => part.End.Penalties));
            chains[chain] = new([.. parts.SelectMany(part => part.End.Routes)], penalties);
            if (parts.TrueForAll(part => part.Best is not null))
            {
                best = Cheaper(best, problem.Evaluate(parts.SelectMany(part => part.Best!)));
            }
        }

        best ??= round.Index == 0 ? ScarceRoutes.Cover(problem, deadline) : null;

        // In a tight fleet, a search that may no longer overload might never find its way to a plan again.
        if (state.Best is null && best is not null)
        {
            chains = [chains[0] with { Routes = best.Routes }];
        }

        int[][] pool = [.. state.Pool.Concat(slices.SelectMany(slice => slice.Seen)).TakeLast(Recombination.LargestPool)];
        var merged = new SearchState(chains, best, cycle, pool);
        return cycle.EndsWith(round) && !cycle.IsLast
            ? StartCooling(merged with { Cycle = cycle.Next(round) }, round, deadline)
            : merged;
    }

    // A mild cooling starts from the best plan, and the last one from the best that the pool's routes combine to.
    private SearchState StartCooling(SearchState state, Round round, Deadline deadline)
    {
        if (state is { Cycle.IsLast: true, Best: { } incumbent, Pool.Length: > 0 })
        {
            var combined = Recombination.Solve(problem, incumbent, state.Pool, round, deadline);
            state = state with { Best = Cheaper(incumbent, combined), Pool = [] };
        }

        return state is { Cycle.IsMild: true, Best: { } best }
            ? state with { Chains = [new(best.Routes, Penalties.Initial)] }
            : state with { Chains = Array.ConvertAll(state.Chains, chain => chain with { Penalties = Penalties.Initial }) };
    }

    private SliceLayout LayoutOf(SearchState state, Round round) =>
        new(problem.Clients, state.Chains[0].Routes.Length, round.Slices);

    private Cycle CycleOf(SearchState state, Round round, SliceLayout layout) =>
        state.Cycle.Planned(round.Effort / layout.Chains, problem.Clients, state.Chains[0].Routes.Length, round);

    /// <summary>Only a cheaper plan replaces the best, so the routes do not change once they are optimal.</summary>
    public Solution? Cheaper(Solution? best, Solution? other) =>
        other is not null && (best is null || problem.IsCheaper(other, best)) && problem.IsFeasible(other) ? other : best;

    private sealed record SliceWork(SearchStage Stage, SearchState State, Round Round, int Slice, Deadline Deadline) : IVectorWork<SliceResult>
    {
        public SliceResult Run<TLanes>()
            where TLanes : struct, ILanes<TLanes> => Stage.RunSlice<TLanes>(State, Round, Slice, Deadline);
    }
}
