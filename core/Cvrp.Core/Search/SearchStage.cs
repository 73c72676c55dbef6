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
        var current = problem.IsFeasible(paper) ? paper : Repair.Of(problem, paper.Routes);
        var warm = earlier is null ? null : Repair.Of(problem, problem.Instance.NodesOf(earlier));
        var best = Cheaper(Cheaper(null, current), warm);
        var penalties = new Penalties(Tune.Get("pen", 20), 10);
        return warm is not null && (best is null || best == warm) ? new(warm, best, penalties, 0.4, []) : new(current, best, penalties, 0, []);
    }

    /// <summary>Anneals this slice's parts. Without a deadline and by iterations, the result depends on the arguments alone.</summary>
    public SliceResult RunSlice(SearchState state, Round round, int slice, Deadline deadline)
    {
        if (problem.Clients == 0)
        {
            return new([]);
        }

        var end = round.Iterations is null ? deadline.Within(round.Seconds) : deadline;
        var parts = Part.Divide(space.Value, state.Current, PartCount(round.Slices), new(seed, round.Index));
        int[] own = [.. Enumerable.Range(0, parts.Length).Where(part => part % round.Slices == slice % parts.Length)];
        var cooling = new Cooling(space.Value, round, state.Warmth);
        var (clientsLeft, movesLeft) = (own.Sum(part => parts[part].Clients), round.Iterations);
        List<PartResult> results = [];
        foreach (var part in own)
        {
            var share = (double)parts[part].Clients / clientsLeft;
            var moves = (long?)(movesLeft * share);
            using var annealer = new Annealer(space.Value, parts[part], state.Penalties, new(seed, round.Index, slice, part));
            Anneal(annealer, cooling, moves, moves is null ? end.Share(share) : end);
            results.Add(new(part, problem.Evaluate(annealer.Current), annealer.Best is { } best ? problem.Evaluate(best) : null, annealer.Penalties, []));
            (clientsLeft, movesLeft) = (clientsLeft - parts[part].Clients, movesLeft - moves);
        }

        return new([.. results]);
    }

    /// <summary>Joins the results of all slices of a round, given in the order of their indices.</summary>
    public SearchState Merge(SearchState state, Round round, IReadOnlyList<SliceResult> slices, Deadline deadline)
    {
        var parts = slices.SelectMany(slice => slice.Parts).GroupBy(result => result.Part).ToList();
        if (parts.Count == 0)
        {
            return state;
        }

        var winners = parts.ConvertAll(tries => tries.MinBy(result => Priced(result.Current, state.Penalties))!);
        var bests = parts.ConvertAll(tries => tries.Select(result => result.Best).MinBy(best => best?.Cost ?? double.PositiveInfinity));
        return state with
        {
            Current = Join(winners.Select(result => result.Current)),
            Best = bests.Contains(null) ? state.Best : Cheaper(state.Best, Join(bests!)),
            Penalties = new(
                Math.Exp(winners.Average(result => Math.Log(result.Penalties.Load))),
                Math.Exp(winners.Average(result => Math.Log(result.Penalties.Length)))),
        };
    }

    private static void Anneal(Annealer annealer, Cooling cooling, long? moves, Deadline end)
    {
        var seconds = end.SecondsLeft;
        for (var done = 0L; !(done >= moves) && end.SecondsLeft is > 0 and var left; done += Annealer.Batch)
        {
            var progress = cooling.ProgressAt((double)done / moves ?? 1 - (left / seconds));
            annealer.Run((int)Math.Min(Annealer.Batch, moves - done ?? Annealer.Batch), cooling.TemperatureAt(progress), progress);
        }
    }

    private static Solution Join(IEnumerable<Solution> parts) => new([.. parts.SelectMany(part => part.Routes)], parts.Sum(part => part.Cost));

    private int PartCount(int slices)
    {
        var needed = (int)Math.Ceiling(problem.Clients / Tune.Get("part", 1500));
        return needed > slices ? (needed + slices - 1) / slices * slices : Math.Clamp(problem.Clients / (int)Tune.Get("minPart", 200), 1, slices);
    }

    private double Priced(Solution plan, Penalties penalties) => plan.Cost + plan.Routes.Sum(route =>
        (penalties.Load * space.Value.LoadPrice * Math.Max(0, problem.Load(route) - problem.Capacity))
        + (penalties.Length * Math.Max(0, problem.RouteCost(route) + (route.Length * problem.ServiceTime) - problem.RouteCostLimit ?? 0)));

    // Only a cheaper plan replaces the best, so the routes do not change once they are optimal.
    private Solution? Cheaper(Solution? best, Solution? other) =>
        other is not null && !(other.Cost >= best?.Cost * (1 - 1e-12)) && problem.IsFeasible(other) ? other : best;
}
