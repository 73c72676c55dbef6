using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Removes strings of clients from a few routes near one client, after Christiaens and Vanden Berghe (2020).</summary>
internal sealed class Ruin<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>The most clients that one move removes.</summary>
    public const int MostRemoved = 48;

    private const int MostStrings = 12;
    private const int MostHops = 5;

    private readonly SearchSpace space;
    private readonly WorkingRoutes<TLanes> routes;
    private readonly RuledRoutes<TLanes>? ruled;
    private readonly FastRandom random;
    private readonly TailSwap<TLanes> tailSwap;
    private readonly float longestString;
    private readonly float mostStrings;
    private readonly int[] removed = new int[MostRemoved];
    private readonly int[] gaps = new int[MostStrings];
    private readonly int[] turned;
    private int removedCount;

    public Ruin(SearchSpace space, WorkingRoutes<TLanes> routes, RuledRoutes<TLanes>? ruled, int clients, FastRandom random)
    {
        (this.space, this.routes, this.ruled, this.random) = (space, routes, ruled, random);
        (tailSwap, turned) = (new(space, routes, ruled, random), new int[routes.Longest]);
        longestString = MathF.Min(Tuning.LongestString, Math.Max(2f, clients) / routes.Used);
        mostStrings = Math.Clamp((4 * Tuning.MeanRemoved / (1 + longestString)) - 1, 1, MostStrings - 1);
    }

    /// <summary>
    /// Ruins the routes around a client, and gives the clients that it took out. A shipment goes whole, and its start stands for it.
    /// </summary>
    [MethodImpl(Hot)]
    public Span<int> Around(int centre)
    {
        removedCount = 0;
        var wanted = (int)(Tuning.FewestStrings + (random.Unit() * (mostStrings + 1 - Tuning.FewestStrings)));
        if (ruled is null && space.Neighbours.Count > 0 && TryFold(centre))
        {
            return removed.AsSpan(0, removedCount);
        }

        if (routes.RouteOf[centre] >= 0)
        {
            RemoveString(routes.RouteOf[centre], centre);
        }

        // Among long routes the nearest clients may all share one route, so the walk goes on from a far neighbour.
        for (var hop = 0; hop < MostHops && routes.Touched.Length < wanted && space.Neighbours.Count > 0; hop++)
        {
            var neighbours = space.Neighbours[centre];
            foreach (var client in neighbours)
            {
                if (routes.RouteOf[client] is >= 0 and var route && !routes.IsTouched(route))
                {
                    RemoveString(route, client);
                    if (routes.Touched.Length >= wanted)
                    {
                        break;
                    }
                }
            }

            centre = neighbours[^(1 + random.Below((neighbours.Length + 1) / 2))];
        }

        if (routes.Touched is [var first, var second, ..] && random.Unit() < Tuning.TailSwapRate)
        {
            tailSwap.Try(first, gaps[0], second, gaps[1]);
        }

        return removed.AsSpan(0, removedCount);
    }

    // A long route may pass a place twice. Then both passes lose a string, and the stretch between them may be turned round (2-opt).
    [MethodImpl(Hot)]
    private bool TryFold(int centre)
    {
        var (route, other) = (routes.RouteOf[centre], space.Neighbours[centre][random.Below((space.Neighbours.Count + 1) / 2)]);
        if (routes.RouteOf[other] != route)
        {
            return false;
        }

        var (one, two) = (routes[route].Block.PositionOf<TLanes>(centre), routes[route].Block.PositionOf<TLanes>(other));
        var (early, late, count) = (Math.Min(one, two), Math.Max(one, two), routes[route].Count);
        if (late - early < Tuning.FoldGap)
        {
            return false;
        }

        if (space.IsReversible && random.Below(2) == 0)
        {
            routes.Clients(route).CopyTo(turned);
            turned.AsSpan(early - random.Below(2), late - early).Reverse();
            routes.Rewrite(route, routes[route].Kind, turned.AsSpan(0, count));
        }

        var middle = (early + late) / 2;
        RemoveWithin(route, late, middle + 1, count - middle);
        RemoveWithin(route, early, 1, middle);
        return true;
    }

    [MethodImpl(Inline)]
    private void RemoveWithin(int route, int position, int low, int count)
    {
        var length = StringLength(count);
        routes.Remove(route, StringStart(position, length, low, count), removed.AsSpan(removedCount, length));
        removedCount += length;
    }

    [MethodImpl(Inline)]
    private int StringLength(int count) =>
        Math.Min(1 + (int)(random.Unit() * float.MinNative(count, longestString)), MostRemoved - removedCount);

    // Anywhere that the string covers the position, and stays among so many from the lowest on.
    [MethodImpl(Inline)]
    private int StringStart(int position, int length, int low, int count)
    {
        var earliest = Math.Max(low, position - length + 1);
        return earliest + random.Below(Math.Min(position, low + count - length) - earliest + 1);
    }

    // Half of the strings spare some clients in their middle.
    [MethodImpl(Hot)]
    private void RemoveString(int route, int client)
    {
        var position = routes[route].Block.PositionOf<TLanes>(client);
        var (low, count) = ruled is null ? (1, routes[route].Count) : ruled.Movable(route, position);
        position = Math.Max(position, low);
        var length = StringLength(count);
        if (length == 0 || count == 0)
        {
            return;
        }

        var spared = 0;
        if (length > 1 && length < count && random.Unit() < Tuning.SparingRate)
        {
            spared = Math.Min(count - length, 1 + (int)(random.Exponential() * Tuning.MeanSpared));
        }

        var first = StringStart(position, length + spared, low, count);
        gaps[routes.Touched.Length] = first - 1;
        var front = spared == 0 ? length : 1 + random.Below(length - 1);
        if (front < length)
        {
            routes.Remove(route, first + front + spared, removed.AsSpan(removedCount + front, length - front));
        }

        routes.Remove(route, first, removed.AsSpan(removedCount, front));
        removedCount += ruled is null
            ? length
            : ruled.RemovePartners(route, removed.AsSpan(removedCount, length), ref gaps[routes.Touched.Length - 1]);
    }
}
