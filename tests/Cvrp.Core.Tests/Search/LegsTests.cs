using Cvrp.Search;
using Cvrp.Vectors;

namespace Cvrp.Core.Tests.Search;

public sealed class LegsTests
{
    public static TheoryData<string> Kinds => ["plane", "rounded", "globe", "asymmetric", "large manhattan", "exact"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_client_goes_where_a_plain_scan_finds_the_least_detour(string kind)
    {
        var problem = new Problem(InstanceOf(kind));
        var (space, blinked) = (new SearchSpace(problem), 0);
        for (var length = 1; length <= 50; length++)
        {
            int[] path = [0, .. Enumerable.Range(1, length), 0];
            var client = 51 + (length % 9);
            var legs = kind == "exact" ? Legs.Exact(problem) : space.Legs;
            using var routes = new WorkingRoutes<Lanes128>(space, legs, new([new(0, path[1..^1])], [], new([0], 0), []));
            using var near = new Candidates<Lanes128>(space, routes, [client], new(length));
            routes.Charge(1e-9, 0);
            var least = path.Zip(path.Skip(1), (from, to) => problem.Cost(from, client) + problem.Cost(client, to) - problem.Cost(from, to))
                .Min();

            var random = new FastRandom(length);
            new Recreate<Lanes128>(space, routes, near, new(space, routes, near, random), random).TryInsertAll(client, [client], 1e6);

            Assert.Equal(length + 1, routes[0].Count);
            var detour = problem.Driven(routes.Clients(0)) - problem.Driven(path.AsSpan(1..^1));
            Assert.Equal(detour, routes.Change, 0.01);
            blinked += detour > least + 0.001 ? 1 : 0;
        }

        Assert.InRange(blinked, 0, 3);
    }

    private static Instance InstanceOf(string kind)
    {
        var plane = Instances.Random(1, kind == "large manhattan" ? 3100 : 60);
        Stop[] nodes = [plane.Depot, .. plane.Stops];
        var onGlobe = Array.ConvertAll(
            nodes, stop => stop with { Location = Location.FromLatLon(48 + (stop.Location!.Value.Y / 40), stop.Location.Value.X / 30) });
        return kind switch
        {
            "plane" => plane,
            "rounded" => Instances.Random(1, 60, CostKind.Rounded),
            "globe" => new(onGlobe[0], onGlobe[1..], 60),
            "asymmetric" or "exact" => Instances.Random(1, 60, CostKind.NonMetric),
            _ => new(
                nodes[0], nodes[1..], 60, new Distances([.. nodes.Select(stop => stop.Location!.Value)], Metric.Manhattan, Rounding.None)),
        };
    }
}
