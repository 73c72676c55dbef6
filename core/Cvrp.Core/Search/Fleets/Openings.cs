using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>The places that take more than a detour: a further trip of some vehicle, or a further vehicle.</summary>
internal sealed class Openings<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, Candidates<TLanes> candidates)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;
    private readonly List<int> edited = [];

    /// <summary>Serves a stop or shipment on a trip or route of its own, if that costs less than the limit.</summary>
    [MethodImpl(Inline)]
    public bool TryOpen(int client, double limit) =>
        ((fleet.CheapestRoute(client) < limit && ruled.CanOpen) || (fleet.HasReloads && fleet.CheapestTrip(client) < limit))
            && Open(client, limit);

    /// <summary>Puts a stop or shipment at a random place of a random route or free vehicle, whatever the rules say.</summary>
    public bool TryAnywhere(int client, FastRandom random)
    {
        var (route, kind) = (random.Below(routes.Used + 1), random.Below(rules.Kinds.Length));
        route = routes.Touched.Length > 0 && random.Below(2) == 0
            ? routes.Touched[random.Below(routes.Touched.Length)]
            : Math.Min(route, routes.Count - 1);
        kind = routes[route].Count > 0 ? routes[route].Kind : kind;
        if (routes[route].Count + 3 > routes.Longest || (routes[route].Count == 0 && !(ruled.CanOpen && ruled.IsFree(kind))))
        {
            return false;
        }

        edited.Clear();
        edited.AddRange(routes.Clients(route));
        var at = random.Below(edited.Count + 1);
        edited.Insert(at, client);
        if (rules.Errands[client].Cargo == Cargo.ShipmentStart)
        {
            edited.Insert(at + 1 + random.Below(edited.Count - at), rules.Errands[client].Partner);
        }

        if (rules.Kinds[kind].Reloads is [_, ..] depots && random.Below(3) == 0)
        {
            edited.Insert(random.Below(edited.Count + 1), depots[random.Below(depots.Length)]);
        }

        routes.Rewrite(route, kind, CollectionsMarshal.AsSpan(edited));
        ruled.Refresh(route);
        return true;
    }

    [MethodImpl(Hot)]
    private bool Open(int client, double limit)
    {
        var errand = rules.Errands[client];
        var (last, best) = (errand.Cargo == Cargo.ShipmentStart ? errand.Partner : client, new Opening(limit, -1, -1, 0, 0));
        ReadOnlySpan<int> stops = last == client ? [client] : [client, last];
        for (var word = 0; word < candidates.Words && fleet.HasReloads && fleet.CheapestTrip(client) < limit; word++)
        {
            for (var bits = candidates.Of(client, word, 0, wantsAll: routes.Used <= 64); bits != 0; bits &= bits - 1)
            {
                OfferTrips((64 * word) + BitOperations.TrailingZeroCount(bits), stops, ref best);
            }
        }

        for (var index = 0; index < fleet.Kinds.Length && ruled.CanOpen; index++)
        {
            var (kind, frame) = (fleet.Kinds[index], fleet.Frames[index]);
            var surcharge = frame.FixedCost + (errand.Home >= 0 && errand.Home != index ? stops.Length * rules.MoveCost : 0);
            if (surcharge < best.Price && rules.Allows(kind.Exact, client) && space.Demand[client] <= frame.Capacity
                && surcharge + kind.Rough(kind.Exact.Start, client) + kind.Rough(last, kind.Exact.End) < best.Price && ruled.IsFree(index)
                && ruled.Judge(index, stops) is { Holds: true } verdict && surcharge + verdict.Cost < best.Price)
            {
                best = new(surcharge + verdict.Cost, index, -1, 0, 0);
            }
        }

        if (best.Kind >= 0)
        {
            var route = best.Route < 0 ? routes.AnyEmpty() : best.Route;
            routes.Rewrite(route, best.Kind, best.Route < 0 ? stops : WithTrip(route, best.Position, best.Depot, stops));
            ruled.Refresh(route);
        }

        return best.Kind >= 0;
    }

    // A new trip goes before each of the route's trips, or after the last.
    [MethodImpl(Hot)]
    private void OfferTrips(int route, ReadOnlySpan<int> stops, ref Opening best)
    {
        ref readonly var state = ref routes[route];
        var (kind, block, end, client) = (fleet.Kinds[state.Kind], state.Block, state.Count + 1, stops[0]);
        if (state.Count + 3 > routes.Longest || !rules.Allows(kind.Exact, client))
        {
            return;
        }

        var surcharge = (rules.Errands[client].Home is >= 0 and var home && home != state.Kind ? rules.MoveCost : 0)
            + (kind.TimeCost * kind.ReloadTime);
        for (var position = kind.Exact.Done.Length + 1; position <= end; position++)
        {
            if (!(position == 1 || position == end || rules.IsDepot(block.Nodes.Int(position - 1)))
                || !MayBeOnTime(block, position, kind, 0, client))
            {
                continue;
            }

            var (from, to) = (position == 1 ? kind.Exact.Start : block.Nodes.Int(position - 1), position == end
                ? kind.Exact.End
                : block.Nodes.Int(position));
            foreach (var depot in kind.Exact.Reloads)
            {
                var isLast = position == end && !rules.IsDepot(block.Nodes.Int(position - 1));
                var price = surcharge - kind.Rough(from, to) + (isLast
                    ? kind.Rough(from, depot) + kind.Rough(depot, client) + kind.Rough(stops[^1], to)
                    : kind.Rough(from, client) + kind.Rough(stops[^1], depot) + kind.Rough(depot, to));
                if (price < best.Price && MayBeOnTime(block, position, kind, isLast
                    ? kind.Travel(from, depot) + kind.Travel(depot, client)
                    : kind.Travel(from, client), client)
                    && ruled.Admits(state.Kind, WithTrip(route, position, depot, stops)))
                {
                    best = new(price, state.Kind, route, position, depot);
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private bool MayBeOnTime(RouteBlock block, int position, QuickKind kind, float travel, int client) => !fleet.IsTimed
        || (TimeRows.Start(fleet.Timings[client], block.Row(fleet.Rows.Ready)[position] + travel) is var start
            && start <= fleet.Timings[client].Closes
            && start + ruled.Times.Work(kind, client) <= block.Row(fleet.Rows.Due)[position]);

    [MethodImpl(Hot)]
    private ReadOnlySpan<int> WithTrip(int route, int position, int depot, ReadOnlySpan<int> stops)
    {
        var nodes = routes.Clients(route);
        var isLast = position > nodes.Length && !rules.IsDepot(nodes[^1]);
        edited.Clear();
        edited.AddRange(nodes);
        edited.Insert(position - 1, depot);
        edited.InsertRange(isLast ? position : position - 1, stops);
        return CollectionsMarshal.AsSpan(edited);
    }

    private readonly record struct Opening(double Price, int Kind, int Route, int Position, int Depot);
}
