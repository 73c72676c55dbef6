using Cvrp.Bounds;
using Cvrp.Bounds.Fleets;
using Cvrp.Stages;

namespace Cvrp.Core.Tests.Rules;

public sealed class FleetBoundTests(ITestOutputHelper output)
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("CVRP_PROOF_SEEDS") ?? "5", null);
    private static readonly int FirstSeed = int.Parse(Environment.GetEnvironmentVariable("CVRP_FIRST_SEED") ?? "0", null);

    [Fact]
    [Trait("Widths", "Own")]
    public void Bounds_and_proofs_on_short_routes_agree_with_an_independent_exact_solver() =>
        Agree(Seeds, seed => (14 + (seed % 5), 3 + (seed % 2)));

    [Fact]
    [Trait("Widths", "Own")]
    public void Bounds_and_proofs_on_routes_of_any_length_agree_with_it_too() => Agree(4 * Seeds, seed => (5 + (seed % 3), null));

    [Fact]
    public void A_plan_that_leaves_priority_out_is_not_called_optimal_for_being_cheap()
    {
        var problem = new Problem(Line(20, (stop, _) => stop with { Priority = 1 }, new VehicleKind("van", 100)));

        var bound = LowerBounds.Compute(problem, Deadline.Never, new() { Incumbent = () => problem.Evaluate(Array.Empty<Duty>()) });

        Assert.False(bound.IsMetBy(0));
    }

    [Fact]
    public void A_plan_that_serves_every_priority_is_proved_optimal()
    {
        var instance = Line(20, (stop, _) => stop with { Priority = 1 }, new VehicleKind("van", 10));

        var plan = Solver.Solve(instance, new() { Threads = 1, Iterations = 5000 }, null, TestContext.Current.CancellationToken);

        Assert.Equal(60, plan.Cost);
        Assert.InRange(plan.LowerBound!.Value, 60 * (1 - LowerBound.Tolerance), 60);
    }

    [Fact]
    public void Stops_that_need_a_skill_must_fit_in_the_vehicles_that_have_it()
    {
        VehicleKind[] kinds = [new("van", 10), new("fridge", 2) { Count = 2, Skills = ["cold"] }];
        var instance = Line(20, (stop, at) => at <= 5 ? stop with { Skills = ["cold"] } : stop, kinds);

        Assert.Equal(
            "the goods of stops 's1', 's2', 's3' and 2 more do not fit in the capacity of the vehicles: "
            + "there are 2 that may serve them, by skills and allowed vehicles.",
            Infeasibility.Prove(new(instance)));
    }

    [Fact]
    public void Stops_that_are_due_at_once_need_a_vehicle_each()
    {
        var instance =
            Line(20, (stop, at) => at % 5 == 0 ? stop with { Windows = [new(30, 34)] } : stop, new VehicleKind("van", 100) { Count = 3 });

        Assert.Equal(
            "the time windows of stops 's5', 's10', 's15' and 1 more let no vehicle serve two of them, "
            + "so 4 vehicles are needed, and there are 3.",
            Infeasibility.Prove(new(instance)));
    }

    [Fact]
    public void Too_much_work_for_the_shifts_is_proved_impossible_by_the_bound()
    {
        var problem = new Problem(
            Line(20, (stop, _) => stop with { Service = 10, Windows = [new(0, 60)] }, new VehicleKind("van", 100) { Count = 3 }));

        var proof = Infeasibility.Prove(problem, LowerBounds.Compute(problem, Deadline.Never));

        Assert.Null(Infeasibility.Prove(problem));
        Assert.Matches("^the vehicles cannot serve all the required stops.* leaves out stop 's.*time windows", proof);
    }

    [Fact]
    public void A_vehicle_that_is_needed_in_part_is_paid_in_full()
    {
        // Fractions of routes would do with 7 / 3 vans.
        var van = new VehicleKind("van", 100) { FixedCost = 1000, DistanceCost = 0, MaxStops = 3 };
        var problem = new Problem(Line(7, (stop, _) => stop with { Service = 1 }, van));

        Assert.InRange(FleetBounds.Ascend(problem, Deadline.Never, new()).Value, 2999.99, 3000);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    public void A_release_long_before_any_arrival_bars_no_stop(int? priority)
    {
        var van = new VehicleKind("van", 100) { Shift = new(0, 10_000) };
        var problem = new Problem(Line(5, Far, van));
        Stop Far(Stop stop, int at) =>
            stop with { Location = Location.FromXY(100 + at, 0), Release = at % 2, Priority = at == 2 ? priority : null };

        Assert.InRange(FleetBounds.Ascend(problem, Deadline.Never, new() { Incumbent = () => null }).Value, 209.9, 210);
    }

    [Fact]
    public void Beside_a_search_that_is_still_far_off_the_bound_finds_the_optimum_before_it_yields()
    {
        var random = new Random(2);
        var problem = new Problem(Line(70, Scattered, new VehicleKind("van", 9)));
        var plan = RulePropertyTests.Search(problem, 2, 0, 1).Best!;
        var hasWaited = false;

        var bound = FleetBounds.Ascend(
            problem, Deadline.Never, new() { Incumbent = Incumbent, Found = found => plan = found, YieldWhenStalled = true });

        Assert.True(bound.IsMetBy(plan.Cost), $"{bound} leaves {plan.Cost} open");

        Stop Scattered(Stop stop, int at)
        {
            var (place, opens) = (Location.FromXY(random.Next(-50, 50), random.Next(-50, 50)), random.Next(75, 250));
            return stop with { Location = place, Service = 10, Windows = [new(opens, opens + 30)] };
        }

        // The bound never yields in its first moments, and a fast machine would be done within them.
        Solution Incumbent()
        {
            Thread.Sleep(TimeSpan.FromSeconds(hasWaited ? 0 : BestBound.GraceSeconds));
            hasWaited = true;
            return plan;
        }
    }

    private static Instance Line(int stops, Func<Stop, int, Stop> change, params VehicleKind[] kinds) => new(
        [new("depot", 0, Location.FromXY(0, 0))], Enumerable.Range(1, stops)
            .Select(at => change(new($"s{at}", 1, Location.FromXY(at, 0)), at)), kinds, null);

    // Every seventh is planned again in the middle of its day.
    private static Problem ProblemOf(int seed, int stops, int? mostStops)
    {
        var problem = new Problem(AwkwardRules.Draw(seed, stops, mostStops));
        if (seed % 7 != 3 || RulePropertyTests.Search(problem, seed, 200, 1).Best is not { Routes.Length: > 0 and < 8 } plan)
        {
            return problem;
        }

        var routes = PlanChecker.Check(problem.Instance, Roster.Of(problem, plan.Duties(), null)).Routes;
        var now = routes.Average(route => route.Times!.Departure + (0.4 * (route.Times.End - route.Times.Departure)));
        var (instance, earlier) = Replan.Of(problem.Instance, new() { StartFrom = [.. routes.Select(route => route.Stops)], Now = now });
        return new(instance) { Earlier = earlier };
    }

    private void Agree(int count, Func<int, (int Stops, int? MostStops)> sizeOf)
    {
        var (faults, outcomes) = (new List<string>(), new List<string>());
        for (var seed = FirstSeed; seed < FirstSeed + count; seed++)
        {
            var problem = ProblemOf(seed, sizeOf(seed).Stops, sizeOf(seed).MostStops);
            var (outcome, fault) = Judge(problem, new(problem.Rules!), seed);
            outcomes.Add(outcome);
            output.WriteLine($"Seed {seed}: {outcome} {fault}");
            faults.AddRange(fault is null ? [] : [$"Seed {seed}: {fault}"]);
        }

        output.WriteLine(string.Join(", ", outcomes.CountBy(outcome => outcome).Select(entry => $"{entry.Value} {entry.Key}")));
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(outcomes.Count(outcome => outcome is "optimal" or "impossible"), count / 4, count);
    }

    // The bound runs alone, or beside a first plan, or beside a searched one.
    private static (string Outcome, string? Fault) Judge(Problem problem, RuledOptimum exact, int seed)
    {
        var plan = seed % 3 == 0 ? null : RulePropertyTests.Search(problem, seed, seed % 3 == 1 ? 0 : 1000, 1).Best;
        var hooks = new BoundHooks { Incumbent = seed % 3 == 0 ? null : () => plan, Found = found => plan = found };

        // The first seeds cover every width, and the later ones pair the widths with other starts.
        var bits = Widths.Available.ElementAt((seed + (seed / 6)) % Widths.Available.Count());

        // A bound is true whenever it is stopped, so the deadline only keeps a rare hard case short.
        var bound = FleetBounds.Ascend(problem, Deadline.After(4), hooks, bits);
        var tiny = TinyOptimum.Of(problem.Rules!)?.Score;
        if (exact.Plans.Count == 0)
        {
            return (Infeasibility.Prove(problem) ?? Infeasibility.Prove(problem, bound)) is null
                ? ("impossible but not proved", tiny is null ? null : "tiny")
                : ("impossible", null);
        }

        var (shortfall, fewest) =
            (plan is null || seed % 3 == 0 ? long.MaxValue : problem.ScoreOf(plan).Shortfall, exact.Plans.Min(other => other.Shortfall));
        var (least, isOptimal) = (exact.LeastCost(shortfall), plan is not null && bound.IsMetBy(plan.Cost));
        var fault = (Infeasibility.Prove(problem) ?? Infeasibility.Prove(problem, bound)) is { } proof ? $"a plan exists, but {proof}"
            : bound.Value > least * (1 + 1e-15) ? $"{bound} is above {least}"
            : isOptimal && (problem.ScoreOf(plan!).Shortfall > fewest || plan!.Cost > least * (1 + LowerBound.Tolerance))
                ? $"{plan!.Cost} is not optimal"
            : tiny is { } score && (score.Shortfall != fewest || Math.Abs(score.Cost - exact.LeastCost(fewest)) > 1e-12 * score.Cost)
                ? $"{score} is not the optimum"
            : null;
        return (isOptimal || bound.IsMetBy(least) ? "optimal" : bound.Value > 0.97 * least ? "within 3%" : "weaker", fault);
    }
}
