namespace Cvrp.Bounds.Routes;

/// <summary>Demands as small positive whole numbers, such that each feasible route still fits in <see cref="Capacity"/>.</summary>
internal sealed record LoadLevels(int[] Demand, int Capacity)
{
    private const int MostLevels = 2048;
    private const int MostNodesTimesLevels = 8_000_000;

    /// <summary>Null if too many demands are next to nothing.</summary>
    public static LoadLevels? Of(Network network)
    {
        var capacity = Math.Clamp(network.Demand.Sum(), 1, network.Capacity);
        var mostLevels = Math.Min(MostLevels, MostNodesTimesLevels / network.Count);
        var zeros = network.Demand.Skip(1).Count(demand => demand == 0);
        var levels = capacity > mostLevels ? mostLevels : capacity * Math.Min(zeros + 1, mostLevels / capacity);
        var scaled = Array.ConvertAll(network.Demand, demand => (int)(demand * levels / capacity));

        // Every visit must use up something, or a path could circle for ever. The capacity grows by all that is added.
        var raised = scaled.Skip(1).Count(demand => demand == 0);
        return raised > mostLevels ? null : new([0, .. scaled.Skip(1).Select(demand => Math.Max(demand, 1))], (int)levels + raised);
    }

    /// <summary>About how many paths to a client differ in load and are worth keeping.</summary>
    public int PathsPerClient(Network network) => Math.Min(Capacity, 20 * network.ClientsPerRoute);
}
