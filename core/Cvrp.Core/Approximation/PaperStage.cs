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
    private readonly Lazy<GuessSearch[]> searches;

    public PaperStage(Problem problem, TspTour tour, SolveOptions options)
    {
        (this.problem, this.tour, this.options) = (problem, tour, options);
        searches = new(NewSearches);
    }

    /// <summary>Builds the pools of candidate tours.</summary>
    /// <exception cref="InputException">ε or the copies ask for more than can be held.</exception>
    public PaperOutline Outline(Deadline deadline) => new(Array.ConvertAll(searches.Value, search => search.Outline(deadline)));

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

    public GuessOutcome RunGuesses(GuessRange range, Deadline deadline) => searches.Value[range.Grid].Run(range, deadline);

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
        for (var grid = 0; grid < outline.Grids.Length; grid++)
        {
            var planned = outline.Grids[grid];
            var found = Array.Find(findings.Grids, known => known.Grid == grid) ?? new(grid, 0, 0, null, IsCutShort: true);
            entries.Add(new(Describe(planned, found), found.Best?.Solution));
            if (found.IsCutShort || found.Tried < planned.Guesses || (found.Successful > 0 && found.Best is null))
            {
                cutShort.Add(
                    $"the enumeration of Average Greedy at δ = {planned.Delta} ({found.Tried} of {planned.Guesses} guesses)");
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

    private GuessSearch[] NewSearches()
    {
        if (options.Algorithm is not (Algorithm.Best or Algorithm.AverageGreedy))
        {
            return [];
        }

        Buckets buckets = new(problem, options.EpsilonOrDefault);
        var planCost = DeltaItp.Complete(problem, tour, []).Cost;
        Fraction[] deltas = options.Delta is { } only ? [only] : [options.EtaOrDefault, Potentials.Third];
        return Array.ConvertAll(deltas, delta => new GuessSearch(problem, options, delta, buckets, planCost));
    }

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

    private Candidate Describe(GridOutline planned, GridFindings found) => new()
    {
        Algorithm = Algorithm.AverageGreedy,
        Delta = planned.Delta.Value,
        Cost = found.Best?.Solution.Cost,
        Feasible = found.Best?.IsFeasible == false ? false : null,
        TourCost = tour.Cost,
        Guess = found.Best is { } best ? searches.Value[found.Grid].Grid[best.Guess] : null,
        Guesses = planned.Guesses,
        Tried = found.Tried,
        Successful = found.Successful,
        Copies = planned.Copies,
        Exact = planned.Exact,
    };

    private sealed record Entry(Candidate Candidate, Solution? Solution)
    {
        public bool Beats(Entry other) =>
            Candidate.Feasible == other.Candidate.Feasible ? Solution!.Cost < other.Solution!.Cost : Candidate.Feasible is null;
    }
}
