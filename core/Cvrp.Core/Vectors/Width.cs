global using static Cvrp.Vectors.Compilation;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Cvrp.Vectors;

/// <summary>The one place that knows how wide the processor's registers are.</summary>
internal static class Width
{
    /// <summary>The lanes of the widest register. Memory is laid out for it, so that no layout depends on the processor.</summary>
    public const int MostLanes = 16;

    /// <summary>512, 256 or 128, or 32 without vector instructions.</summary>
    public static int Bits =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 512
        : Vector256.IsHardwareAccelerated && Avx2.IsSupported ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 32;

    public static TResult Run<TResult>(IVectorWork<TResult> work) => Run(work, Bits);

    /// <summary>At a width up to <see cref="Bits"/>.</summary>
    public static TResult Run<TResult>(IVectorWork<TResult> work, int bits) => bits switch
    {
        512 => work.Run<Lanes512>(),
        256 => work.Run<Lanes256>(),
        128 => work.Run<Lanes128>(),
        _ => work.Run<OneLane>(),
    };
}

/// <summary>Work whose kernels take the type of their lanes from the caller.</summary>
internal interface IVectorWork<out TResult>
{
    TResult Run<TLanes>()
        where TLanes : struct, ILanes<TLanes>;
}

/// <summary>Short names for how a method is compiled.</summary>
internal static class Compilation
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Fully optimised at its first call, for the processor at hand. Such a method is never precompiled.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
}
