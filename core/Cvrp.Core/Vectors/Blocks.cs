using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cvrp.Vectors;

/// <summary>Arrays of 32-bit numbers, taken a register at a time. Only a debug build checks that the array holds all its lanes.</summary>
internal static class Blocks<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(Inline)]
    public static TLanes At(float[] values, int start)
    {
        Cells.Check(start, TLanes.Count, values.Length);
        return TLanes.Load(in Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), start));
    }

    [MethodImpl(Inline)]
    public static TLanes At(int[] values, int start) => TLanes.Load(in Cell(values, start));

    [MethodImpl(Inline)]
    public static void Put(float[] values, int start, TLanes lanes)
    {
        Cells.Check(start, TLanes.Count, values.Length);
        lanes.Store(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), start));
    }

    [MethodImpl(Inline)]
    public static void Put(int[] values, int start, TLanes lanes) => lanes.Store(ref Cell(values, start));

    [MethodImpl(Inline)]
    private static ref float Cell(int[] values, int start)
    {
        Cells.Check(start, TLanes.Count, values.Length);
        return ref Unsafe.As<int, float>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), start));
    }
}
