namespace Cvrp.Core.Tests;

public sealed class SolverTests
{
    private static readonly SolveOptions Quick = new() { Iterations = 20_000, Threads = 2, Bound = false };

    [Fact]
    public void A_tiny_instance_is_solved_and_proved_optimal()
    {
        var plan = Solve(Instances.FourClients(), new() { TimeLimit = TimeSpan.FromHours(1) });

        Assert.Equal((100, 100, 0), (plan.Cost, plan.LowerBound, plan.Gap));
    }

    [Fact]
    public void Without_the_bound_nothing_is_claimed_even_for_an_optimal_plan()
    {
        var plan = Solve(Instances.FourClients(), Quick);

        Assert.Equal((100, null, null), (plan.Cost, plan.LowerBound, plan.Gap));
    }

    [Theory]
    [InlineData(true, 5, 0)]
    [InlineData(false, 5, 0)]
    [InlineData(false, 0, 5)]
    public void A_day_whose_orders_are_all_cancelled_has_no_routes(bool bound, double moveCost, double balance)
    {
        var options = Quick with { StartFrom = [["gone"]], MoveCost = moveCost, Balance = balance, Bound = bound };

        var plan = Solve(new(Instances.At("depot", 0, 0, 0), [], 3), options);

        Assert.Equal((0, 0), (plan.Routes.Count, plan.Cost));
    }

    [Fact]
    public void A_new_plan_with_a_move_cost_is_bounded_where_the_length_binds()
    {
        var instance = Instances.Random(5, 20, largestDemand: 1, fleet: new() { MaxRouteLength = 220 });
        var earlier = Solve(instance, Quick with { Bound = false });
        var options = Quick with { StartFrom = [.. earlier.Routes.Select(route => route.Stops)], MoveCost = 1, Threads = 1, Bound = true };

        var plan = Solve(instance, options);

        Assert.True(earlier.Routes.Count > 1);
        Assert.InRange(plan.LowerBound!.Value, 1, earlier.Cost);
    }

    [Fact]
    public void No_stops_give_no_routes()
    {
        var plan = Solve(Instances.Random(1, 0), new());

        Assert.Equal((0, 0), (plan.Cost, plan.Routes.Count));
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(60, 3)]
    [InlineData(500, 2)]
    public void Seed_iterations_and_threads_fix_the_routes_with_or_without_the_bound(int clients, int threads)
    {
        var instance = Instances.Random(2, clients, largestDemand: 12);
        var options = Quick with { Threads = threads };

        Assert.Equal(Ids(Solve(instance, options)), Ids(Solve(instance, options with { Bound = true })));
        Assert.NotEqual(Ids(Solve(instance, options)), Ids(Solve(instance, options with { Seed = 2 })));
    }

