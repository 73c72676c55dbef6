namespace Cvrp.Bounds;

/// <summary>How one method's bound rises from round to round, and whether it should have another.</summary>
internal sealed class Ascent(Network network, BestBound best, string method, Deadline deadline)
{
    // The first rounds often fall before they rise.
    private const int RoundsBeforeYielding = 20;
    private const int RoundsBeforeConverging = 60;
    private const double NegligibleGain = 1e-6;

    private readonly List<long> records = [];
    private readonly double earlierBest = best.Bound.Value * network.TicksPerUnit;

    public int Rounds => records.Count;

    public bool GoesOn => !(deadline.HasPassed || best.IsFinal || HasConverged || HasStalled);

    public bool HasConverged => Rounds >= RoundsBeforeConverging && Gain(Rounds / 2) <= NegligibleGain * Math.Abs(records[^1]);

    /// <summary>Whether to leave the core to the search. Catching up with an earlier method gains the user nothing.</summary>
    public bool HasStalled => Rounds >= RoundsBeforeYielding
        && best.ShouldYield(Math.Min(Gain(Rounds / 2), records[^1] - earlierBest) / network.TicksPerUnit);

    /// <summary>Takes the bound that a round proved.</summary>
    public void Record(long ticks)
    {
        records.Add(Rounds == 0 ? ticks : Math.Max(ticks, records[^1]));
        best.Offer(ticks / network.TicksPerUnit, method);
    }

    /// <summary>By how many ticks the last rounds raised this method's best bound.</summary>
    public long Gain(int rounds) => records[^1] - records[Math.Max(0, Rounds - 1 - rounds)];
}
