using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cvrp.Vectors;

/// <summary>Sixteen lanes, on x64 with AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    public readonly Vector512<float> Value = value;

    public static int Count => 16;

    public static Lanes512 Indices => new(Vector512<int>.Indices.AsSingle());

    public uint Bits { [MethodImpl(Inline)] get => (uint)Value.ExtractMostSignificantBits(); }

    public float Least { [MethodImpl(Inline)] get => new Lanes256(Vector256.MinNative(Value.GetLower(), Value.GetUpper())).Least; }

    public int IntLeast
    {
        [MethodImpl(Inline)]
        get => new Lanes256(Vector256.Min(Value.GetLower().AsInt32(), Value.GetUpper().AsInt32()).AsSingle()).IntLeast;
    }

    [MethodImpl(Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.Value & b.Value);

    [MethodImpl(Inline)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.Value | b.Value);

    [MethodImpl(Inline)]
    public static Lanes512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 All(int value) => new(Vector512.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 Load(ref readonly float first) => new(Vector512.LoadUnsafe(in first));

    [MethodImpl(Inline)]
    public static Lanes512 Gather(Cells table, Cells indices) => new(Vector512.Create(
        Vector256.Create(table.AtFour(indices, 0), table.AtFour(indices, 4)),
        Vector256.Create(table.AtFour(indices, 8), table.AtFour(indices, 12))));

    [MethodImpl(Inline)]
    public static Lanes512 Preceding(Lanes512 before, Lanes512 lanes) =>
        new(Avx512F.AlignRight32(lanes.Value.AsInt32(), before.Value.AsInt32(), 15).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 where, Lanes512 elsewhere) =>
        new(Vector512.ConditionalSelect(mask.Value, where.Value, elsewhere.Value));

    [MethodImpl(Inline)]
    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes512 AtMost(Lanes512 a, Lanes512 b) => new(Vector512.LessThanOrEqual(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.Value));

    [MethodImpl(Inline)]
    public static Lanes512 Floor(Lanes512 a) => new(Vector512.Floor(a.Value));

    [MethodImpl(Inline)]
    public static Lanes512 ToInts(Lanes512 a) => new(Vector512.ConvertToInt32Native(a.Value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 ToFloats(Lanes512 a) => new(Vector512.ConvertToSingle(a.Value.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes512 IntAdd(Lanes512 a, Lanes512 b) => new(Vector512.Add(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 IntSubtract(Lanes512 a, Lanes512 b) =>
        new(Vector512.Subtract(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 IntMin(Lanes512 a, Lanes512 b) => new(Vector512.Min(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 IntAbs(Lanes512 a) => new(Vector512.Abs(a.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 IntLess(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes512 IntEquals(Lanes512 a, Lanes512 b) => new(Vector512.Equals(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public void Store(ref float first) => Value.StoreUnsafe(ref first);
}
