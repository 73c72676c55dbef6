namespace Cvrp.Approximation;

/// <summary>The Average Greedy work of a job: a grid of guesses for each ε and δ. A driver divides it without the instance.</summary>
internal sealed record PaperOutline(GridOutline[] Grids)
{
    /// <summary>Every guess once, in ranges of about so many estimated seconds, which also bounds a range's memory.</summary>
    public IEnumerable<GuessRange> Ranges(double secondsEach)
    {
        for (var grid = 0; grid < Grids.Length; grid++)
        {
            var guesses = Grids[grid].Guesses;
            var size = (int)Math.Clamp(secondsEach / Grids[grid].SecondsPerGuess, 1, guesses);
            for (var start = 0; start < guesses; start += size)
            {
                yield return new(grid, start, Math.Min(size, guesses - start));
            }
        }
    }
}

/// <summary>The size of the enumeration at one ε and δ.</summary>
/// <param name="Delta">The threshold of the potentials.</param>
/// <param name="Buckets">⌈ε^(-1/3)⌉.</param>
/// <param name="Guesses">The points of the pruned grid; at least one.</param>
/// <param name="Copies">The instance copies that each guess runs on.</param>
/// <param name="CandidateTours">The tours that a step chooses from. Zero if time ran out before they were listed.</param>
/// <param name="Exact">False if they are only those among near neighbours.</param>
/// <param name="SecondsPerGuess">An estimate from sizes alone, so that it is the same on every machine.</param>
/// <param name="SecondsPerCopy">The like estimate for completing one instance copy.</param>
internal sealed record GridOutline(
    Fraction Delta,
    int Buckets,
    int Guesses,
    int Copies,
    int CandidateTours,
    bool Exact,
    double SecondsPerGuess,
    double SecondsPerCopy)
{
    /// <summary>Null in a job of pipeline version 1.0.</summary>
    public Fraction? Epsilon { get; init; }
}

/// <summary>Consecutive guesses of one of the <see cref="PaperOutline.Grids"/>.</summary>
internal sealed record GuessRange(int Grid, int Start, int Count);
