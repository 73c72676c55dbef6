using Cvrp.Approximation;
using Cvrp.Tours;

namespace Cvrp.Core.Tests.Approximation;

public class GuessLadderTests
{
    private static readonly Problem Problem = new(Instances.Random(2, 40, largestDemand: 50));
    private static readonly TspTour Tour = Tsp.Solve(Problem, Deadline.Never);

    [Fact]
    public void More_iterations_or_threads_buy_finer_grids_and_a_named_epsilon_stands_alone()
    {
        Assert.Equal(["1/8"], Rungs(new() { Iterations = 10, Threads = 1 }));
        Assert.Equal(["1/8", "1/16"], Rungs(new() { Iterations = 1_000_000, Threads = 1 })[..2]);
        Assert.True(
            Rungs(new() { Iterations = 1_000_000, Threads = 64 }).Length > Rungs(new() { Iterations = 1_000_000, Threads = 1 }).Length);
        Assert.Equal(["1/20"], Rungs(new() { Iterations = 1_000_000, Threads = 64, Epsilon = new(1, 20) }));
    }

    [Fact]
    public void An_operators_limit_on_guesses_shortens_the_ladder()
    {
        PaperStage stage = new(Problem, Tour, new() { Threads = 64 });
        var whole = stage.Outline(Deadline.Never).Grids;
        Assert.Equal(whole[..^2], stage.Outline(Deadline.Never, whole.Sum(grid => grid.Guesses) - 1).Grids);
    }

    [Fact]
    public void The_plan_is_the_cheapest_that_any_rung_gives_alone()
    {
        SolveOptions options = new() { Iterations = 1_000_000, Threads = 2, Algorithm = Algorithm.AverageGreedy, Delta = new(1, 3) };
        var candidate = Assert.Single(PaperRunner.Run(new(Problem, Tour, options), 2, Deadline.Never).Candidates);
        var alone = candidate.Grids!.Select(grid => PaperRunner
            .Run(new(Problem, Tour, options with { Epsilon = new(1, (int)(1 / grid.Epsilon)) }), 1, Deadline.Never).Best.Cost).ToList();
        Assert.True(alone.Count > 1);
        Assert.Equal(alone.Min(), candidate.Cost);
        Assert.Equal(alone.Select(cost => cost - alone.Min()), candidate.Grids!.Select(grid => grid.Extra));
        Assert.Equal(candidate.Grids![^1].Epsilon, candidate.Epsilon);
    }

    [Fact]
    public void A_cut_off_in_a_finer_grid_leaves_the_coarser_whole_and_is_no_warning()
    {
        PaperStage stage = new(Problem, Tour, new() { Iterations = 1_000_000, Threads = 2, Delta = new(1, 3) });
        var outline = stage.Outline(Deadline.Never);
        var findings = new GuessRange[] { new(0, 0, outline.Grids[0].Guesses), new(1, 0, 1) }
            .Select(range => stage.RunGuesses(range, Deadline.Never))
            .Aggregate(
                stage.RunBaseline(Deadline.Never), (all, run) => all.Merge(run.Findings).Merge(stage.Complete(run.Copies, Deadline.Never)));
        var result = stage.Conclude(outline, findings);
        Assert.Equal(0.125, result.Candidates[^1].Epsilon);
        Assert.Empty(result.Warnings);
    }

    private static string[] Rungs(SolveOptions options) =>
        [.. new PaperStage(Problem, Tour, options).Outline(Deadline.Never).Grids.Select(grid => $"{grid.Epsilon}").Distinct()];
}
