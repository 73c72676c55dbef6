namespace Cvrp.Formats;

/// <summary>A road server's tables for a draft.</summary>
/// <param name="Kilometres">Row-major between the draft's nodes, with +∞ where there is no way.</param>
/// <param name="Seconds">Likewise.</param>
/// <param name="Reading">What the instance says of its costs.</param>
internal sealed record RoadCosts(double[] Kilometres, double[] Seconds, Reading Reading)
{
    /// <summary>A yard or a drive may be this long. Beyond it, the road is as a rule not the stop's.</summary>
    private const double FarMetres = 250;
    private const int MostNamed = 10;

    private static readonly Reading OfServer = new("costs", "road server");

    public static bool AreOf(Instance instance) => instance.ReadAs.Any(reading => reading with { Remark = null } == OfServer);

    /// <summary>The reading gets a remark where the costs are the server's seconds.</summary>
    public static bool AreKilometresOf(Instance instance) => instance.ReadAs.Contains(OfServer);

    /// <summary>Null if the source is optional and does not suit the draft. Warns of stops that are off the roads or cut off.</summary>
    /// <exception cref="RoadServerException">The server has failed.</exception>
    public static RoadCosts? Fetch(RoadSource source, Draft draft, bool hasOwnCosts, List<string> warnings)
    {
        var offGlobe = Array.FindIndex(draft.Nodes, stop => stop.Location?.IsGeographic != true);
        if (hasOwnCosts || offGlobe >= 0)
        {
            return source.IsOptional ? null
                : hasOwnCosts ? throw draft.File.Fault("there is both a matrix and a road server; give one of them")
                : throw draft.Fault(offGlobe, $"a road server needs the latitude and longitude of {Name(offGlobe)}");
        }

        if (TableOf(source, draft) is not { } table)
        {
            return null;
        }

        var (nodes, depots) = (Enumerable.Range(0, draft.Nodes.Length).ToList(), draft.Depots);
        Warn(
            [.. nodes.Where(node => table.SnapOf(node) > FarMetres).OrderByDescending(table.SnapOf)],
            node => $"is {Math.Round(table.SnapOf(node))} m from the nearest road, and is planned as if on it. Check its coordinates",
            "are far from any road");
        Warn(
            [.. nodes.Except(depots).Where(node => !IsReached(node) || depots.All(depot => IsClosed(node, depot)))],
            node => IsReached(node) ? "has no way by road back to a depot" : "cannot be reached by road from a depot",
            "are cut off");
        return new(table.Kilometres, table.Seconds, OfServer);

        string Name(int node) => UserText.Quote(draft.Nodes[node].Id);

        bool IsClosed(int from, int to) => double.IsInfinity(table.Kilometres[(from * nodes.Count) + to]);

        bool IsReached(int node) => !depots.All(depot => IsClosed(depot, node));

        void Warn(List<int> found, Func<int, string> what, string others)
        {
            warnings.AddRange(found.Take(MostNamed).Select(node => $"{draft.PlaceOf(node)}: {Name(node)} {what(node)}."));
            if (found.Count > MostNamed)
            {
                warnings.Add($"{draft.File.Name}: in all, {found.Count} stops {others}.");
            }
        }
    }

    private static RoadMatrix? TableOf(RoadSource source, Draft draft)
    {
        try
        {
            return source.TableOf(draft.Nodes);
        }
        catch (InputException error)
        {
            throw error.About is Stop stop
                ? draft.Fault(Array.IndexOf(draft.Nodes, stop), error.Message.TrimEnd('.'))
                : draft.File.Fault(error.Message.TrimEnd('.'));
        }
    }
}
