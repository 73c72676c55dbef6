using System.Runtime.CompilerServices;

namespace Cvrp.Vectors;

/// <summary>A plain number, for processors without vector instructions.</summary>
[method: MethodImpl(Inline)]
internal readonly struct OneLane(float value) : ILanes<OneLane>
{
    private readonly float value = value;

    public static int Count => 1;

    public static OneLane Indices => default;

    public uint Bits => (uint)IntLeast >> 31;

    public float Least => value;

    public int IntLeast => BitConverter.SingleToInt32Bits(value);

    [MethodImpl(Inline)]
    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    [MethodImpl(Inline)]
    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    [MethodImpl(Inline)]
    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    [MethodImpl(Inline)]
    public static OneLane operator &(OneLane a, OneLane b) => All(a.IntLeast & b.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane operator |(OneLane a, OneLane b) => All(a.IntLeast | b.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane All(float value) => new(value);

    [MethodImpl(Inline)]
    public static OneLane All(int value) => new(BitConverter.Int32BitsToSingle(value));

    [MethodImpl(Inline)]
    public static OneLane Load(ref readonly float first) => new(first);

    [MethodImpl(Inline)]
    public static OneLane Gather(Cells table, Cells indices) => new(table[indices.Int(0)]);

    [MethodImpl(Inline)]
    public static OneLane Preceding(OneLane before, OneLane lanes) => before;

    [MethodImpl(Inline)]
    public static OneLane Select(OneLane mask, OneLane where, OneLane elsewhere) => mask.IntLeast != 0 ? where : elsewhere;

    [MethodImpl(Inline)]
    public static OneLane Less(OneLane a, OneLane b) => All(a.value < b.value ? -1 : 0);

    [MethodImpl(Inline)]
    public static OneLane AtMost(OneLane a, OneLane b) => All(a.value <= b.value ? -1 : 0);

    [MethodImpl(Inline)]
    public static OneLane Min(OneLane a, OneLane b) => a.value < b.value ? a : b;

    [MethodImpl(Inline)]
    public static OneLane Max(OneLane a, OneLane b) => a.value > b.value ? a : b;

    [MethodImpl(Inline)]
    public static OneLane Sqrt(OneLane a) => new(MathF.Sqrt(a.value));

    [MethodImpl(Inline)]
    public static OneLane Floor(OneLane a) => new(MathF.Floor(a.value));

    [MethodImpl(Inline)]
    public static OneLane ToInts(OneLane a) => All((int)a.value);

    [MethodImpl(Inline)]
    public static OneLane ToFloats(OneLane a) => new(a.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane IntAdd(OneLane a, OneLane b) => All(a.IntLeast + b.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane IntSubtract(OneLane a, OneLane b) => All(a.IntLeast - b.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane IntMin(OneLane a, OneLane b) => All(Math.Min(a.IntLeast, b.IntLeast));

    [MethodImpl(Inline)]
    public static OneLane IntAbs(OneLane a) => All(a.IntLeast < 0 ? -a.IntLeast : a.IntLeast);

    [MethodImpl(Inline)]
    public static OneLane IntLess(OneLane a, OneLane b) => All(a.IntLeast < b.IntLeast ? -1 : 0);

    [MethodImpl(Inline)]
    public static OneLane IntEquals(OneLane a, OneLane b) => All(a.IntLeast == b.IntLeast ? -1 : 0);

    [MethodImpl(Inline)]
    public void Store(ref float first) => first = value;
}
