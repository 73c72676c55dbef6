namespace Cvrp.Search;

/// <summary>One round of the search: so many slices, each annealing from one share of the schedule to a later one.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Slices">How many slices run side by side.</param>
/// <param name="From">Where the round starts in the schedule, from 0 to 1.</param>
/// <param name="To">Where it ends; 1 in the last round.</param>
/// <param name="Iterations">The moves of each slice, or null if the clock decides.</param>
/// <param name="Seconds">How long each slice runs if the clock decides; otherwise a rough estimate.</param>
internal sealed record Round(int Index, int Slices, double From, double To, long? Iterations, double Seconds)
{
    // Only for estimates: the speed of one core varies by a small factor with the instance and the machine.
    public const double MovesPerSecond = 8e5;

    // While the whole plan cools, slices must divide it anew often. Later a round must hold a region's whole cooling.
    private const double EarlyRound = 1.0 / 200;
    private const double LateRound = 1.0 / 50;
    private const long FewestEarlyMoves = 2_500;
    private const long FewestLateMoves = 30_000;
    private const long MostMoves = 5_000_000;
    private const double MostSeconds = 10;

    /// <summary>About how many moves all slices of all rounds make together.</summary>
    public double Effort(double movesPerSecond) => Slices * (Iterations ?? (Seconds * movesPerSecond)) / (To - From);

    /// <summary>
    /// The round after <paramref name="previous"/>, or null when the search is over. It needs no instance, so an
    /// orchestrator can call it. With <see cref="SolveOptions.Iterations"/> it does not depend on the driver or the clock.
    /// </summary>
    /// <param name="previous">Null before the first round.</param>
    /// <param name="iterations">Each slice's moves over the whole search, or null to follow the clock.</param>
    /// <param name="slices">The threads that are free for this round.</param>
    /// <param name="secondsLeft">The time left for the search, which must be finite if the clock decides.</param>
    /// <param name="shortestSeconds">The shortest round that is worth the driver's overhead.</param>
    public static Round? After(Round? previous, long? iterations, int slices, double secondsLeft, double shortestSeconds)
    {
        var (index, from) = previous is null ? (0, 0.0) : (previous.Index + 1, previous.To);
        if (from >= 1 || secondsLeft <= 0 || iterations == 0)
        {
            return null;
        }

        var (share, fewest) = from < Tuning.FirstShare
            ? (EarlyRound, FewestEarlyMoves * (slices > 1 ? 1 : 3))
            : (LateRound, FewestLateMoves);
        if (iterations is { } total)
        {
            var (left, each) = (total - (long)Math.Round(from * total), Math.Clamp((long)(total * share), fewest, MostMoves));
            var moves = left < 1.5 * each ? left : each;
            return new(index, slices, from, moves == left ? 1 : (double)(total - left + moves) / total, moves, moves / MovesPerSecond);
        }

        var seconds = Math.Max(shortestSeconds, Math.Min(MostSeconds, share * secondsLeft / (1 - from)));
        return secondsLeft < 1.5 * seconds
            ? new(index, slices, from, 1, null, secondsLeft)
            : new(index, slices, from, from + ((1 - from) * seconds / secondsLeft), null, seconds);
    }
}
