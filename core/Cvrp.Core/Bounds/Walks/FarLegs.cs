using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Walks;

/// <summary>
/// Tries every leg that is not near, for the walks of one load. Boxes around blocks of clients, and around groups of blocks, rule out
/// nearly all of them at once. Such a leg costs what <see cref="StraightLegs"/> says, which is never too much.
/// </summary>
internal sealed class FarLegs<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const int Lanes = Network.Lanes;

    // Covers turning costs into single precision, and the error of a squared length.
    private const float ConversionError = 64;

    private static readonly int[] LaneBits = [.. Enumerable.Range(0, Lanes).Select(lane => 1 << lane)];

    private readonly Network network;
    private readonly StraightLegs straight;
    private readonly NearLegs near;
    private readonly float allowance;

    // The clients, their blocks, and the groups of those.
    private readonly DepartureBoxes<TLanes>[] levels;

    // By node, the cost that an arrival must be below.
    private readonly float[] goals;

    // By node, a bit for each client of the block in hand to which it has no far leg.
    private readonly uint[] nearLanes;

    private readonly int[] allGroups;
    private readonly int[][] found;

    public FarLegs(Network network, NearLegs near)
    {
        straight = new(network);
        (this.network, this.near, allowance) = (network, near, straight.Shortfall + ConversionError);
        levels = [new(straight, 1), new(straight, Lanes), new(straight, Lanes * Lanes)];
        goals = [.. Enumerable.Repeat(-DepartureBoxes<TLanes>.Absent, network.Width)];
        (nearLanes, found) = (new uint[network.Width], [new int[network.Width + Lanes], new int[network.Width + Lanes]]);
        allGroups = [.. Enumerable.Range(0, levels[2].Cheapest.Length / Lanes)];
    }

    /// <summary>
    /// Lowers each arrival that a far leg beats, and notes in a row of the sources where it starts. Costs are in ticks. It is incomplete if
    /// the deadline passes: where thousands of clients share a place, no box rules anything out.
    /// </summary>
    [MethodImpl(Hot)]
    public void Relax(int[] departures, int[] arrivals, int[] sources, int row, Deadline deadline)
    {
        for (var node = 1; node < network.Count; node++)
        {
            (levels[0].Cheapest[node], goals[node]) = (departures[node], arrivals[node] + allowance);
        }

        levels[1].Survey(levels[0]);
        levels[2].Survey(levels[1]);
        for (var start = 0; start < network.Width && (start % (Lanes * Lanes) != 0 || !deadline.HasPassed); start += Lanes)
        {
            foreach (var (from, lanes) in near.Into[start / Lanes])
            {
                nearLanes[from] = lanes;
            }

            RelaxBlock(start, departures, arrivals, sources, row);
            foreach (var (from, _) in near.Into[start / Lanes])
            {
                nearLanes[from] = 0;
            }
        }
    }

    [MethodImpl(Hot)]
    private void RelaxBlock(int start, int[] departures, int[] arrivals, int[] sources, int row)
    {
        var target = levels[1].TargetAt(start / Lanes, goals);
        var count = levels[2].Reaching(allGroups, target, found[0]);
        count = levels[1].Reaching(found[0].AsSpan(0, count), target, found[1]);
        count = levels[0].Reaching(found[1].AsSpan(0, count), target, found[0]);
        for (var first = start; first < start + Lanes; first += TLanes.Count)
        {
            foreach (var from in found[1].AsSpan(0, levels[0].Reaching(found[0].AsSpan(0, count), first, goals, nearLanes, found[1])))
            {
                var costs = TLanes.IntAdd(straight.Block<TLanes>(from, first), TLanes.All(departures[from]));
                var isFar = TLanes.IntEquals(Blocks<TLanes>.At(LaneBits, first - start) & TLanes.All((int)nearLanes[from]), default);
                var isBetter = TLanes.IntLess(costs, Blocks<TLanes>.At(arrivals, first)) & isFar;
                Blocks<TLanes>.Put(arrivals, first, TLanes.Select(isBetter, costs, Blocks<TLanes>.At(arrivals, first)));
                var source = TLanes.Select(isBetter, TLanes.All(from), Blocks<TLanes>.At(sources, row + first));
                Blocks<TLanes>.Put(sources, row + first, source);
            }
        }
    }
}
