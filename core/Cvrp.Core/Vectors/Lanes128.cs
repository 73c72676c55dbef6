using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Cvrp.Vectors;

/// <summary>Four lanes, on ARM and on older x64.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    public readonly Vector128<float> Value = value;

    public static int Count => 4;

    public static Lanes128 Indices => new(Vector128<int>.Indices.AsSingle());

    public uint Bits { [MethodImpl(Inline)] get => Value.ExtractMostSignificantBits(); }

    public float Least
    {
        [MethodImpl(Inline)]
        get
        {
            var pair = Vector128.MinNative(Value, Vector128.Shuffle(Value, Vector128.Create(2, 3, 0, 1)));
            return Vector128.MinNative(pair, Vector128.Shuffle(pair, Vector128.Create(1, 0, 3, 2))).ToScalar();
        }
    }

    public int IntLeast
    {
        [MethodImpl(Inline)]
        get
        {
            var pair = Vector128.Min(Value.AsInt32(), Vector128.Shuffle(Value.AsInt32(), Vector128.Create(2, 3, 0, 1)));
            return Vector128.Min(pair, Vector128.Shuffle(pair, Vector128.Create(1, 0, 3, 2))).ToScalar();
        }
    }

    [MethodImpl(Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.Value & b.Value);

    [MethodImpl(Inline)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.Value | b.Value);

    [MethodImpl(Inline)]
    public static Lanes128 All(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 All(int value) => new(Vector128.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 Load(ref readonly float first) => new(Vector128.LoadUnsafe(in first));

    // Single loads: the gather instructions are no faster, and far slower on processors with the fix for Downfall.
    [MethodImpl(Inline)]
    public static Lanes128 Gather(Cells table, Cells indices) => new(table.AtFour(indices, 0));

    [MethodImpl(Inline)]
    public static Lanes128 Preceding(Lanes128 before, Lanes128 lanes) => new(
        Ssse3.IsSupported ? Ssse3.AlignRight(lanes.Value.AsByte(), before.Value.AsByte(), 12).AsSingle()
        : AdvSimd.IsSupported ? AdvSimd.ExtractVector128(before.Value, lanes.Value, 3)
        : Vector128.Shuffle(lanes.Value, Vector128.Create(0, 0, 1, 2)).WithElement(0, before.Value[3]));

    [MethodImpl(Inline)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 where, Lanes128 elsewhere) =>
        new(Vector128.ConditionalSelect(mask.Value, where.Value, elsewhere.Value));

    [MethodImpl(Inline)]
    public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes128 AtMost(Lanes128 a, Lanes128 b) => new(Vector128.LessThanOrEqual(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.Value, b.Value));

    [MethodImpl(Inline)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.Value));

    [MethodImpl(Inline)]
    public static Lanes128 Floor(Lanes128 a) => new(Vector128.Floor(a.Value));

    [MethodImpl(Inline)]
    public static Lanes128 ToInts(Lanes128 a) => new(Vector128.ConvertToInt32Native(a.Value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 ToFloats(Lanes128 a) => new(Vector128.ConvertToSingle(a.Value.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes128 IntAdd(Lanes128 a, Lanes128 b) => new(Vector128.Add(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 IntSubtract(Lanes128 a, Lanes128 b) =>
        new(Vector128.Subtract(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 IntMin(Lanes128 a, Lanes128 b) => new(Vector128.Min(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 IntAbs(Lanes128 a) => new(Vector128.Abs(a.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 IntLess(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes128 IntEquals(Lanes128 a, Lanes128 b) => new(Vector128.Equals(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public void Store(ref float first) => Value.StoreUnsafe(ref first);
}
