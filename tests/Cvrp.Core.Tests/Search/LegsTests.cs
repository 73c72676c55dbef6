using Cvrp.Search;

namespace Cvrp.Core.Tests.Search;

public sealed class LegsTests
{
    public static TheoryData<string> Kinds => ["plane", "rounded", "globe", "asymmetric", "large manhattan"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public unsafe void The_vector_scan_finds_the_leg_that_a_plain_scan_finds(string kind)
    {
        var problem = new Problem(InstanceOf(kind));
        var space = new SearchSpace(problem);
        var noBlinks = new float[128];
        for (var length = 1; length <= 50; length++)
        {
            int[] path = [0, .. Enumerable.Range(1, length), 0];
            using var routes = new WorkingRoutes(space, [path[1..^1]], 0);
            var client = 51 + (length % 9);
            var detours = path.Zip(
                path.Skip(1), (from, to) => problem.Cost(from, client) + problem.Cost(client, to) - problem.Cost(from, to)).ToList();

            fixed (float* blinks = noBlinks)
            {
                var least = space.Legs.LeastDetour(routes[0].Block, length, client, blinks, out var leg);

                Assert.Equal(detours.Min(), least, 0.001);
                Assert.Equal(detours.Min(), detours[leg], 0.001);
            }
        }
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
            "asymmetric" => Instances.Random(1, 60, CostKind.NonMetric),
            _ => new(nodes[0], nodes[1..], 60, new Distances([.. nodes.Select(stop => stop.Location!.Value)], Metric.Manhattan, Rounding.None)),
        };
    }
}
