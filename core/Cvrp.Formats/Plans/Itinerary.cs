namespace Cvrp.Formats;

/// <summary>One call at a stop, or at a depot to reload.</summary>
/// <param name="Node">The stop's node in the instance.</param>
/// <param name="Stop">The stop, with the demand that this visit serves.</param>
/// <param name="Distance">The length of the legs from the route's start to here.</param>
internal sealed record Visit(int Node, Stop Stop, double Distance);

/// <summary>A plan's routes joined with the instance's stops, for the writers that show more than ids.</summary>
internal static class Itinerary
{
    public static Visit[][] Of(Plan plan, Instance instance) => Array.ConvertAll(RouteDay.Of(plan, instance), day => day.Visits);

    /// <summary>The headers of the planner's columns, changed where they would repeat one of ours or each other.</summary>
    public static string[] ExtraHeaders(Instance instance, IEnumerable<string> ours)
    {
        HashSet<string> used = new(ours, StringComparer.OrdinalIgnoreCase);
        return [.. instance.ExtraColumns.Select(name => Unused(name, used))];
    }

    /// <summary>The name, or the name with a number, which is then used too.</summary>
    public static string Unused(string name, HashSet<string> used) =>
        Enumerable.InfiniteSequence(2, 1).Select(number => $"{name} {number}").Prepend(name).First(used.Add);
}
