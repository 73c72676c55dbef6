using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Reconnects two ruined routes crosswise at their gaps (2-opt*). Reinsertion moves clients one by one, and so could
/// never exchange two long tails.
/// </summary>
internal sealed class TailSwap<TLanes>(SearchSpace space, WorkingRoutes<TLanes> routes, FastRandom random)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Problem problem = space.Problem;
    private int[] joined = [];

    /// <summary>Each gap is the number of clients before it. Nothing happens unless both new routes fit in a vehicle.</summary>
    [MethodImpl(Hot)]
    public void Try(int one, int oneGap, int other, int otherGap)
    {
        var a = routes.Clients(one);
        var b = routes.Clients(other);
        var (aHead, bHead) = (problem.Load(a[..oneGap]), problem.Load(b[..otherGap]));
        var total = routes[one].Load + routes[other].Load;
        var straight = Fits(aHead + routes[other].Load - bHead, oneGap + b.Length - otherGap, total, a.Length + b.Length);
        var reversed = problem.IsSymmetric && Fits(aHead + bHead, oneGap + otherGap, total, a.Length + b.Length);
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

        routes.Rewrite(one, joined.AsSpan(0, cut));
        routes.Rewrite(other, joined.AsSpan(cut, a.Length + b.Length - cut));
    }

    private bool Fits(long load, int clients, long totalLoad, int totalClients) =>
        Math.Max(load, totalLoad - load) <= problem.Capacity && Math.Max(clients, totalClients - clients) <= routes.Longest;
}
