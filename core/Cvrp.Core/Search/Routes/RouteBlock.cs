using System.Numerics;
using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// One route as parallel rows of cells. Position 0 and the position after the last client hold the route's ends, and leg i
/// leads into position i. Rows are read and written a whole register at a time, so each ends in a margin.
/// </summary>
internal readonly struct RouteBlock(Cells cells, nint stride)
{
    /// <summary>The cells of a row that cannot hold a client.</summary>
    public const int Margin = Width.MostLanes + 2;

    private readonly Cells cells = cells;
    private readonly nint stride = stride;

    public Cells Nodes { [MethodImpl(Inline)] get => Row(0); }

    public Cells Legs { [MethodImpl(Inline)] get => Row(1); }

    public Cells X { [MethodImpl(Inline)] get => Row(2); }

    public Cells Y { [MethodImpl(Inline)] get => Row(3); }

    public Cells Z { [MethodImpl(Inline)] get => Row(4); }

    [MethodImpl(Inline)]
    public Cells Row(int row) => cells.Slice(row * stride, stride);

    /// <summary>Copies <paramref name="count"/> positions, and up to a register more, toward the front or to another block.</summary>
    [MethodImpl(Inline)]
    public void CopyTo<TLanes>(nint from, RouteBlock target, nint to, nint count, int rows)
        where TLanes : struct, ILanes<TLanes>
    {
        nint at = 0;
        do
        {
            Move<TLanes>(cells.From(from + at), target.cells.From(to + at), rows);
            at += TLanes.Count;
        }
        while (at < count);
    }

    /// <summary>Moves <paramref name="count"/> positions one place back.</summary>
    [MethodImpl(Inline)]
    public void OpenGap<TLanes>(nint from, nint count, int rows)
        where TLanes : struct, ILanes<TLanes>
    {
        var at = (count - 1) & -TLanes.Count;
        do
        {
            Move<TLanes>(cells.From(from + at), cells.From(from + at + 1), rows);
            at -= TLanes.Count;
        }
        while (at >= 0);
    }

    /// <summary>The position of a client, which must be in the route.</summary>
    [MethodImpl(Inline)]
    public int PositionOf<TLanes>(int client)
        where TLanes : struct, ILanes<TLanes>
    {
        for (var at = 0; ; at += TLanes.Count)
        {
            if (TLanes.IntEquals(Nodes.Load<TLanes>(at), TLanes.All(client)).Bits is not 0 and var matches)
            {
                return at + BitOperations.TrailingZeroCount(matches);
            }
        }
    }

    // The two ranges may overlap, which is safe only because the processor loads the whole register before it stores.
    [MethodImpl(Inline)]
    private void Move<TLanes>(Cells from, Cells to, int rows)
        where TLanes : struct, ILanes<TLanes>
    {
        to.Store(0, from.Load<TLanes>(0));
        to.Store(stride, from.Load<TLanes>(stride));
        if (rows > 2)
        {
            to.Store(2 * stride, from.Load<TLanes>(2 * stride));
            to.Store(3 * stride, from.Load<TLanes>(3 * stride));
            if (rows > 4)
            {
                to.Store(4 * stride, from.Load<TLanes>(4 * stride));
            }
        }
    }
}
