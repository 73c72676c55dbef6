using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Puts removed clients back under rules, with some that were left out. Each goes to its cheapest place, or is left out.</summary>
internal sealed class FleetRecreate<TLanes>(SearchSpace space, RuledRoutes<TLanes> ruled, Candidates<TLanes> candidates, FastRandom random)
    : IRecreate
    where TLanes : struct, ILanes<TLanes>
{
    private const int MostFounders = 100;

    private readonly FleetSpace fleet = space.Fleet!;
    private readonly RuleSet rules = space.Fleet!.Rules;
    private readonly WorkingRoutes<TLanes> routes = ruled.Routes;
    private readonly Bank bank = ruled.Bank;
    private readonly InsertionOrder<TLanes> order = new(space, random);
    private readonly StopPlaces<TLanes> stops = new(space, ruled, candidates, random);
    private readonly ShipmentPlaces<TLanes>? shipments = space.Fleet!.HasShipments ? new(space, ruled, candidates, random) : null;
    private readonly Openings<TLanes> openings = new(space, ruled, candidates);
    private readonly Reshaping<TLanes> reshaping = new(space, ruled, random);
    private readonly Thinning<TLanes> thinning = new(space, ruled);
    private readonly int[] pending = new int[Ruin<TLanes>.MostRemoved];
    private bool isWild;

    public Score Score
    {
        [MethodImpl(Hot)]
        get => new(
            bank.Required + routes.Overloaded, bank.Shortfall, ruled.Fixed, ruled.Running + bank.Prizes,
            (rules.MoveCost * (ruled.Moved + bank.Moved)) + (rules.Balance * (ruled.Days.Longest - ruled.Days.Shortest)));
    }

    public Absence[] Absences => bank.Absences;

    [MethodImpl(Hot)]
    public int Centre(int drawn) => bank.Centre(drawn, random);

    [MethodImpl(Hot)]
    public void Commit() => ruled.Commit();

    [MethodImpl(Hot)]
    public void RollBack() => ruled.RollBack();

    public ReadOnlySpan<int> Adapt(Cooling cooling, double progress, bool hasPlan)
    {
        ruled.Balance = rules.Balance * Math.Pow(Tuning.FirstBalance, Math.Max(0, 1 - (progress / Tuning.BalancedFrom)));
        bank.Adapt(cooling.TemperatureAt(0), progress);
        return thinning.Adapt(cooling.IsFirst && progress < Tuning.ThinningUntil, hasPlan);
    }

    [MethodImpl(Hot)]
    public bool TryInsertAll(int centre, ReadOnlySpan<int> removed, double threshold)
    {
        var count = removed.Length;
        removed.CopyTo(pending);
        reshaping.Try(pending, ref count);
        foreach (var route in routes.Touched)
        {
            ruled.Refresh(route);
        }

        // A stop that was left out finds no place unless it often has the first choice.
        var isFounding = bank.HasPrize(centre) && ruled.CanOpen && random.Unit() < Tuning.FoundingRate;
        var adopted = CollectionsMarshal.AsSpan(
            isFounding ? bank.AdoptAround(centre, 8 + random.Below(MostFounders)) : bank.Adopt(centre, random));
        var greed = random.Unit() < Tuning.GreedRate ? 1 + (random.Unit() * (Tuning.MostGreed - 1)) : 1;
        isWild = rules.Kinds.Length > 0 && random.Unit() * rules.Clients < Tuning.WildMoves;
        candidates.Refresh(centre);
        if (isFounding)
        {
            if (!openings.TryOpen(centre, threshold - ruled.Change) || !TryInsertEach(adopted[1..], threshold, greed, isLast: false))
            {
                return false;
            }
        }
        else if (adopted.Length > 0 && count + adopted.Length <= pending.Length && random.Below(2) == 0)
        {
            adopted.CopyTo(pending.AsSpan(count));
            count += adopted.Length;
        }
        else if (!TryInsertEach(adopted, threshold, greed, isLast: false))
        {
            return false;
        }

        if (!TryInsertEach(order.Of(pending.AsSpan(0, count)), threshold, greed, isLast: true))
        {
            return false;
        }

        reshaping.DropEmptyTrips();
        var change = ruled.Change + ruled.BalanceChange;
        return change <= threshold && (change != 0 || bank.HasChanged) && routes.Touched.Length > 0 && ruled.TouchedHold();
    }

    /// <summary>Serves a stop that is left out, as a move of its own, if it has a place that is worth it.</summary>
    public bool TryServe(int client)
    {
        bank.Begin();
        bank.Offer(client);
        candidates.Refresh(client);
        if (!TryInsert(client, rules.Errands[client] is { IsOptional: true, Rank: 0 }
            ? bank.Price(client) * Tuning.MostGreed
            : 1e6 * fleet.Dear) || !ruled.TouchedHold())
        {
            ruled.RollBack();
            return false;
        }

        ruled.Commit();
        return true;
    }

    [MethodImpl(Hot)]
    private bool TryInsertEach(ReadOnlySpan<int> clients, double threshold, float greed, bool isLast)
    {
        // Until the move ends, the days may still even out, a later insertion may save, and an empty trip may go.
        threshold += (ruled.Balance * (ruled.Days.Longest - ruled.Days.Shortest))
            + (fleet.HasReloads ? space.Spacing * space.CostPerLength : 0);
        for (var index = 0; index < clients.Length; index++)
        {
            if (routes.Touched.Length == WorkingRoutes<TLanes>.MostTouched)
            {
                return false;
            }

            var (client, price) = (clients[index], bank.Price(clients[index]));
            var budget = threshold - ruled.Change
                + ((space.HasShortcuts && !(isLast && index == clients.Length - 1)) || rules.Balance > 0 ? fleet.Dear : 0);
            budget = isWild ? FleetSpace.Never : budget;
            if (!(isWild && random.Below(2) == 0 && openings.TryAnywhere(client, random))
                && !TryInsert(client, double.MinNative(budget, price * greed)))
            {
                if (!(price <= budget) || (rules.Errands[client].Cargo == Cargo.ShipmentEnd && rules.Errands[client].IsOptional))
                {
                    return false;
                }

                bank.LeaveOut(client);
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    private bool TryInsert(int client, double limit)
    {
        // Far routes are rarely cheapest, but they may be all that a stop has.
        var wantsAll = random.Below(32) == 0
            || routes.RouteOf[client] < 0 && (!rules.Errands[client].IsOptional || rules.Errands[client].Rank > 0);
        var place = fleet.Legs.Source switch
        {
            LegSource.Plane => Cheapest<PlaneSpokes<TLanes>>(client, (float)limit, wantsAll),
            LegSource.Globe => Cheapest<GlobeSpokes<TLanes>>(client, (float)limit, wantsAll),
            LegSource.Table => Cheapest<TableSpokes<TLanes>>(client, (float)limit, wantsAll),
            _ => Cheapest<DirectSpokes<TLanes>>(client, (float)limit, wantsAll),
        };
        if (openings.TryOpen(client, place.Route < 0 ? limit : place.Price))
        {
            return true;
        }

        if (place.Route >= 0)
        {
            if (place.LaterNode >= 0)
            {
                routes.Insert(place.Route, place.LaterPosition, place.LaterNode);
            }

            routes.Insert(place.Route, place.Position, place.Node);
            ruled.Refresh(place.Route);
        }

        return place.Route >= 0;
    }

    [MethodImpl(Inline)]
    private Place Cheapest<TSpokes>(int client, float limit, bool wantsAll)
        where TSpokes : struct, ISpokes<TSpokes, TLanes> => rules.Errands[client].Cargo == Cargo.ShipmentStart
            ? shipments!.Cheapest<TSpokes>(client, limit, wantsAll)
            : stops.Cheapest<TSpokes>(client, limit, wantsAll);
}
