using System.Runtime.InteropServices;

namespace Cvrp.Approximation;

/// <summary>
/// The tours that a greedy step chooses from, each in its cheapest order, numbered by rising c/σ: every singleton, and
/// the longer tours with c &lt; σ. Where another tour would do for a step, so would one of its singletons.
/// </summary>
internal sealed class TourPool
{
    private readonly int[] members;
    private readonly Entry[] tours;

    public TourPool(List<int> members, List<Entry> found, bool isExact)
    {
        (this.members, tours, IsExact) = (new int[members.Count], new Entry[found.Count], isExact);
        var (ratios, order) = (new double[found.Count], new int[found.Count]);
        for (var index = 0; index < order.Length; index++)
        {
            (ratios[index], order[index]) = (found[index].Cost / found[index].Sigma, index);
        }

        Array.Sort(ratios, order);
        for (var (tour, start) = (0, 0); tour < order.Length; start += tours[tour++].Length)
        {
            var entry = found[order[tour]];
            CollectionsMarshal.AsSpan(members).Slice(entry.Start, entry.Length).CopyTo(this.members.AsSpan(start));
            tours[tour] = entry with { Start = start };
        }
    }

    public int Count => tours.Length;

    /// <summary>False if it holds only tours among near neighbours.</summary>
    public bool IsExact { get; }

    public ReadOnlySpan<int> this[int tour] => members.AsSpan(tours[tour].Start, tours[tour].Length);

    public double Sigma(int tour) => tours[tour].Sigma;

    /// <summary>The paper's c_δ: the lesser of driving the tour and leaving its clients to δ-ITP.</summary>
    public double TruncatedCost(int tour) => double.MinNative(tours[tour].Cost, tours[tour].Sigma);

    /// <summary>False for a tour that the paper dissolves.</summary>
    public bool IsWorthKeeping(int tour) => tours[tour].Cost <= tours[tour].Sigma;

    /// <summary>A tour as a slice of a list of clients.</summary>
    internal readonly record struct Entry(int Start, int Length, double Cost, double Sigma);
}
