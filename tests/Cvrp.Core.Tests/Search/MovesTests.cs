using Cvrp.Search;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Search;

public sealed class MovesTests
{
    [Fact]
    public void An_exchange_trades_clients_that_lie_far_apart_between_full_routes()
    {
        // Each route has one client that lies beside the other route.
        var problem = At(capacity: 3, (100, 0), (101, 0), (0, 102), (0, 100), (0, 101), (102, 0));
        var (space, random) = (new SearchSpace(problem), new FastRandom(1));
        using var routes = Routes(space, [1, 2, 3], [4, 5, 6]);
        using var near = new Candidates<Lanes128>(space, routes, [1, 2, 3, 4, 5, 6], random);
        Array.Clear(near.Blinks);
        var exchange = new Exchange<Lanes128>(space, routes, new(space, routes, near, random));

        Assert.True(exchange.Try(3, threshold: 0));
        routes.Commit();

        Assert.Equal([[1, 2, 6], [3, 4, 5]], routes.ToDuties().Select(route => route.Nodes.Order().ToArray()));
        Assert.Equal(4 * 102, routes.Driven, 0.01);
        Assert.False(exchange.Try(3, threshold: 0));
    }

    [Fact]
    public void A_ruin_turns_round_a_stretch_that_is_longer_than_any_string()
    {
        // Out along one side of a street and back along the other, but the sides are swapped from the middle on.
        const int Side = 60;
        var problem = At(capacity: 2 * Side, [.. Enumerable.Range(0, 2 * Side).Select(at => (1 + (at % Side), at < Side ? 1 : -1))]);
        int[] start =
        [
            .. Enumerable.Range(1, Side / 2),
            .. Enumerable.Range(Side + 1 + (Side / 2), Side / 2),
            .. Enumerable.Range(1 + (Side / 2), Side / 2).Reverse(),
            .. Enumerable.Range(Side + 1, Side / 2).Reverse(),
        ];
        var (space, random) = (new SearchSpace(problem), new FastRandom(1));
        using var routes = Routes(space, start);
        var ruin = new Ruin<Lanes128>(space, routes, null, problem.Clients, random);

        var turns = 0;
        for (var move = 0; move < 100; move++)
        {
            int[] removed = [.. ruin.Around(Side / 2)];
            int[] left = [.. routes.Clients(0)];
            Assert.Equal(start.Order(), left.Concat(removed).Order());
            turns += left.SequenceEqual(start.Except(removed)) ? 0 : 1;
            routes.RollBack();
        }

        Assert.InRange(turns, 10, 50);
    }

    private static Problem At(int capacity, params (int X, int Y)[] places) => new(new(
        new("depot", 0, Location.FromXY(0, 0)),
        places.Select((place, index) => new Stop($"{index + 1}", 1, Location.FromXY(place.X, place.Y))),
        capacity));

    private static WorkingRoutes<Lanes128> Routes(SearchSpace space, params int[][] plan)
    {
        var routes = new WorkingRoutes<Lanes128>(space, space.Legs, Part.Whole(space.Problem, space.Problem.Evaluate(plan).Duties()));
        routes.Charge(space.Prohibitive, 1);
        return routes;
    }
}
