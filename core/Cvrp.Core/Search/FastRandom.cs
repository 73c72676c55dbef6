using System.Runtime.CompilerServices;

namespace Cvrp.Search;

/// <summary>SplitMix64. Unlike <see cref="Random"/> it inlines, and a seed gives the same numbers on every runtime.</summary>
internal sealed class FastRandom
{
    private ulong state;

    /// <summary>A stream of its own for each list of keys.</summary>
    public FastRandom(params ReadOnlySpan<long> keys)
    {
        foreach (var key in keys)
        {
            state = Bits() ^ (ulong)key;
        }
    }

    [MethodImpl(Inline)]
    public ulong Bits() => Scramble(state += 0x9E3779B97F4A7C15);

    /// <summary>A one-to-one map in which each input bit flips about half of the output bits.</summary>
    [MethodImpl(Inline)]
    public static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From 0 to <paramref name="bound"/> − 1.</summary>
    [MethodImpl(Inline)]
    public int Below(int bound) => (int)(((Bits() >> 32) * (ulong)bound) >> 32);

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(Inline)]
    public float Unit() => ((int)(Bits() >> 41) + 0.5f) * (1f / (1 << 23));

    /// <summary>
    /// Exponentially distributed with the mean 1, to within 1%. It needs no system's logarithm, and so is the same on all.
    /// </summary>
    [MethodImpl(Inline)]
    public float Exponential()
    {
        var bits = BitConverter.SingleToInt32Bits(Unit());
        var fraction = (bits & 0x7FFFFF) * (1f / (1 << 23));
        return 0.693147f * (127 - (bits >> 23) - (fraction * (1.3466f - (0.3466f * fraction))));
    }
}
