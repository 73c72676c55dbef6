namespace Cvrp.Bounds.Routes;

/// <summary>When column generation pauses for the <see cref="Closer{TLanes}"/>, and how much work that gets, in about nanoseconds.</summary>
internal sealed class ClosingTurns(Deadline deadline, long earlierWork)
{
    private const int RoundsBeforeFirst = 40;
    private const long MostWorkWithoutLimit = 10_000_000_000;

    // The work grows by these factors from turn to turn, after a list that covered so much of the gap or less.
    private const int GrowthInReach = 3;
    private const int GrowthOtherwise = 8;
    private const double InReach = 0.3;

    // Beside a search, whose first plans are poor, the gap says little in the first share of the time.
    private const double PatientShare = 0.2;

    // Lists add to the bound of the moment, so the best time for one is just before the end.
    private const double LastTurnAfter = 0.8;

    private readonly Deadline patience = double.IsFinite(deadline.SecondsLeft) ? deadline.Share(PatientShare) : Deadline.After(0);
    private Deadline lastTurn = deadline.Share(LastTurnAfter);
    private long due;
    private double reach;

    /// <summary>The work of all rounds so far.</summary>
    public long Ascended { get; private set; } = earlierWork;

    /// <summary>Whether a proof is likely enough to keep a core from the search.</summary>
    public bool IsHopeful => reach >= InReach || !patience.HasPassed;

    /// <summary>Without a time limit, the turns must end by themselves.</summary>
    public bool AreOver => due > MostWorkWithoutLimit && double.IsInfinity(deadline.SecondsLeft);

    public long Work => (long)Math.Min(Math.Max(Ascended, due), 0.5e9 * deadline.SecondsLeft);

    /// <summary>Takes the work of a round, and says whether a turn follows it. One should follow a round that raised the bound.</summary>
    public bool IsDue(Ascent ascent, long work)
    {
        Ascended += work;
        return ascent.Rounds >= RoundsBeforeFirst && (lastTurn.HasPassed || (Ascended >= due && ascent.Gain(1) > 0));
    }

    /// <summary>Ends a turn whose list covered this share of the gap.</summary>
    public void End(double covered)
    {
        (reach, due) = (covered, Math.Min(Math.Max(Ascended, due), 1L << 50) * (covered >= InReach ? GrowthInReach : GrowthOtherwise));
        lastTurn = lastTurn.HasPassed ? Deadline.Never : lastTurn;
    }
}
