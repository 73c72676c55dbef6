using Cvrp.Approximation;
using Cvrp.Pipeline.Activities;

namespace Cvrp.Pipeline.Orchestrators;

/// <summary>
/// The guesses that run side by side in one fan-out. The outline's estimates cut them into portions, and a wave takes one or more,
/// from the one at its index on.
/// </summary>
internal sealed record Wave(PaperOutline Outline, int Threads, int Index)
{
    private const double LaneSeconds = 5;
    private const double LaneSecondsWithCopies = 60;
    private const double ShortestCopyLane = 0.5;

    // Neighbouring guesses take alike long, so each lane gets several short ranges from all over the wave.
    private const int RangesPerLane = 8;

    // The estimates may be ten times too high, and then a portion takes no longer than its queues. So waves grow by the measured
    // time, but never to more than an activity could do if the estimates were right.
    private const double WantedSeconds = 15;
    private const int MostGrowth = 4;
    private const int MostPortions = 32;

    /// <summary>The portions beyond the first.</summary>
    public int Further { get; init; }

    public static double EstimatedSeconds(PaperOutline outline) => outline.Grids.Sum(grid => grid.Guesses * grid.SecondsPerGuess);

    /// <summary>The index of the next wave.</summary>
    public int End() => Index + 1 + Further;

    /// <summary>How many portions the next wave should take, if this one's activities took so long.</summary>
    public int PortionsAfter(double seconds) =>
        (int)Math.Clamp((1 + Further) * Math.Min(MostGrowth, WantedSeconds / seconds), 1, MostPortions);

    /// <summary>Zero after the last wave.</summary>
    public int Lanes() => Ranges().Take(Threads).Count();

    public IEnumerable<GuessRange> RangesOf(Lane lane) => lane.ShareOf(Ranges());

    public int LanesFor(IEnumerable<InstanceCopy> copies) =>
        (int)Math.Clamp(Math.Ceiling(copies.Sum(copy => Outline.Grids[copy.Grid].SecondsPerCopy) / ShortestCopyLane), 1, Threads);

    /// <summary>The share of all guesses that is settled after this wave.</summary>
    public double Done() => (double)UpToEnd(out _).Sum(range => range.Count) / Outline.Grids.Sum(grid => grid.Guesses);

    private IEnumerable<GuessRange> Ranges() => UpToEnd(out var earlier).Skip(earlier);

    private IEnumerable<GuessRange> UpToEnd(out int earlier)
    {
        var laneSeconds = Math.Min(LaneSeconds, Outline.Grids.Min(grid =>
            LaneSecondsWithCopies * grid.SecondsPerGuess / (grid.SecondsPerGuess + (grid.Copies * grid.SecondsPerCopy))));
        var rangeSeconds = Math.Min(laneSeconds, EstimatedSeconds(Outline) / Threads) / RangesPerLane;
        var longestRange = Math.Max(rangeSeconds, Outline.Grids.Max(grid => grid.SecondsPerGuess));
        var size = Threads * (int)Math.Clamp(laneSeconds / longestRange, 1, 4 * RangesPerLane);
        earlier = Index * size;
        return Outline.Ranges(rangeSeconds).Take(End() * size);
    }
}
