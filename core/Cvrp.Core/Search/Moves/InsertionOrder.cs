using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Orders removed clients at random, by falling demand, from far to near, or from near to far, in the ratio 4:4:2:1. Rules add
/// orders of their own.
/// </summary>
internal sealed class InsertionOrder<TLanes>(SearchSpace space, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly long[] demand = space.Size;
    private readonly float[][] further = space.Fleet?.OrderKeys ?? [];
    private readonly int[] keys = new int[Ruin<TLanes>.MostRemoved];
    private readonly int[] ordered = new int[Ruin<TLanes>.MostRemoved];

    /// <summary>A key's last bits hold its index, so keys differ, and counting the smaller ones sorts without a branch.</summary>
    [MethodImpl(Hot)]
    public ReadOnlySpan<int> Of(ReadOnlySpan<int> clients)
    {
        var rule = random.Below(11 + further.Length);
        Array.Fill(keys, int.MaxValue);
        for (var index = 0; index < clients.Length; index++)
        {
            var key = rule switch
            {
                < 4 => (int)(random.Bits() >> 34),
                < 8 => (random.Below(32) << 6) - BitConverter.SingleToInt32Bits(demand[clients[index]]),
                < 10 => -BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]]),
                10 => BitConverter.SingleToInt32Bits(space.RoundTrip[clients[index]]),
                _ => (random.Below(32) << 6) - BitConverter.SingleToInt32Bits(further[rule - 11][clients[index]]),
            };
            keys[index] = (key & -64) | index;
        }

        for (var index = 0; index < clients.Length; index++)
        {
            var (key, rank) = (TLanes.All(keys[index]), 0);
            for (var at = 0; at < clients.Length; at += TLanes.Count)
            {
                rank += BitOperations.PopCount(TLanes.IntLess(Blocks<TLanes>.At(keys, at), key).Bits);
            }

            ordered[rank] = clients[index];
        }

        return ordered.AsSpan(0, clients.Length);
    }
}