    [Theory]
    [InlineData(CostKind.Euclidean)]
    [InlineData(CostKind.NonMetric)]
    public void The_search_improves_on_the_papers_winner_and_keeps_its_guarantee(CostKind kind)
    {
        var instance = Instances.Random(4, 40, kind);

        var options = Quick with { Epsilon = new(1, 8) };

        var (paper, searched) = (Solve(instance, options with { Improve = false }), Solve(instance, options));

        Assert.Equal(paper.Candidates.Min(candidate => candidate.Cost)!.Value, paper.Cost, 1e-6);
        Assert.True(searched.Cost < paper.Cost);
        Assert.Equal(paper.Guarantee, searched.Guarantee);
        Assert.True(Solve(instance, options with { Iterations = 1 }).Cost <= paper.Cost);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fleet_with_no_room_to_spare_is_filled_exactly(bool improve)
    {
        var plan = Solve(SixFullLoads(vehicles: 6), Quick with { Improve = improve, Iterations = 100_000 });

        Assert.Equal([60, 60, 60, 60, 60, 60], plan.Routes.Select(route => route.Load));
        Assert.Null(plan.Guarantee.Ratio);
    }

    [Fact]
    public void Proved_impossible_is_told_apart_from_not_found()
    {
        var tooFew = Assert.Throws<NoPlanException>(() => Solve(SixFullLoads(vehicles: 5), Quick));
        var noTime = Assert.Throws<NoPlanException>(() => Solve(SixFullLoads(vehicles: 6), Quick with { Iterations = 0 }));

        Assert.Equal((true, false), (tooFew.IsProved, noTime.IsProved));
    }

    [Fact]
    public void Closed_roads_are_never_taken()
    {
        // Only a ring and a few chords are open, and every third stop has a road to and from the depot.
        const int Nodes = 31;
        var matrix = new double[Nodes, Nodes];
        for (var cell = 0; cell < Nodes * Nodes; cell++)
        {
            var (from, to) = Math.DivRem(cell, Nodes);
            var isOpen = from == 0 ? to % 3 == 1 : to == 0 ? from % 3 == 0 : to - from is 1 or 4;
            matrix[from, to] = isOpen ? 5 + (cell % 7) : double.PositiveInfinity;
        }

        var instance = new Instance(new("depot"), Enumerable.Range(1, Nodes - 1).Select(node => new Stop($"{node}", 1)), 7, matrix);

        Assert.True(PlanChecker.Check(instance, Ids(Solve(instance, Quick))).IsFeasible);
    }

    [Fact]
    public void A_full_fleet_on_few_open_roads_gets_a_plan()
    {
        // Eight hidden routes of five stops each fill their vehicles exactly, and few other roads are open.
        var (random, matrix) = (new Random(1), new double[41, 41]);
        for (var cell = 0; cell < matrix.Length; cell++)
        {
            var (from, to) = Math.DivRem(cell, 41);
            var isHidden = from == 0 ? to % 5 == 1 : to == (from % 5 == 0 ? 0 : from + 1);
            matrix[from, to] = isHidden || random.Next(6) == 0 ? random.Next(10, 100) : double.PositiveInfinity;
        }

        var demands = Enumerable.Range(0, 8).Select(_ => random.GetItems<int>([.. Enumerable.Range(1, 24)], 4))
            .SelectMany(four => four.Append(100 - four.Sum()));
        var instance = new Instance(new("depot"), demands.Select((demand, at) => new Stop($"{at}", demand)), 100, matrix)
        {
            Fleet = new() { Vehicles = 8 },
        };

        Assert.Equal(Enumerable.Repeat(100m, 8), Solve(instance, Quick with { Iterations = 100 }).Routes.Select(route => route.Load));
    }

    [Fact]
    public void A_start_from_an_earlier_plan_keeps_its_quality_when_stops_come_and_go()
    {
        var today = Instances.Random(8, 120, largestDemand: 12);
        var yesterday = new Instance(today.Depot, today.Stops.Skip(2).Append(Instances.At("gone", 5, 50, 50)), today.Capacity);
        var earlier = Solve(yesterday, Quick);

        var plan = Solve(today, Quick with { Iterations = 0, StartFrom = Ids(earlier) });

        Assert.True(plan.Cost < Solve(today, Quick with { Iterations = 0 }).Cost);
        Assert.Contains("Since the earlier plan, 2 of the stops are new and 1 are gone.", plan.Warnings);
    }

    [Fact]
    public void Cancellation_gives_the_best_plan_so_far()
    {
        using var stop = new CancellationTokenSource();
        List<SolveProgress> heard = [];
        var progress = new Listener(report =>
        {
            heard.Add(report);
            if (heard.Count(each => each.Stage == "search") == 2)
            {
                stop.Cancel();
            }
        });

        var plan = Solver.Solve(Instances.Random(9, 80), Quick with { Iterations = 20_000_000 }, progress, stop.Token);

        Assert.Equal(heard[^1].Cost!.Value, plan.Cost, 1e-6);
        Assert.InRange(heard[^1].Done, 0, 0.1);
    }

    [Fact]
    public void A_run_that_is_cancelled_before_it_starts_still_gives_a_checked_plan()
    {
        var instance = Instances.Random(9, 80);

        Assert.True(PlanChecker.Check(instance, Ids(Solver.Solve(instance, null, null, new(canceled: true)))).IsFeasible);
    }

    [Fact]
    public void A_target_gap_ends_the_run_once_it_is_proved()
    {
        // So many iterations would pay for the finest grid of guesses.
        SolveOptions options = new() { TargetGap = 0.2, Iterations = long.MaxValue / 2, Threads = 2, Epsilon = new(1, 8) };

        var plan = Solve(Instances.Random(10, 50), options);

        Assert.InRange(plan.Gap!.Value, 0, 0.2);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e12)]
    public void The_unit_of_length_does_not_matter(double unit)
    {
        var plain = Instances.Random(11, 20);
        Stop Scaled(Stop stop) => stop with { Location = Location.FromXY(stop.Location!.Value.X * unit, stop.Location.Value.Y * unit) };

        var scaled = Solve(new(Scaled(plain.Depot), plain.Stops.Select(Scaled), plain.Capacity), Quick);

        Assert.Equal(Solve(plain, Quick).Cost, scaled.Cost / unit, 1e-6);
    }

