using System.Runtime.CompilerServices;
using Cvrp.Bounds.Routes;
using Cvrp.Vectors;
using static Cvrp.Bounds.Walks.NearLegs;

namespace Cvrp.Bounds.Walks;

/// <summary>The loads from a first on, in steps of some size.</summary>
internal readonly record struct LoadSample(int Every, int First)
{
    public static LoadSample All => new(1, 0);
}

/// <summary>
/// The cheapest walks from the depot, by the load that they have at most on arrival and by client (Christofides, Mingozzi and Toth 1981).
/// A walk may visit a client again, but never turns straight back along a near leg. So the cheapest by another leg is kept too.
/// </summary>
internal sealed class WalkTable<TLanes>(Network network, LoadLevels loads, NearLegs near) : IDisposable
    where TLanes : struct, ILanes<TLanes>
{
    private const int Lanes = Network.Lanes;

    private readonly int width = network.Width;

    // By load and then by node: costs in ticks with the slot of the last leg, and where that leg starts if it is far.
    private readonly int[] cheapest = GC.AllocateUninitializedArray<int>(loads.Capacity * network.Width);
    private readonly int[] second = GC.AllocateUninitializedArray<int>(loads.Capacity * network.Width);
    private readonly int[] farSources = GC.AllocateUninitializedArray<int>(loads.Capacity * network.Width);

    private readonly int[] fromDepot = [.. Enumerable.Range(0, network.Width)
        .Select(node => (Math.Min(node < network.Count ? network.Leg(0, node) : 0, MostTicks) << SlotBits) + DepotSlot)];

    // By node, at the load in hand: the cheapest walk after its visit, and the leg on which it would turn back with what that costs more.
    private readonly CellStore departures = new(network.Width);
    private readonly (int Leg, int Extra)[] turns = new (int, int)[network.Count];

    private readonly FarLegs<TLanes> far = new(network, near);
    private readonly int[] farDepartures = new int[network.Count];
    private readonly int[] farArrivals = new int[network.Width];
    private readonly int[] farGoals = new int[network.Count];

    /// <summary>What the far legs took of the last <see cref="Fill"/>.</summary>
    public double FarSeconds { get; private set; }

    /// <summary>In ticks, before the client's price.</summary>
    [MethodImpl(Inline)]
    public int Cost(int load, int client) => cheapest[(load * width) + client] >> SlotBits;

    /// <summary>The last leg of the cheapest walk, or of the cheapest by another leg.</summary>
    [MethodImpl(Inline)]
    public (int From, bool IsFar) LastLeg(int load, int client, bool isSecond) =>
        ((isSecond ? second : cheapest)[(load * width) + client] & SlotMask) switch
        {
            DepotSlot => (0, false),
            FarSlot => (farSources[(load * width) + client], true),
            var slot => (near.Sources.Int(near.LegAt(client, slot)), false),
        };

    /// <summary>Only with the far legs at all loads is it true of all walks. False if time or the range of the costs ran out.</summary>
    public bool Fill(int[] prices, LoadSample withFarLegs, Deadline deadline)
    {
        FarSeconds = 0;
        for (var load = 0; load < loads.Capacity; load++)
        {
            if (deadline.HasPassed || !TryDepart(load, prices))
            {
                return false;
            }

            ChargeTurns(1);
            Arrive(load * width);
            ChargeTurns(-1);
            if (load % withFarLegs.Every == withFarLegs.First)
            {
                var start = Deadline.Now;
                ArriveFromAfar(load, deadline);
                FarSeconds += Deadline.Now - start;
            }
        }

        return !deadline.HasPassed;
    }

    public void Dispose() => departures.Dispose();

    // Where no walk has so little load, one is made up at the highest cost.
    [MethodImpl(Hot)]
    private bool TryDepart(int load, int[] prices)
    {
        var (lowest, cells, demand) = (0, departures.Cells, loads.Demand);
        for (var client = 1; client < turns.Length; client++)
        {
            var (cost, turn) = (MostTicks, (0, 0));
            if (load >= demand[client] && ((load - demand[client]) * width) + client is var at)
            {
                cost = Math.Min((cheapest[at] >> SlotBits) - prices[client], MostTicks);
                if ((cheapest[at] & SlotMask) is < DepotSlot and var slot)
                {
                    var other = Math.Min((second[at] >> SlotBits) - prices[client], MostTicks);
                    turn = (near.Reverse[near.LegAt(client, slot)], (other - cost) << SlotBits);
                }
            }

            (cells.Int(client), turns[client], lowest) = (cost << SlotBits, turn, Math.Min(lowest, cost));
        }

        return lowest >= -MostTicks / 2;
    }

    [MethodImpl(Hot)]
    private void ChargeTurns(int sign)
    {
        var costs = near.Costs;
        foreach (var (leg, extra) in turns)
        {
            costs[leg] += sign * extra;
        }
    }

    [MethodImpl(Hot)]
    private void Arrive(int row)
    {
        var (starts, sources, costs, leaving) = (near.Starts, near.Sources, near.Costs, departures.Cells);
        for (var node = 0; node < width; node += TLanes.Count)
        {
            var (best, next) = (Blocks<TLanes>.At(fromDepot, node), TLanes.All(((2 * MostTicks) << SlotBits) - 1 - FarSlot + DepotSlot));
            for (var (leg, end) = (starts[node / Lanes] + (node % Lanes), starts[(node / Lanes) + 1]); leg < end; leg += Lanes)
            {
                var cost = TLanes.IntAdd(TLanes.Gather(leaving, sources.From(leg)), Blocks<TLanes>.At(costs, leg));
                var lesser = TLanes.IntMin(best, cost);
                (best, next) = (lesser, TLanes.IntMin(next, TLanes.IntAdd(TLanes.IntSubtract(best, lesser), cost)));
            }

            Blocks<TLanes>.Put(cheapest, row + node, best);
            Blocks<TLanes>.Put(second, row + node, next);
        }
    }

    // A walk that came by a far leg may go on along any leg, so it needs no second.
    [MethodImpl(Hot)]
    private void ArriveFromAfar(int load, Deadline deadline)
    {
        var row = load * width;
        for (var client = 1; client < network.Count; client++)
        {
            var goal = ((cheapest[row + client] & SlotMask) == DepotSlot ? cheapest : second)[row + client] >> SlotBits;
            (farDepartures[client], farArrivals[client], farGoals[client]) = (departures.Cells.Int(client) >> SlotBits, goal, goal);
        }

        far.Relax(farDepartures, farArrivals, farSources, row, deadline);
        for (var client = 1; client < network.Count; client++)
        {
            if (farArrivals[client] < farGoals[client])
            {
                (farArrivals[client] < Cost(load, client) ? cheapest : second)[row + client] = (farArrivals[client] << SlotBits) + FarSlot;
            }
        }
    }
}
