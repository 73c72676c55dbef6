using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Vectors;

/// <summary>
/// A stretch of 32-bit cells in a <see cref="CellStore"/>. It is a bare pointer in a release build, and checks every access in a
/// debug build. No other type does pointer arithmetic.
/// </summary>
internal readonly unsafe struct Cells
{
    private readonly float* first;
#if DEBUG
    private readonly nint length;
#endif

    [MethodImpl(Inline)]
    public Cells(float* first, nint length)
    {
        this.first = first;
#if DEBUG
        this.length = length;
#endif
    }

#if DEBUG
    private nint Length => length;
#else
    private static nint Length => 0;
#endif

    public ref float this[nint index]
    {
        [MethodImpl(Inline)]
        get
        {
            Check(index, 1, Length);
            return ref first[index];
        }
    }

    [MethodImpl(Inline)]
    public ref int Int(nint index)
    {
        Check(index, 1, Length);
        return ref ((int*)first)[index];
    }

    [MethodImpl(Inline)]
    public Span<int> Ints(nint start, int count)
    {
        Check(start, count, Length);
        return MemoryMarshal.CreateSpan(ref ((int*)first)[start], count);
    }

    /// <summary>The cells at four indices. It calls nothing, because the compiler inlines only so many calls into one kernel.</summary>
    [MethodImpl(Inline)]
    public Vector128<float> AtFour(Cells indices, nint start)
    {
        var at = (int*)indices.first + start;
#if DEBUG
        foreach (var index in indices.Ints(start, 4))
        {
            Check(index, 1, Length);
        }
#endif
        return Vector128.CreateScalarUnsafe(first[at[0]]).WithElement(1, first[at[1]]).WithElement(2, first[at[2]])
            .WithElement(3, first[at[3]]);
    }

    [MethodImpl(Inline)]
    public Cells From(nint start) => Slice(start, Length - start);

    [MethodImpl(Inline)]
    public Cells Slice(nint start, nint count)
    {
        Check(start, count, Length);
        return new(first + start, count);
    }

    [MethodImpl(Inline)]
    public TLanes Load<TLanes>(nint start)
        where TLanes : struct, ILanes<TLanes>
    {
        Check(start, TLanes.Count, Length);
        return TLanes.Load(in first[start]);
    }

    [MethodImpl(Inline)]
    public void Store<TLanes>(nint start, TLanes lanes)
        where TLanes : struct, ILanes<TLanes>
    {
        Check(start, TLanes.Count, Length);
        lanes.Store(ref first[start]);
    }

    [Conditional("DEBUG")]
    [MethodImpl(Inline)]
    internal static void Check(nint start, nint count, nint length)
    {
        if (start < 0 || count < 0 || start + count > length)
        {
            Fail(start, count, length);
        }
    }

    private static void Fail(nint start, nint count, nint length) =>
        throw new ArgumentOutOfRangeException(nameof(start), $"{count} cells from {start} on do not lie within {length}.");
}
