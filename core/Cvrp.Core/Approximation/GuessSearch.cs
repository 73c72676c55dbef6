namespace Cvrp.Approximation;

/// <summary>Average Greedy over the guesses of one δ. The pool is built on first use, once, whatever the threads.</summary>
internal sealed class GuessSearch
{
    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly Fraction delta;
    private readonly Buckets buckets;
    private readonly Lock building = new();
    private AverageGreedy? greedy;

    /// <summary>The cost of any plan bounds the guesses.</summary>
    public GuessSearch(Problem problem, SolveOptions options, Fraction delta, Buckets buckets, double planCost)
    {
        (this.problem, this.options, this.delta, this.buckets) = (problem, options, delta, buckets);
        var potential = new Potentials(problem, delta).Of(Potentials.ClientsAbove(problem, options.EtaOrDefault));
        Grid = new(buckets, options.EpsilonOrDefault, potential, planCost);
    }

    public GuessGrid Grid { get; }

    public GridOutline Outline(Deadline deadline)
    {
        var (guesses, perCopy) = (Grid.Count, DeltaItp.EstimatedSeconds(problem.Clients));
        return Greedy(deadline) is { } built
            ? new(delta, buckets.Count, guesses, built.Copies, built.Pool.Count, built.Pool.IsExact, built.SecondsPerRun, perCopy)
            : new(delta, buckets.Count, guesses, options.Copies ?? 1, CandidateTours: 0, Exact: false, perCopy, perCopy);
    }

    /// <summary>Goes from the last guess down, so that a run without a deficit can stand in for the smaller guesses.</summary>
    public GuessOutcome Run(GuessRange range, Deadline deadline)
    {
        var built = Greedy(deadline);
        List<InstanceCopy> copies = [];
        var (tried, successful) = (0, 0);
        (double[] Guess, Instantiation Run)? settled = null;
        for (var index = range.Start + range.Count - 1; index >= range.Start && !deadline.HasPassed; index--, tried++)
        {
            var guess = Grid[index];
            if ((settled is { } larger && IsAtMost(guess, larger.Guess) ? larger.Run : built?.Run(guess, deadline)) is not { } run)
            {
                break;
            }

            settled = run.HadDeficit || run == settled?.Run ? settled : (guess, run);
            if (!run.HasFailed)
            {
                successful++;
                copies.AddRange(built!.KeptTours(run).Select((tours, copy) => new InstanceCopy(range.Grid, index, copy, tours)));
            }
        }

        return new(new(null, [new(range.Grid, tried, successful, null, tried < range.Count)]), InstanceCopy.Distinct(copies));
    }

    private static bool IsAtMost(double[] guess, double[] other) =>
        Enumerable.Range(0, guess.Length).All(bucket => guess[bucket] <= other[bucket]);

    private AverageGreedy? Greedy(Deadline deadline)
    {
        lock (building)
        {
            return greedy ??= AverageGreedy.Build(problem, options, delta, buckets, deadline);
        }
    }
}
