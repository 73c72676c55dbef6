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
    private int removedCount;

    public Ruin(SearchSpace space, WorkingRoutes<TLanes> routes, RuledRoutes<TLanes>? ruled, int clients, FastRandom random)
    {
        (this.space, this.routes, this.ruled, this.random) = (space, routes, ruled, random);
        tailSwap = new(space, routes, ruled, random);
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

    // Half of the strings spare some clients in their middle.
    [MethodImpl(Hot)]
    private void RemoveString(int route, int client)
    {
        var position = routes[route].Block.PositionOf<TLanes>(client);
        var (low, count) = ruled is null ? (1, routes[route].Count) : ruled.Movable(route, position);
        position = Math.Max(position, low);
        var length = Math.Min(1 + (int)(random.Unit() * float.MinNative(count, longestString)), MostRemoved - removedCount);
        if (length == 0 || count == 0)
        {
            return;
        }

        var spared = 0;
        if (length > 1 && length < count && random.Unit() < Tuning.SparingRate)
        {
            spared = Math.Min(count - length, 1 + (int)(random.Exponential() * Tuning.MeanSpared));
        }

        var earliest = Math.Max(low, position - length - spared + 1);
        var first = earliest + random.Below(Math.Min(position, low + count - length - spared) - earliest + 1);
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
