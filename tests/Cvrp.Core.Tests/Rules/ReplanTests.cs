namespace Cvrp.Core.Tests.Rules;

public sealed class ReplanTests
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("CVRP_SEEDS") ?? "200", null) / 4;
    private static readonly SolveOptions Quick = new() { Iterations = 1500, Threads = 1, Bound = false };

    [Fact]
    public void Nothing_before_now_changes_and_no_goods_change_vehicles_on_the_road()
    {
        var (begunStops, carried) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var (today, random) = (RandomRules.Draw(seed, 24, isGenerous: true), new Random(seed));

            // The last four orders have not come yet, so no vehicle may serve them.
            var morning =
                today.With(
                    [.. today.Stops.Select((stop, at) => at < 20 ? stop : stop with { Prize = 0, Priority = null, AllowedVehicles = [] })],
                        [.. today.Kinds]);
            var earlier = Solve(morning, Quick);
            var now = random.Next(5, 70);
            var stops = today.Stops.Select((stop, at) => at < 20 ? stop : stop with { Prize = null, Priority = 5 }).ToArray();

            var plan = Solve(today.With(stops, [.. today.Kinds]),
                Quick with { StartFrom = [.. earlier.Routes.Select(route => route.Stops)], Now = now, MoveCost = seed % 2 * 5 });

            Assert.Empty(Past(earlier, now).Except(Past(plan, now)).Concat(Past(plan, now).Except(Past(earlier, now)))
                .Select(step => $"{seed}: {step}"));
            Assert.Equal(Aboard(earlier, today, now), Aboard(plan, today, now));
            (begunStops, carried) = (begunStops + Past(plan, now).Count, carried + Aboard(plan, today, now).Count);
        }

        Assert.True(begunStops > 3 * Seeds && carried > Seeds);
    }

    [Fact]
    public void A_move_cost_keeps_stops_on_their_vehicles_and_is_no_part_of_the_cost()
    {
        var instance = Instances.Random(3, 40, largestDemand: 12);
        var poor = Solve(instance, Quick with { Improve = false });
        var options = Quick with { Iterations = 20_000, StartFrom = [.. poor.Routes.Select(route => route.Stops)] };

        var (kept, free) = (Solve(instance, options with { MoveCost = 1000 }), Solve(instance, options with { MoveCost = 0.001 }));

        Assert.Equal(poor.Routes.Select(route => route.Stops.Order()), kept.Routes.Select(route => route.Stops.Order()));
        Assert.True(free.Cost < kept.Cost);
        Assert.Equal(PlanChecker.Check(instance, free.Routes.Select(route => route.Stops)).Cost, free.Cost);
        Assert.All(free.Routes, route => Assert.Null(route.Vehicle));
    }

    [Fact]
    public void A_stop_that_has_been_served_cannot_be_cancelled()
    {
        Instance With(params Stop[] stops) => new([Instances.At("yard", 0, 0, 0)], stops, [new("van", 10) { Shift = new(0, 100) }], null);
        var earlier = Solve(With(Instances.At("mill", 1, 10, 0)), Quick);
        var options = Quick with { StartFrom = [earlier.Routes[0].Stops], Now = 5 };

        var error = Assert.Throws<InputException>(() => Solve(With(Instances.At("inn", 1, 0, 10)), options));

        Assert.StartsWith("Stop 'mill' is gone, but by 5 the earlier plan has served it or set out for it.", error.Message);
    }

    [Fact]
    public void A_new_delivery_waits_until_a_vehicle_is_at_a_depot()
    {
        Instance With(params Stop[] stops) =>
            new([Instances.At("yard", 0, 0, 0)], stops, [new("van", 10) { Count = 1, ReloadDepots = ["yard"] }], null);
        var earlier = Solve(With(Instances.At("mill", 1, 10, 0)), Quick);
        var today = With(Instances.At("mill", 1, 10, 0), Instances.At("inn", 1, 11, 0));

        var (onTheRoad, atHome) = (At(5), At(50));

        Assert.Equal(["mill", "yard", "inn"], onTheRoad.Stops);
        Assert.Equal((31, 61), (onTheRoad.Times!.Stops[2].Start, atHome.Times!.Stops[2].Start));

        Route At(double now) => Solve(today, Quick with { StartFrom = [earlier.Routes[0].Stops], Now = now }).Routes.Single();
    }

    [Fact]
    public void A_balance_evens_out_the_days_at_a_price()
    {
        var instance = Instances.Random(4, 40, largestDemand: 12);
        double Spread(Plan plan) => plan.Routes.Max(route => route.Cost) / plan.Routes.Min(route => route.Cost);

        var (cheap, even) =
            (Solve(instance, Quick with { Iterations = 30_000 }), Solve(instance, Quick with { Iterations = 30_000, Balance = 5 }));

        Assert.True(Spread(cheap) > 1.3 && Spread(even) < 1.1 && even.Cost > cheap.Cost, $"{Spread(cheap)}, {Spread(even)}");
    }

    // Each departure, start of work and break before the time, with its vehicle.
    private static List<string> Past(Plan plan, double now) => [.. plan.Routes.SelectMany(route => route.Stops.Zip(route.Times!.Stops)
        .SelectMany(call => new[] { (call.Second.Start, $"starts {call.First}"), (call.Second.Departure, $"leaves {call.First}") })
        .Concat(route.Times.Breaks.Select(rest => (rest.Start, $"rests after {rest.After}"))).Append((route.Times.Departure, "sets out"))
        .Where(step => step.Item1 < now).Select(step => $"{route.Vehicle} {step.Item2} at {step.Item1}")).Order()];

    // The stops whose goods are loaded before the time, with their vehicles.
    private static List<string> Aboard(Plan plan, Instance instance, double now) => [.. plan.Routes.SelectMany(route =>
    {
        var loading = route.Times!.Departure;
        return route.Stops.Zip(route.Times.Stops).Select(call =>
        {
            loading = instance.IsDepot(instance.NodeOf(call.First)) ? call.Second.Start : loading;
            return loading < now && instance[instance.NodeOf(call.First)].Delivers
                ? $"{call.First} on {route.Vehicle} since {loading}"
                : null;
        });
    }).OfType<string>().Order()];

    private static Plan Solve(Instance instance, SolveOptions options) =>
        Solver.Solve(instance, options, null, TestContext.Current.CancellationToken);
}
