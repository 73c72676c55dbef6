using Cvrp.Approximation;
using Cvrp.Bounds;
using Cvrp.Search;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp;

/// <summary>Solves an instance on this machine's threads.</summary>
public static class Solver
{
    // Dividing and merging take some microseconds a client, which must stay a small share of a round.
    private const double ShortestRound = 0.03;
    private const double ShortestRoundPerClient = 1e-5;
    private const double SecondsPerReport = 0.05;
    private const double RushedPaperShare = 0.6;

    /// <summary>Runs the paper's algorithms, improves the cheapest of their plans by search, and proves a lower bound.</summary>
    /// <param name="instance">What to plan.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Hears where the run stands, from one thread at a time.</param>
    /// <param name="cancellation">Ends the run early. The best plan so far is returned, as when time runs out.</param>
    /// <returns>A plan that has passed <see cref="PlanChecker"/>.</returns>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="NoPlanException">No plan keeps every rule, or none was found in time.</exception>
    public static Plan Solve(
        Instance instance, SolveOptions? options = null, IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return Solve(instance, options ?? new(), 0, progress, cancellation);
    }

    /// <summary>As above, with so much of the time limit already spent on starting and reading.</summary>
    internal static Plan Solve(
        Instance instance, SolveOptions options, double secondsSpent, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var deadline = Deadline.After(options.Seconds - secondsSpent, cancellation);
        var started = Deadline.Now - secondsSpent;
        var problem = Preparation.ProblemOf(instance, options);
        var log = new RunLog(problem, options, started, progress);

        // Against the clock, threads beyond the cores would only take each other's time.
        options = options.Iterations is null
            ? options with { Threads = Math.Min(options.ThreadCount, Environment.ProcessorCount) }
            : options;

        log.Report("tour", 0);
        var isRushed = Schedule.IsRushed(options, deadline.SecondsLeft) && problem is { Rules: null, Clients: > ExactOptimum.MostClients };
        var paper = isRushed
            ? Task.Run(
                () => RunPaper(problem, options with { Threads = 1 }, deadline.Share(RushedPaperShare), null), CancellationToken.None)
            : Task.FromResult(RunPaper(problem, options, deadline.Within(Schedule.PaperSeconds(options, deadline.SecondsLeft)), log));

        var search = new SearchStage(problem, options.Seed);
        var first = isRushed ? problem.Evaluate(TourSplit.Split(problem, QuickTour.Build(problem))) : paper.Result.Best;
        var start = Preparation.StartOfSearch(problem, search, first, options);
        var state = start.State;
        using var bound = new BackgroundBound(problem, options, start, paper, deadline);
        var shortestRound = Math.Max(ShortestRound, ShortestRoundPerClient * problem.Clients);
        Report("search", 0);
        if (options.ThreadCount == 1)
        {
            AwaitBound();
        }

        for (var round = RoundAfter(null); round is not null; round = RoundAfter(round))
        {
            state = RunRound(search, state, round, bound.RoundDeadline).With(bound.Found, search, round);
            bound.Offer(state.Best);
            Report("search", round.To);
        }

        if (!options.Improve)
        {
            AwaitBound();
        }

        var final = bound.Stop();
        if (state.With(bound.Found, search, null) is var last && !ReferenceEquals(last, state))
        {
            state = last;
            Report("search", 1);
        }

        return Assemble(state, final, log.History);

        Plan Assemble(SearchState reached, LowerBound? proof, IReadOnlyList<CostAtTime> history)
        {
            var found = paper.GetAwaiter().GetResult();
            reached = isRushed ? reached with { Best = search.Better(reached.Best, found.Best) } : reached;
            return PlanAssembly.Build(problem, options, found, reached, proof, history);
        }

        Standing Standing() => new(state.Best?.Cost, bound.Best);

        void Report(string name, double done)
        {
            var (reached, proved) = (state, bound.Best);
            log.Report(name, done, new(reached.Best?.Cost, proved), history => Assemble(reached, proved, history));
        }

        Round? RoundAfter(Round? previous) =>
            Schedule.NextRound(options, previous, Standing(), bound.IsRunning, deadline.SecondsLeft, shortestRound);

        void AwaitBound()
        {
            for (var hasEnded = false; !hasEnded && !Standing().IsGoodEnough(options);)
            {
                hasEnded = bound.Wait(SecondsPerReport);
                state = state.With(bound.Found, search, null);
                Report("bound", 0);
            }
        }
    }

    /// <summary>The work that the paper's stage would do, without doing it.</summary>
    internal static PaperOutline DryRun(Instance instance, SolveOptions options)
    {
        var problem = Preparation.ProblemOf(instance, options);
        return new PaperStage(problem, Tsp.Solve(problem, Deadline.Never), options).Outline(Deadline.Never);
    }

    /// <summary>Compiles the search by running it on a few stops, which a spare core can do while the input is being read.</summary>
    internal static void WarmUp()
    {
        var stops = new Stop[ExactOptimum.MostClients];
        for (var index = 0; index < stops.Length; index++)
        {
            stops[index] = new($"{index}", 1 + index, Location.FromXY(index % 4, index / 4));
        }

        var problem = new Problem(new(stops[0] with { Demand = 0 }, stops[1..], 3 * stops.Length));
        var search = new SearchStage(problem, 1);
        var state = search.Start(problem.Evaluate(TourSplit.Split(problem, QuickTour.Build(problem))), null);
        RunRound(search, state, Round.After(null, 200, 1, 1, 0)!, Deadline.Never);
    }

    private static PaperResult RunPaper(Problem problem, SolveOptions options, Deadline deadline, RunLog? log)
    {
        if (!Preparation.SuitsPaper(problem))
        {
            return PaperResult.None;
        }

        var stage = new PaperStage(problem, Tsp.Solve(problem, deadline), options);
        return PaperRunner.Run(stage, options.ThreadCount, deadline, done => log?.Report("guesses", done));
    }

    private static SearchState RunRound(SearchStage search, SearchState state, Round round, Deadline deadline)
    {
        var slices = new SliceResult[round.Slices];
        Parallel.For(0, round.Slices, slice => slices[slice] = search.RunSlice(state, round, slice, deadline));
        return search.Merge(state, round, slices, deadline);
    }
}
