using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Bounds;

/// <summary>Arrays by node, taken <see cref="Network.Lanes"/> nodes at a time.</summary>
internal static class Blocks
{
    /// <summary>The block that starts at an index. Not range-checked: the array must hold whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector512<T> At<T>(T[] values, int start) =>
        ref Unsafe.As<T, Vector512<T>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(Vector512<int> block)
    {
        var half = Vector256.Max(block.GetLower(), block.GetUpper());
        var most = Vector128.Max(half.GetLower(), half.GetUpper());
        most = Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(most[0], most[1]);
    }

    /// <summary>Writes the values into the lanes of a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put<T>(ref Vector512<T> block, Vector512<T> mask, Vector512<T> values) =>
        block = Vector512.ConditionalSelect(mask, values, block);
}
