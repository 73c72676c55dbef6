using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cvrp.Vectors;

/// <summary>Eight lanes, on x64 with AVX2.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    public readonly Vector256<float> Value = value;

    public static int Count => 8;

    public static Lanes256 Indices => new(Vector256<int>.Indices.AsSingle());

    public uint Bits { [MethodImpl(Inline)] get => Value.ExtractMostSignificantBits(); }

    public float Least { [MethodImpl(Inline)] get => new Lanes128(Vector128.MinNative(Value.GetLower(), Value.GetUpper())).Least; }

    public int IntLeast
    {
        [MethodImpl(Inline)]
        get => new Lanes128(Vector128.Min(Value.GetLower().AsInt32(), Value.GetUpper().AsInt32()).AsSingle()).IntLeast;
    }

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.Value & b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.Value | b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 All(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 All(int value) => new(Vector256.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 Load(ref readonly float first) => new(Vector256.LoadUnsafe(in first));

    [MethodImpl(Inline)]
    public static Lanes256 Gather(Cells table, Cells indices) =>
        new(Vector256.Create(table.AtFour(indices, 0), table.AtFour(indices, 4)));

    [MethodImpl(Inline)]
    public static Lanes256 Preceding(Lanes256 before, Lanes256 lanes) =>
        new(Avx2.AlignRight(lanes.Value.AsByte(), Avx.Permute2x128(before.Value, lanes.Value, 0x21).AsByte(), 12).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 where, Lanes256 elsewhere) =>
        new(Vector256.ConditionalSelect(mask.Value, where.Value, elsewhere.Value));

    [MethodImpl(Inline)]
    public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes256 AtMost(Lanes256 a, Lanes256 b) => new(Vector256.LessThanOrEqual(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.Value));

    [MethodImpl(Inline)]
    public static Lanes256 Floor(Lanes256 a) => new(Vector256.Floor(a.Value));

    [MethodImpl(Inline)]
    public static Lanes256 ToInts(Lanes256 a) => new(Vector256.ConvertToInt32Native(a.Value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 ToFloats(Lanes256 a) => new(Vector256.ConvertToSingle(a.Value.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes256 IntAdd(Lanes256 a, Lanes256 b) => new(Vector256.Add(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 IntSubtract(Lanes256 a, Lanes256 b) =>
        new(Vector256.Subtract(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 IntMin(Lanes256 a, Lanes256 b) => new(Vector256.Min(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 IntAbs(Lanes256 a) => new(Vector256.Abs(a.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 IntLess(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes256 IntEquals(Lanes256 a, Lanes256 b) => new(Vector256.Equals(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public void Store(ref float first) => Value.StoreUnsafe(ref first);
}
