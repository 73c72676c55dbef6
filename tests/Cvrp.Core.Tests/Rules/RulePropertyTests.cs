using Cvrp.Bounds.Fleets;
using Cvrp.Rules;
using Cvrp.Search;

namespace Cvrp.Core.Tests.Rules;

public sealed class RulePropertyTests
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("CVRP_SEEDS") ?? "200", null);

    [Fact]
    public void The_checker_and_the_judge_agree_with_the_plain_rules_on_every_route()
    {
        var (feasible, infeasible) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var instance = RandomRules.Draw(seed, 4);
            var (plain, rules) = (new PlainRules(instance), new Problem(instance).Rules!);
            foreach (var kind in rules.Kinds)
            {
                foreach (var route in plain.Routes([], 0, kind.Members[0]).Where((_, index) => index % 3 == seed % 3))
                {
                    var expected = plain.CostOf(kind.Members[0], route);
                    var check = new RouteCheck(instance, kind.Members[0], [.. route.Select(node => instance[node].Id)], route);
                    var verdict = new RouteJudge(rules).Judge(kind, route);

                    Assert.Equal((seed, expected), (seed, check.Faults.Count == 0 ? Math.Round(check.Cost, 6) : null));
                    Assert.Equal((seed, expected), (seed, verdict.Holds ? verdict.Cost + kind.FixedCost : null));
                    (feasible, infeasible) = expected is null ? (feasible, infeasible + 1) : (feasible + 1, infeasible);
                }
            }
        }

        Assert.True(feasible > 5 * Seeds && infeasible > 5 * Seeds);
    }

    [Fact]
    public void The_search_alone_reaches_the_brute_force_optimum()
    {
        List<string> misses = [];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var instance = RandomRules.Draw(seed, 2 + (seed % 4));
            var problem = new Problem(instance);

            var optimum = new PlainRules(instance).Optimum();

            // Nearly all need only the short search.
            if (Found(instance, problem, seed, 3000) != optimum && Found(instance, problem, seed, 100_000) is var found && found != optimum)
            {
                misses.Add($"{seed}: {found} for {optimum}");
            }
        }

        Assert.True(misses.Count == 0, string.Join('\n', misses));
    }

    [Fact]
    public void A_run_proves_the_brute_force_outcome()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var instance = RandomRules.Draw(seed, 2 + (seed % 4));
            var optimum = new PlainRules(instance).Optimum();
            try
            {
                var plan = Solver.Solve(instance, new() { Iterations = 3000, Threads = 1 }, null, TestContext.Current.CancellationToken);

                Assert.Equal((seed, optimum, plan.Cost), (seed, Outcome.Of(instance, plan), plan.LowerBound));
                Assert.All(plan.Unserved, left => Assert.EndsWith(".", left.Reason));
            }
            catch (NoPlanException error)
            {
                Assert.Equal((seed, true, null), (seed, error.IsProved, optimum));
            }
        }
    }

    [Fact]
    public void Ten_stops_are_solved_exactly_and_the_search_finds_nothing_better()
    {
        var (count, solved) = (Seeds / 10, 0);
        for (var seed = 0; seed < count; seed++)
        {
            var problem = new Problem(RandomRules.Draw(seed, 10, isGenerous: seed % 2 == 0));

            if (TinyOptimum.Of(problem.Rules!) is { } optimum)
            {
                solved++;
                Assert.False(
                    Search(problem, seed, 2000, 1).Best is { } found && problem.ScoreOf(found).Beats(optimum.Score), $"Seed {seed}");
            }
        }

        Assert.InRange(solved, 0.9 * count, count);
    }

    [Theory]
    [InlineData(40, 1, 30)]
    [InlineData(250, 3, 6)]
    public void Larger_instances_get_checked_plans_that_the_search_has_improved(int stops, int slices, int instances)
    {
        for (var seed = 0; seed < instances * Seeds / 200; seed++)
        {
            var instance = RandomRules.Draw(seed, stops, isGenerous: true);
            var problem = new Problem(instance, balance: seed % 5 == 0 ? 1 : 0);

            var (first, best) = (Search(problem, seed, 0, slices).Best, Search(problem, seed, 3000, slices).Best!);

            var check = PlanChecker.Check(instance, Cvrp.Stages.Roster.Of(problem, best.Duties(), null));
            Assert.Empty(check.Faults);
            Assert.Equal(check.Cost, best.Cost, 1e-6);
            Assert.True(first is null || best.Cost == 0 || problem.IsCheaper(best, first), $"Seed {seed}: {first?.Cost} to {best.Cost}");
        }
    }

    private static Outcome? Found(Instance instance, Problem problem, int seed, long moves)
    {
        var best = Search(problem, seed, moves, slices: 1).Best;
        var check = best is null ? null : PlanChecker.Check(instance, Cvrp.Stages.Roster.Of(problem, best.Duties(), null));
        Assert.Empty(check?.Faults ?? []);
        return check is null ? null : Outcome.Of([.. check.Unserved.Select(id => instance[instance.NodeOf(id)])], check.Cost);
    }

    // Half of the rounds cool the whole plan, and half regions.
    internal static SearchState Search(Problem problem, int seed, long moves, int slices)
    {
        const int Rounds = 4;
        var stage = new SearchStage(problem, seed);
        var state = stage.Start(new([], 0), problem.Earlier) with { CoolingTo = 0.5 };
        for (var index = 0; index < Rounds && moves > 0; index++)
        {
            var round = new Round(index, slices, (double)index / Rounds, (index + 1.0) / Rounds, moves / Rounds, 0.01);
            state = stage.Merge(state, round,
                [.. Enumerable.Range(0, slices).Select(slice => stage.RunSlice(state, round, slice, Deadline.Never))], Deadline.Never);
        }

        return state;
    }
}
