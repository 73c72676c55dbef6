using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cvrp.Search;

/// <summary>
/// One route as parallel rows of 32-bit cells. Position 0 and the position after the last client hold the depot, and
/// leg i leads from position i to i + 1. Rows are read and written a whole vector at a time, so each ends in a margin.
/// </summary>
internal readonly unsafe struct RouteBlock(float* cells, nint stride)
{
    /// <summary>The cells in one vector.</summary>
    public const int Width = 16;

    /// <summary>The cells of a row that cannot hold a client.</summary>
    public const int Margin = Width + 2;

    private readonly float* cells = cells;
    private readonly nint stride = stride;

    public int* Nodes => (int*)cells;

    public float* Legs => cells + stride;

    public float* X => cells + (2 * stride);

    public float* Y => cells + (3 * stride);

    public float* Z => cells + (4 * stride);

    /// <summary>Copies <paramref name="count"/> positions, and up to a vector more, toward the front or to another block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int from, RouteBlock target, int to, int count, int rows)
    {
        var at = 0;
        do
        {
            Move(cells + from + at, target.cells + to + at, rows);
            at += Width;
        }
        while (at < count);
    }

    /// <summary>Moves <paramref name="count"/> positions one place back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OpenGap(int from, int count, int rows)
    {
        var at = (count - 1) & -Width;
        do
        {
            Move(cells + from + at, cells + from + at + 1, rows);
            at -= Width;
        }
        while (at >= 0);
    }

    /// <summary>The position of a client, which must be in the route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(int client)
    {
        for (var at = 0; ; at += Width)
        {
            var matches = Vector512.Equals(Vector512.Load(Nodes + at), Vector512.Create(client)).ExtractMostSignificantBits();
            if (matches != 0)
            {
                return at + System.Numerics.BitOperations.TrailingZeroCount(matches);
            }
        }
    }

    // Without AVX-512 the JIT splits a wide copy into parts, and would store one before it has loaded the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(float* from, float* to, int rows)
    {
        for (var row = 0; row < rows; row++, from += stride, to += stride)
        {
            var (a, b, c, d) = (Vector128.Load(from), Vector128.Load(from + 4), Vector128.Load(from + 8), Vector128.Load(from + 12));
            a.Store(to);
            b.Store(to + 4);
            c.Store(to + 8);
            d.Store(to + 12);
        }
    }
}
