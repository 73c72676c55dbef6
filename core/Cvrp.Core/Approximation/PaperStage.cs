using Cvrp.Tours;

namespace Cvrp.Approximation;

/// <summary>
/// The paper's algorithms as steps that a driver may run in any order, on any threads or workers: the baseline, the
/// guesses of the outline, and the completion of their copies. Their merged findings are the same however they were batched.
/// </summary>
internal sealed class PaperStage
{
    private readonly Problem problem;
    private readonly TspTour tour;
    private readonly SolveOptions options;
    private readonly SharedPool[] pools;

    // One for each rung of the ladder and each δ, the coarsest first.
    private readonly Lazy<GuessSearch>[] searches;

    public PaperStage(Problem problem, TspTour tour, SolveOptions options)
    {
        (this.problem, this.tour, this.options) = (problem, tour, options);
        Fraction[] deltas = options.Algorithm is not (Algorithm.Best or Algorithm.AverageGreedy) ? []
            : options.Delta is { } only ? [only]
            : [options.EtaOrDefault, Potentials.Third];
        pools = Array.ConvertAll(deltas, delta => new SharedPool(problem, options, delta));
        Lazy<double> planCost = new(() => DeltaItp.Complete(problem, tour, []).Cost);
        searches = [.. Enumerable.Range(0, GuessLadder.MostRungs * pools.Length).Select(grid =>
            new Lazy<GuessSearch>(() => new(problem, options, pools[grid % pools.Length], EpsilonOf(grid), planCost.Value)))];
    }

    /// <summary>Builds the pools of candidate tours, and adds finer grids while they fit the budget and so many guesses.</summary>
    /// <exception cref="InputException">The first ε or the copies ask for more than can be held.</exception>
    public PaperOutline Outline(Deadline deadline, long mostGuesses = GuessGrid.MostGuesses)
    {
        List<GridOutline> grids = [.. Enumerable.Range(0, pools.Length).Select(OutlineOf)];
        var budget = GuessLadder.Budget(problem, options);
        while (grids.Count < searches.Length && budget > 0 && !deadline.HasPassed && NextRung() is { } finer)
        {
            grids.AddRange(finer);
        }

        return new([.. grids]);

        GridOutline OutlineOf(int grid) => searches[grid].Value.Outline(deadline) with { Epsilon = EpsilonOf(grid) };

        bool Fits(IEnumerable<GridOutline> finer) => grids.Concat(finer).Sum(grid => (long)grid.Guesses) <= mostGuesses
            && grids.Concat(finer).Sum(GuessLadder.Seconds) <= budget;

        // Counting a grid's guesses is quick and indexing its tours is not, so it must first fit at the last rung's price of a guess.
        GridOutline[]? NextRung()
        {
            try
            {
                var next = Enumerable.Range(grids.Count, pools.Length).ToArray();
                return Fits(next.Select(grid => grids[grid - pools.Length] with { Guesses = searches[grid].Value.Grid.Count }))
                    && Array.ConvertAll(next, OutlineOf) is var finer && Fits(finer) ? finer : null;
            }
            catch (InputException)
            {
                // More than can be held, which nobody asked for.
                return null;
            }
        }
    }

    /// <summary>
    /// Matching Savings, or what the options name in its place. For Average Greedy alone it is δ-ITP, as a fallback.
    /// </summary>
    public PaperFindings RunBaseline(Deadline deadline)
    {
        var (candidate, kept) = options.Algorithm switch
        {
            Algorithm.Best or Algorithm.MatchingSavings => Match(deadline),
            Algorithm.RelativeGreedy => SelectGreedily(options.Delta ?? options.EtaOrDefault, deadline),
            _ => (new Candidate { Algorithm = Algorithm.Itp, Delta = options.Delta?.Value }, []),
        };
        var isCutShort = candidate.Exact == false && deadline.HasPassed;
        var solution = DeltaItp.Complete(problem, tour, kept);
        bool? feasible = problem.IsFeasible(solution) ? null : false;
        candidate = candidate with { Cost = solution.Cost, Feasible = feasible, TourCost = tour.Cost };
        return new(new(candidate, solution, AdvanceGuarantee.Of(problem, tour, candidate, deadline), isCutShort), []);
    }

    public GuessOutcome RunGuesses(GuessRange range, Deadline deadline) => searches[range.Grid].Value.Run(range, deadline);

    /// <summary>
    /// Serves the rest of each copy by δ-ITP and keeps the cheapest. The first is completed even when time is up.
    /// </summary>
    public PaperFindings Complete(IEnumerable<InstanceCopy> copies, Deadline deadline)
    {
        var findings = PaperFindings.None;
        foreach (var copy in copies)
        {
            var solution = findings.Grids.Length > 0 && deadline.HasPassed ? null : DeltaItp.Complete(problem, tour, copy.Tours);
            CompletedCopy? completed = solution is null ? null : new(copy.Guess, copy.Copy, solution, problem.IsFeasible(solution));
            findings = findings.Merge(new(null, [new(copy.Grid, 0, 0, completed, IsCutShort: solution is null)]));
        }

        return findings;
    }

