namespace Cvrp.Bounds.Routes;

/// <summary>When column generation pauses for a list of routes, and how much work that gets, in about nanoseconds.</summary>
internal sealed class ClosingTurns(int clientsPerRoute, long earlierWork, Deadline deadline)
{
    // The longer the routes, the more of them are nearly as good, and the closer the prices must be for a list to be of use.
    private const int FewestRounds = 40;
    private const double ShortRoute = 7;

    // Such routes are more packed than driven, which lists do better than the search.
    private const int VeryShortRoute = 3;
    private const long MostWorkWithoutLimit = 10_000_000_000;

    // The work grows by this factor from turn to turn. A turn comes early once the last rounds gained next to nothing of a list's limit.
    private const int Growth = 4;
    private const int RoundsOfGain = 30;
    private const double FlatShareOfLimit = 0.03;

    // A list that covers this share of the gap is a few turns from a proof.
    private const double InReach = 0.3;

    // Beside a search, whose first plans are poor, the gap says little in the first share of the time.
    private const double PatientShare = 0.2;

    // Lists add to the bound of the moment, so the best time for one is just before the end.
    private const double LastTurnAfter = 0.8;

    private readonly Deadline patience = double.IsFinite(deadline.SecondsLeft) ? deadline.Share(PatientShare) : Deadline.After(0);
    private readonly double roundsBeforeFirst = FewestRounds * Math.Pow(Math.Max(1, clientsPerRoute / ShortRoute), 2);
    private Deadline lastTurn = deadline.Share(LastTurnAfter);
    private long due;
    private double reach;
    private (int Round, long Limit) last;

    /// <summary>The work of all rounds so far.</summary>
    public long Ascended { get; private set; } = earlierWork;

    /// <summary>Whether a proof or a better plan is likely enough to keep a core from the search.</summary>
    public bool IsHopeful => reach >= InReach || clientsPerRoute <= VeryShortRoute || !patience.HasPassed;

    /// <summary>Without a time limit, the turns must end by themselves.</summary>
    public bool AreOver => due > MostWorkWithoutLimit && double.IsInfinity(deadline.SecondsLeft);

    public long Work => (long)Math.Min(Math.Max(Ascended, due), 0.5e9 * deadline.SecondsLeft);

    /// <summary>Takes the work of a round, and says whether a turn follows it. One should follow a round that raised the bound.</summary>
    public bool IsDue(Ascent ascent, long work)
    {
        Ascended += work;
        var isFlat = ascent.Rounds >= last.Round + RoundsOfGain && ascent.Gain(RoundsOfGain) < FlatShareOfLimit * last.Limit;
        return ascent.HasConverged
            || (ascent.Rounds >= roundsBeforeFirst && (lastTurn.HasPassed || ((Ascended >= due || isFlat) && ascent.Gain(1) > 0)));
    }

    /// <summary>Ends a turn whose list had this limit, in ticks, and covered this share of the gap.</summary>
    public void End(Ascent ascent, long limit, double covered)
    {
        (last, reach, due) = ((ascent.Rounds, limit), covered, Growth * Math.Min(Math.Max(Ascended, due), 1L << 50));
        lastTurn = lastTurn.HasPassed ? Deadline.Never : lastTurn;
    }
}
