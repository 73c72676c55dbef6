using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Reconnects two ruined routes crosswise at their gaps (2-opt*). Reinsertion moves clients one by one, and so could
/// never exchange two long tails.
/// </summary>
internal sealed class TailSwap<TLanes>(SearchSpace space, WorkingRoutes<TLanes> routes, RuledRoutes<TLanes>? ruled, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private int[] joined = [];

    /// <summary>Each gap is the number of clients before it. Nothing happens unless both new routes keep their rules.</summary>
    [MethodImpl(Hot)]
    public void Try(int one, int oneGap, int other, int otherGap)
    {
        var a = routes.Clients(one);
        var b = routes.Clients(other);
        var (aHead, bHead) = (LoadOf(a[..oneGap]), LoadOf(b[..otherGap]));
        var total = routes[one].Load + routes[other].Load;
        var straight = Fits(one, other, aHead + routes[other].Load - bHead, oneGap + b.Length - otherGap, total, a.Length + b.Length);
        var reversed = space.IsReversible && Fits(one, other, aHead + bHead, oneGap + otherGap, total, a.Length + b.Length);
        if (!straight && !reversed)
        {
            return;
        }

        reversed &= !straight || random.Below(2) == 0;
        if (joined.Length < a.Length + b.Length)
        {
            joined = new int[2 * (a.Length + b.Length)];
        }

        // The first new route is a's head and one piece of b; the second is the other piece of b and a's tail.
        var piece = reversed ? b[..otherGap] : b[otherGap..];
        var rest = reversed ? b[otherGap..] : b[..otherGap];
        var cut = oneGap + piece.Length;
        a[..oneGap].CopyTo(joined);
        piece.CopyTo(joined.AsSpan(oneGap));
        rest.CopyTo(joined.AsSpan(cut));
        a[oneGap..].CopyTo(joined.AsSpan(cut + rest.Length));
        if (reversed)
        {
            joined.AsSpan(oneGap, piece.Length).Reverse();
            joined.AsSpan(cut, rest.Length).Reverse();
        }

        var first = joined.AsSpan(0, cut);
        var second = joined.AsSpan(cut, a.Length + b.Length - cut);
        if (ruled is null || (ruled.Admits(routes[one].Kind, first) && ruled.Admits(routes[other].Kind, second)))
        {
            routes.Rewrite(one, routes[one].Kind, first);
            routes.Rewrite(other, routes[other].Kind, second);
        }
    }

    [MethodImpl(Inline)]
    private long LoadOf(ReadOnlySpan<int> clients)
    {
        var (load, demand) = (0L, space.Demand);
        foreach (var client in clients)
        {
            load += demand[client];
        }

        return load;
    }

    [MethodImpl(Inline)]
    private bool Fits(int one, int other, long load, int clients, long totalLoad, int totalClients) =>
        load <= routes[one].Capacity && totalLoad - load <= routes[other].Capacity
            && Math.Max(clients, totalClients - clients) <= routes.Longest;
}
