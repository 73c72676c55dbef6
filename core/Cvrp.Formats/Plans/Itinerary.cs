namespace Cvrp.Formats;

/// <summary>One call at a stop.</summary>
/// <param name="Node">The stop's node in the instance.</param>
/// <param name="Stop">The stop, with the demand that this visit serves.</param>
/// <param name="Distance">The cost of the legs from the depot to here.</param>
internal sealed record Visit(int Node, Stop Stop, double Distance);

/// <summary>A plan's routes joined with the instance's stops, for the writers that show more than ids.</summary>
internal static class Itinerary
{
    public static Visit[][] Of(Plan plan, Instance instance) =>
        Array.ConvertAll(instance.NodesOf(plan.Routes.Select(route => route.Stops)), nodes =>
        {
            var (at, distance) = (0, 0.0);
            return Array.ConvertAll(nodes, node =>
            {
                distance += node > 0
                    ? instance.Distances[at, node]
                    : throw new ArgumentException("The plan is of another instance.", nameof(plan));
                at = node;
                return new Visit(node, instance[node], distance);
            });
        });

    /// <summary>The headers of the planner's columns, changed where they would repeat one of ours or each other.</summary>
    public static string[] ExtraHeaders(Instance instance, IEnumerable<string> ours)
    {
        HashSet<string> used = new(ours, StringComparer.OrdinalIgnoreCase);
        return [.. instance.ExtraColumns.Select(name => Variants(name).First(used.Add))];

        static IEnumerable<string> Variants(string name) => Enumerable.InfiniteSequence(2, 1).Select(n => $"{name} {n}").Prepend(name);
    }
}