    [Fact]
    public void Demands_with_more_digits_than_fit_are_rounded_up_and_the_plan_says_so()
    {
        var places = Instances.Random(12, 15);
        var instance =
            new Instance(places.Depot, places.Stops.Select((stop, at) => stop with { Demand = 1000m / (3.1m + (at / 97m)) }), 1000);

        var plan = Solve(instance, Quick with { Bound = true });

        Assert.Equal(5, plan.Routes.Count);
        Assert.Contains(plan.Warnings, warning => warning.Contains("rounded them up", StringComparison.Ordinal));
    }

    [Fact]
    public void An_overload_in_the_last_decimal_does_not_stall_the_search()
    {
        var places = Instances.Random(13, 90);
        Instance With(params decimal[] demands) =>
            new(places.Depot, places.Stops.Select((stop, index) => stop with { Demand = demands[index % 3] }), 100);

        var plan = Solve(With(16.6666666666667m, 33.3333333333334m, 66.6666666666667m), Quick);

        // Rounding up to two decimals allows the same routes.
        Assert.InRange(plan.Cost / Solve(With(16.67m, 33.34m, 66.67m), Quick).Cost, 0.98, 1.02);
    }

    [Fact]
    public void A_stop_exactly_at_the_length_limit_does_not_stall_the_search()
    {
        var places = Instances.Random(14, 60, largestDemand: 12);
        Stop[] stops = [Instances.At("far", 1, 50, 130.3), .. places.Stops];
        Instance With(double limit) => new(Instances.At("depot", 0, 50, 50), stops, 60) { Fleet = new() { MaxRouteLength = limit } };

        Assert.InRange(Solve(With(160.6), Quick).Cost / Solve(With(160.601), Quick).Cost, 0.98, 1.02);
    }

    [Fact]
    public void A_vehicle_cost_that_dwarfs_the_legs_still_leaves_short_routes()
    {
        var places = Instances.Random(15, 60);
        double Driven(double vehicleCost)
        {
            var stops = places.Stops.Select(stop => stop with { Demand = 1 });
            var plan = Solve(new(places.Depot, stops, 7) { Fleet = new() { VehicleCost = vehicleCost } }, Quick);
            return plan.Cost - (plan.Routes.Count * vehicleCost);
        }

        Assert.InRange(Driven(1e11) / Driven(1e4), 0.97, 1.03);
    }

    // Six vehicles hold the demands only as sets such as 31 + 17 + 12.
    private static Instance SixFullLoads(int vehicles)
    {
        decimal[] demands = [31, 17, 12, 29, 20, 11, 25, 22, 13, 33, 14, 13, 27, 19, 14, 24, 21, 15];
        var places = Instances.Random(6, demands.Length);
        var stops = places.Stops.Zip(demands, (stop, demand) => stop with { Demand = demand });
        return new(places.Depot, stops, 60) { Fleet = new() { Vehicles = vehicles } };
    }

    private static Plan Solve(Instance instance, SolveOptions options) =>
        Solver.Solve(instance, options, null, TestContext.Current.CancellationToken);

    private static IReadOnlyList<string>[] Ids(Plan plan) => [.. plan.Routes.Select(route => route.Stops)];

    private sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }
}
