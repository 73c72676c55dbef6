using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Search;

/// <summary>Orders removed clients at random, by falling demand, from far to near, or from near to far, in the ratio 4:4:2:1.</summary>
internal sealed class InsertionOrder(SearchSpace space, FastRandom random)
{
    private readonly long[] demand = space.Problem.Demand;
    private readonly int[] keys = new int[Ruin.MostRemoved];
    private readonly int[] ordered = new int[Ruin.MostRemoved];

    /// <summary>A key's last bits hold its index, so keys differ, and counting the smaller ones sorts without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Of(ReadOnlySpan<int> clients)
    {
        var rule = random.Below(11);
        Array.Fill(keys, int.MaxValue);
        for (var index = 0; index < clients.Length; index++)
        {
            var key = rule switch
            {
                < 4 => (int)(random.Bits() >> 34),
                < 8 => (random.Below(32) << 6) - BitConverter.SingleToInt32Bits(demand[clients[index]]),
                < 10 => -BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]]),
                _ => BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]]),
            };
            keys[index] = (key & -64) | index;
        }

        var (low, middle, high) = (Vector512.Create(keys, 0), Vector512.Create(keys, 16), Vector512.Create(keys, 32));
        for (var index = 0; index < clients.Length; index++)
        {
            var key = Vector512.Create(keys[index]);
            ordered[CountBelow(low, key) + CountBelow(middle, key) + CountBelow(high, key)] = clients[index];
        }

        return ordered.AsSpan(0, clients.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(Vector512<int> keys, Vector512<int> key) =>
        BitOperations.PopCount(Vector512.LessThan(keys, key).ExtractMostSignificantBits());
}
