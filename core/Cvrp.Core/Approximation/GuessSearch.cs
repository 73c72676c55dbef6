namespace Cvrp.Approximation;

/// <summary>Average Greedy over the guesses of one δ and one ε. It is built on first use, once, whatever the threads.</summary>
internal sealed class GuessSearch
{
    private readonly Problem problem;
    private readonly SharedPool pool;
    private readonly Fraction epsilon;
    private readonly int? copies;
    private readonly Buckets buckets;
    private readonly Lock building = new();
    private AverageGreedy? greedy;

    /// <summary>The cost of any plan bounds the guesses.</summary>
    /// <exception cref="InputException">ε gives too many guesses.</exception>
    public GuessSearch(Problem problem, SolveOptions options, SharedPool pool, Fraction epsilon, double planCost)
    {
        (this.problem, this.pool, this.epsilon, copies, buckets) = (problem, pool, epsilon, options.Copies, new(problem, epsilon));
        var potential = new Potentials(problem, pool.Delta).Of(Potentials.ClientsAbove(problem, options.EtaOrDefault));
        Grid = new(buckets, epsilon, potential, planCost);
    }

    public GuessGrid Grid { get; }

    /// <exception cref="InputException">The copies would take too much memory.</exception>
    public GridOutline Outline(Deadline deadline)
    {
        var (guesses, perCopy) = (Grid.Count, DeltaItp.EstimatedSeconds(problem.Clients));
        return Greedy(deadline) is { } built
            ? new(pool.Delta, buckets.Count, guesses, built.Copies, built.Pool.Count, built.Pool.IsExact, built.SecondsPerRun, perCopy)
            : new(pool.Delta, buckets.Count, guesses, copies ?? 1, CandidateTours: 0, Exact: false, perCopy, perCopy);
    }

    /// <summary>Goes from the last guess down, so that a run without a deficit can stand in for the smaller guesses.</summary>
    public GuessOutcome Run(GuessRange range, Deadline deadline)
    {
        var built = Greedy(deadline);
        List<InstanceCopy> found = [];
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
                found.AddRange(built!.KeptTours(run).Select((tours, copy) => new InstanceCopy(range.Grid, index, copy, tours)));
            }
        }

        return new(new(null, [new(range.Grid, tried, successful, null, tried < range.Count)]), InstanceCopy.Distinct(found));
    }

    private static bool IsAtMost(double[] guess, double[] other) =>
        Enumerable.Range(0, guess.Length).All(bucket => guess[bucket] <= other[bucket]);

    private AverageGreedy? Greedy(Deadline deadline)
    {
        lock (building)
        {
            return greedy ??= pool.Get(deadline) is { } tours ? new(problem, tours, buckets, epsilon, copies) : null;
        }
    }
}
