using System.Runtime.CompilerServices;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Search;

/// <summary>Puts removed clients back into plain routes, each at its cheapest place.</summary>
internal sealed class Recreate<TLanes>(
    SearchSpace space, WorkingRoutes<TLanes> routes, Candidates<TLanes> candidates, Places<TLanes> places, FastRandom random) : IRecreate
    where TLanes : struct, ILanes<TLanes>
{
    private readonly InsertionOrder<TLanes> order = new(space, random);

    public Score Score
    {
        [MethodImpl(Hot)]
        get => new(routes.Overloaded + routes.TooLong, 0, routes.Used * routes.VehicleCost, routes.Driven, 0);
    }

    public Absence[]? Absences => null;

    [MethodImpl(Hot)]
    public int Centre(int drawn) => drawn;

    [MethodImpl(Hot)]
    public void Commit() => routes.Commit();

    [MethodImpl(Hot)]
    public void RollBack() => routes.RollBack();

    public ReadOnlySpan<int> Adapt(Cooling cooling, double progress, bool hasPlan) => [];

    [MethodImpl(Hot)]
    public bool TryInsertAll(int centre, ReadOnlySpan<int> removed, double threshold)
    {
        candidates.Refresh(removed[0]);
        var ordered = order.Of(removed);
        for (var index = 0; index < ordered.Length; index++)
        {
            // Where a later insertion may save, only the last one can tell that the move is lost.
            if (!TryInsert(ordered[index], space.HasShortcuts && index < ordered.Length - 1 ? float.MaxValue : threshold))
            {
                return false;
            }
        }

        // Most moves without a change in cost have put everything back where it was.
        return routes.Change is var change && change <= threshold && change != 0;
    }

    [MethodImpl(Inline)]
    private bool TryInsert(int client, double threshold)
    {
        var alone = routes.Used < routes.Count ? routes.RoundTrip(client) : double.PositiveInfinity;
        var limit = (float)double.MinNative(threshold - routes.Change, alone + routes.VehicleCost);
        var place = places.Anywhere(client, limit).Place;
        if (place < 0)
        {
            if (!(routes.ChangeWithOneMoreRoute + alone < threshold))
            {
                return false;
            }

            place = (routes.AnyEmpty() << routes.PositionBits) + 1;
        }

        routes.Insert(place, client);
        return true;
    }
}
