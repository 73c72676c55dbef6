using Cvrp.Approximation;
using Cvrp.Search;
using Cvrp.Stages;
using Cvrp.Tours;

namespace Cvrp;

/// <summary>Solves an instance on this machine's threads.</summary>
public static class Solver
{
    private const double ShortestRound = 0.03;
    private const double SecondsPerReport = 0.05;

    /// <summary>Runs the paper's algorithms, improves the cheapest of their plans by search, and proves a lower bound.</summary>
    /// <param name="instance">What to plan.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Hears where the run stands, from one thread at a time.</param>
    /// <param name="cancellation">Ends the run early. The best plan so far is returned, as when time runs out.</param>
    /// <returns>A plan that has passed <see cref="PlanChecker"/>.</returns>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="NoPlanException">No plan keeps every rule, or none was found in time.</exception>
    public static Plan Solve(
        Instance instance, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return Solve(instance, options ?? new(), 0, progress, cancellation);
    }

    /// <summary>As above, with so much of the time limit already spent on starting and reading.</summary>
    internal static Plan Solve(
        Instance instance, SolveOptions options, double secondsSpent, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var deadline = Deadline.After(options.Seconds - secondsSpent, cancellation);
        var log = new RunLog(options, secondsSpent, progress);
        var problem = Preparation.ProblemOf(instance, options);

        // Against the clock, threads beyond the cores would only take each other's time.
        options = options.Iterations is null
            ? options with { Threads = Math.Min(options.ThreadCount, Environment.ProcessorCount) }
            : options;

        log.Report("tour", 0);
        var paperDeadline = deadline.Within(Schedule.PaperSeconds(options, deadline.SecondsLeft));
        var stage = new PaperStage(problem, Tsp.Solve(problem, paperDeadline), options);
        var paper = PaperRunner.Run(stage, options.ThreadCount, paperDeadline, done => log.Report("guesses", done));

        var search = new SearchStage(problem, options.Seed);
        var start = Preparation.StartOfSearch(problem, search, paper.Best, options);
        var state = start.State;
        using var bound = new BackgroundBound(problem, options, start, deadline);
        log.Report("search", 0, Standing());
        if (options.ThreadCount == 1)
        {
            AwaitBound();
        }

        for (var round = RoundAfter(null); round is not null; round = RoundAfter(round))
        {
            state = RunRound(search, state, round, deadline);
            bound.Offer(state.Best);
            log.Report("search", round.To, Standing());
        }

        if (!options.Improve)
        {
            AwaitBound();
        }

        return PlanAssembly.Build(problem, options, paper, state.Best, bound.Stop(), log.History);

        Standing Standing() => new(state.Best?.Cost, bound.Best);

        Round? RoundAfter(Round? previous) =>
            Schedule.NextRound(options, previous, Standing(), bound.IsRunning, deadline.SecondsLeft, ShortestRound);

        void AwaitBound()
        {
            while (!bound.Wait(SecondsPerReport) && !Standing().IsGoodEnough(options))
            {
                log.Report("bound", 0, Standing());
            }
        }
    }

    /// <summary>The work that the paper's stage would do, without doing it.</summary>
    internal static PaperOutline DryRun(Instance instance, SolveOptions options)
    {
        var problem = Preparation.ProblemOf(instance, options);
        return new PaperStage(problem, Tsp.Solve(problem, Deadline.Never), options).Outline(Deadline.Never);
    }

    private static SearchState RunRound(SearchStage search, SearchState state, Round round, Deadline deadline)
    {
        var slices = new SliceResult[round.Slices];
        Parallel.For(0, round.Slices, slice => slices[slice] = search.RunSlice(state, round, slice, deadline));
        return search.Merge(state, round, slices, deadline);
    }
}