    /// <summary>The cheapest plan, a feasible one if there is any. Steps that never ran count as cut short.</summary>
    public PaperResult Conclude(PaperOutline outline, PaperFindings findings)
    {
        var baseline = findings.Baseline ?? RunBaseline(Deadline.After(0)).Baseline!;
        List<Entry> entries = [];
        var name = options.Algorithm == Algorithm.RelativeGreedy ? "Relative Greedy" : "Matching Savings";
        List<string> cutShort = baseline.IsCutShort ? [name] : [];
        var runs = outline.Grids.Select((planned, grid) =>
            new GridRun(planned, Array.Find(findings.Grids, known => known.Grid == grid) ?? new(grid, 0, 0, null, IsCutShort: true)));
        foreach (var ladder in runs.GroupBy(run => run.Found.Grid % pools.Length))
        {
            entries.Add(Describe([.. ladder]));

            // Finer grids were our own choice, and a coarser one is whole.
            if (ladder.First() is { IsWhole: false, Planned: var planned, Found: var found })
            {
                cutShort.Add($"the enumeration of Average Greedy at δ = {planned.Delta} ({found.Tried} of {planned.Guesses} guesses)");
            }
        }

        if (options.Algorithm != Algorithm.AverageGreedy || entries.TrueForAll(entry => entry.Solution is null))
        {
            entries.Insert(0, new(baseline.Candidate, baseline.Solution));
        }

        var best = entries.FindAll(entry => entry.Solution is not null).Aggregate((a, b) => b.Beats(a) ? b : a);
        var warning = $"The time limit or a cancellation cut short {string.Join(" and ", cutShort)}.";
        string[] warnings = cutShort.Count == 0 ? [] : [warning];
        var guarantee = baseline.Guarantee.For(best.Solution!.Cost);
        return new(best.Solution, [.. entries.Select(entry => entry.Candidate)], guarantee, warnings);
    }

    private Fraction EpsilonOf(int grid) => GuessLadder.Epsilon(options, grid / pools.Length);

    private (Candidate, int[][]) Match(Deadline deadline)
    {
        var (pairs, savings, isExact) = MatchingSavings.Find(problem, deadline);
        return (new() { Algorithm = Algorithm.MatchingSavings, Savings = savings, Exact = isExact }, pairs);
    }

    private (Candidate, int[][]) SelectGreedily(Fraction delta, Deadline deadline)
    {
        var pool = TourEnumeration.Build(problem, delta, eta: delta, options.Algorithm, deadline);
        Candidate candidate = new() { Algorithm = Algorithm.RelativeGreedy, Delta = delta.Value, Exact = pool?.IsExact == true };
        return (candidate, pool is null ? [] : RelativeGreedy.Select(problem, pool));
    }

    // The grids of one δ, coarsest first. One that never began does not count, and a tie goes to the coarser.
    private Entry Describe(GridRun[] ladder)
    {
        ladder = [ladder[0], .. ladder.Skip(1).Where(run => run.Found.Tried > 0)];
        var (planned, found) = ladder.Aggregate((best, run) => run.Found.Best?.IsBetterThan(best.Found.Best) == true ? run : best);
        var whole = ladder.TakeWhile(run => run.IsWhole).ToArray();
        Candidate candidate = new()
        {
            Algorithm = Algorithm.AverageGreedy,
            Delta = planned.Delta.Value,
            Epsilon = whole.Length > 0 ? EpsilonOf(whole[^1].Found.Grid).Value : null,
            Cost = found.Best?.Solution.Cost,
            Feasible = found.Best?.IsFeasible == false ? false : null,
            TourCost = tour.Cost,
            Guess = found.Best is { } best ? searches[found.Grid].Value.Grid[best.Guess] : null,
            Guesses = ladder.Sum(run => (long)run.Planned.Guesses),
            Tried = ladder.Sum(run => (long)run.Found.Tried),
            Successful = ladder.Sum(run => (long)run.Found.Successful),
            Copies = planned.Copies,
            Exact = planned.Exact,
            Grids = [.. whole.Where(run => run.Found.Best is not null).Select(run => new GridResult(
                EpsilonOf(run.Found.Grid).Value, run.Planned.Guesses, run.Found.Best!.Solution.Cost - found.Best!.Solution.Cost))],
        };
        return new(candidate, found.Best?.Solution);
    }

    private sealed record GridRun(GridOutline Planned, GridFindings Found)
    {
        public bool IsWhole => !Found.IsCutShort && Found.Tried >= Planned.Guesses && (Found.Successful == 0 || Found.Best is not null);
    }

    private sealed record Entry(Candidate Candidate, Solution? Solution)
    {
        public bool Beats(Entry other) =>
            Candidate.Feasible == other.Candidate.Feasible ? Solution!.Cost < other.Solution!.Cost : Candidate.Feasible is null;
    }
}
