using System.Runtime.CompilerServices;

namespace Cvrp.Approximation;

/// <summary>
/// A <see cref="TourPool"/> laid out for the Average Greedy step. Immutable, so all guesses and threads share it.
/// </summary>
internal sealed class CandidateIndex
{
    private readonly TourPool pool;
    private readonly List<TourGroup> groups = [];
    private readonly int nodes;

    // Each tour is one bit of one block.
    private readonly int[] bitOf;
    private readonly ulong[] allTours;

    // By client: the blocks that hold a tour through it, and those tours' bits.
    private readonly int[] start;
    private readonly int[] end;
    private readonly int[] blocksOf;
    private readonly ulong[] bitsOf;

    public CandidateIndex(TourPool pool, Buckets buckets, int clients)
    {
        (this.pool, bitOf, start) = (pool, new int[pool.Count], new int[clients + 2]);
        var members = ByBuckets(pool, buckets);
        foreach (var tours in members)
        {
            for (var slot = 0; slot < tours.Count; slot++)
            {
                bitOf[tours[slot]] = (Blocks * TourGroup.BlockSize) + slot;
                foreach (var client in pool[tours[slot]])
                {
                    start[client + 1]++;
                }
            }

            groups.Add(new(pool, buckets, [.. tours], Blocks, nodes));
            (Blocks, nodes) = (Blocks + groups[^1].Blocks, nodes + groups[^1].Nodes);
        }

        for (var client = 1; client < start.Length; client++)
        {
            start[client] = start[client - 1] + Math.Min(start[client], Blocks);
        }

        (end, allTours, blocksOf, bitsOf) = ([.. start], new ulong[Blocks], new int[start[^1]], new ulong[start[^1]]);
        members.ForEach(ListByClient);
    }

    public int Blocks { get; }

    /// <summary>The state of a new run, in which every tour is available in every copy.</summary>
    public Availability NewAvailability(int copies)
    {
        Availability availability = new(Blocks, nodes, copies);
        for (var block = 0; block < Blocks; block++)
        {
            availability.Bits.AsSpan(block * copies, copies).Fill(allTours[block]);
        }

        return availability;
    }

    /// <summary>
    /// The available tour with the least (costWeight·c_δ + Σ bucketWeight·r_b) / σ, or the first that reaches the floor.
    /// </summary>
    public TourChoice Choose(double costWeight, double[] bucketWeights, double floor, Availability availability)
    {
        TourChoice choice = new(floor);
        foreach (var group in groups)
        {
            group.Search(costWeight, bucketWeights, availability, ref choice);
        }

        return choice;
    }

    /// <summary>Serves the tour's clients in the first copy where it is available, and returns that copy.</summary>
    public int Take(int tour, Availability availability)
    {
        var (bits, copies, copy) = (availability.Bits, availability.Copies, 0);
        var (block, bit) = Math.DivRem(bitOf[tour], TourGroup.BlockSize);
        while ((bits[(block * copies) + copy] >> bit & 1) == 0)
        {
            copy++;
        }

        foreach (var client in pool[tour])
        {
            for (var (at, last) = (start[client], end[client]); at < last; at++)
            {
                bits[(blocksOf[at] * copies) + copy] &= ~bitsOf[at];
            }
        }

        return copy;
    }

    private static List<List<int>> ByBuckets(TourPool pool, Buckets buckets)
    {
        var byPair = new List<int>?[(buckets.Count + 1) * (buckets.Count + 1)];
        List<List<int>> members = [];
        for (var tour = 0; tour < pool.Count; tour++)
        {
            var (first, second) = TourGroup.BucketsOf(pool[tour], buckets);
            ref var tours = ref byPair[((first + 1) * (buckets.Count + 1)) + second + 1];
            if (tours is null)
            {
                members.Add(tours = []);
            }

            tours.Add(tour);
        }

        return members;
    }

    private void ListByClient(List<int> tours)
    {
        foreach (var tour in tours)
        {
            var (block, bit) = Math.DivRem(bitOf[tour], TourGroup.BlockSize);
            allTours[block] |= 1UL << bit;
            foreach (var client in pool[tour])
            {
                if (end[client] == start[client] || blocksOf[end[client] - 1] != block)
                {
                    blocksOf[end[client]++] = block;
                }

                bitsOf[end[client] - 1] |= 1UL << bit;
            }
        }
    }
}

/// <summary>The paper's A_t for one run: a bit for each tour and copy, set while none of its clients is served there.</summary>
internal sealed class Availability(int blocks, int nodes, int copies)
{
    public int Copies => copies;

    /// <summary>By block, then by copy.</summary>
    public ulong[] Bits { get; } = new ulong[blocks * copies];

    /// <summary>The nodes of the groups' trees that a search has found to be empty.</summary>
    public bool[] IsSpent { get; } = new bool[nodes];

    [MethodImpl(Inline)]
    public ulong InAnyCopy(int block)
    {
        var union = 0UL;
        foreach (var bits in Bits.AsSpan(block * copies, copies))
        {
            union |= bits;
        }

        return union;
    }
}
