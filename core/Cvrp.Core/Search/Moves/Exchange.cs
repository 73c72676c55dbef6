using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>
/// Moves a client to the plain route that suits it best. If that is full, the client that loses least makes room, wherever on the route
/// it lies, and goes to the first one's route or a third. A ruin around one place would never take out both. It extends Vidal's SWAP*.
/// </summary>
internal sealed class Exchange<TLanes>(SearchSpace space, WorkingRoutes<TLanes> routes, Places<TLanes> places)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Legs legs = routes.Legs;
    private readonly int[] taken = new int[1];

    /// <summary>True if it has changed the routes by at most the threshold. Otherwise they must be rolled back.</summary>
    [MethodImpl(Hot)]
    public bool Try(int client, double threshold)
    {
        var home = routes.RouteOf[client];
        var position = routes[home].Block.PositionOf<TLanes>(client);

        // Of two clients that can trade routes within the threshold, one needs at most half of it.
        var wish = places.Elsewhere(client, Saving(routes[home].Block, position) + (float)(threshold / 2), room: 0);
        if (wish.Place < 0)
        {
            return false;
        }

        routes.Remove(home, position, taken);
        var host = wish.Place >> routes.PositionBits;
        if (routes[host].Load + space.Demand[client] - routes[host].Capacity is > 0 and var excess)
        {
            if (!TryMakeRoom(host, excess, (float)(threshold - routes.Change - wish.Price)))
            {
                return false;
            }

            wish = places.Anywhere(client, (float)(threshold - routes.Change));
            if (wish.Place < 0)
            {
                return false;
            }
        }

        routes.Insert(wish.Place, client);
        return routes.Change <= threshold;
    }

    [MethodImpl(Hot)]
    private bool TryMakeRoom(int route, long amount, float limit)
    {
        var (block, count, leaving, place) = (routes[route].Block, routes[route].Count, 0, -1);
        for (var position = 1; position <= count; position++)
        {
            var client = block.Nodes.Int(position);
            if (space.Demand[client] >= amount && Saving(block, position) is var saving && limit + saving > 0
                && places.Elsewhere(client, limit + saving, space.Demand[client]) is { Place: >= 0 } offer)
            {
                (limit, leaving, place) = (offer.Price - saving, position, offer.Place);
            }
        }

        if (place >= 0)
        {
            routes.Remove(route, leaving, taken);
            routes.Insert(place, taken[0]);
        }

        return place >= 0;
    }

    [MethodImpl(Inline)]
    private float Saving(RouteBlock block, int position) =>
        block.Legs[position] + block.Legs[position + 1] - legs[block.Nodes.Int(position - 1), block.Nodes.Int(position + 1)];
}
