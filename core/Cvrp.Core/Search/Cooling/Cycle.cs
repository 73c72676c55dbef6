namespace Cvrp.Search;

/// <summary>
/// One cooling from hot to cold. A plan's rough shape freezes early, so given many moves a client, several short coolings
/// beat one long one: the first half wander freely, and the others mildly reheat the best plan.
/// </summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Count">How many coolings the search has; 0 until the first round shows how many moves there will be.</param>
/// <param name="Start">Where it starts in the search's schedule, from 0 to 1.</param>
/// <param name="IsMild">Whether it starts from a good plan, and so skips the hottest stretch.</param>
internal sealed record Cycle(int Index, int Count, double Start, bool IsMild)
{
    private const int MostCycles = 40;

    private const int FewestCycles = 3;

    // The share of a full cooling that a mild one skips.
    private const double MildStart = 0.3;

    public bool IsLast => Index >= Count - 1;

    private double PlannedEnd => Start + ((1 - Start) / (Count - Index));

    /// <summary>Fixes the number of coolings, if that is still open. Each takes at least a round.</summary>
    public Cycle Planned(double moves, int clients, int routes, Round round)
    {
        // Among many routes, luck in one region evens out bad luck in another, so there a long cooling pays for longer.
        var movesEach = clients * Math.Max(3.5 * clients, 1.7 * routes * routes);
        var count = Math.Min(moves / movesEach, Math.Min(MostCycles, 1 / (round.To - round.From)));
        return Count > 0 ? this : this with { Count = count < FewestCycles ? 1 : (int)count };
    }

    /// <summary>Whether the cooling ends with this round: the round whose end is nearest to the planned end.</summary>
    public bool EndsWith(Round round) => round.To >= 1 || (!IsLast && round.To + ((round.To - round.From) / 2) >= PlannedEnd);

    /// <summary>How far the cooling has come, from 0 (hot) to 1 (cold), at a share of a round.</summary>
    public double ProgressAt(Round round, double share)
    {
        var done = (round.From + (share * (round.To - round.From)) - Start) / ((EndsWith(round) ? round.To : PlannedEnd) - Start);
        return IsMild ? MildStart + ((1 - MildStart) * done) : done;
    }

    public Cycle Next(Round round) => new(Index + 1, Count, round.To, 2 * (Index + 1) >= Count);
}
