namespace Cvrp.Approximation;

/// <summary>
/// The guesses at the single clients' bucket masses: multiples of ε·σ(V_η), numbered in lexicographic order. A bucket's
/// true mass is at most its whole mass and at least that of its clients that fit with no other large one, and the sum is
/// at most the cost of any plan. Rounding these limits down keeps the point at or just below the truth.
/// </summary>
internal sealed class GuessGrid
{
    public const int MostGuesses = 1_000_000;

    private readonly double spacing;
    private readonly long[] lowest;
    private readonly int spare;

    // ways[b][s] counts the choices for the buckets from b on that add at most s steps to their lowest.
    private readonly int[][] ways;

    /// <exception cref="InputException">ε gives more than <see cref="MostGuesses"/>.</exception>
    public GuessGrid(Buckets buckets, Fraction epsilon, double totalPotential, double planCost)
    {
        spacing = epsilon.Value * totalPotential;
        var (whole, sharing) = (buckets.WholeMasses, buckets.SharingMasses);
        (lowest, ways) = (new long[buckets.Count], new int[buckets.Count + 1][]);
        var widths = new long[buckets.Count];
        for (var bucket = 0; bucket < buckets.Count; bucket++)
        {
            lowest[bucket] = Steps(whole[bucket] - sharing[bucket]);
            widths[bucket] = Steps(whole[bucket]) - lowest[bucket];
        }

        spare = Limited(Math.Clamp(Steps(planCost) - lowest.Sum(), 0, widths.Sum()), epsilon);
        Array.Fill(ways[^1] = new int[spare + 1], 1);
        for (var bucket = buckets.Count - 1; bucket >= 0; bucket--)
        {
            ways[bucket] = widths[bucket] == 0 ? ways[bucket + 1] : WithOneMoreBucket(ways[bucket + 1], widths[bucket], epsilon);
        }
    }

    public int Count => ways[0][spare];

    /// <summary>One copy's bucket masses, in cost units.</summary>
    public double[] this[int index]
    {
        get
        {
            var (guess, left) = (new double[lowest.Length], spare);
            for (var bucket = 0; bucket < guess.Length; bucket++)
            {
                var steps = lowest[bucket];
                for (; index >= ways[bucket + 1][left]; steps++)
                {
                    index -= ways[bucket + 1][left--];
                }

                guess[bucket] = steps * spacing;
            }

            return guess;
        }
    }

    private static int[] WithOneMoreBucket(int[] after, long width, Fraction epsilon)
    {
        var (ways, window) = (new int[after.Length], 0L);
        for (var steps = 0; steps < ways.Length; steps++)
        {
            window += after[steps] - (steps > width ? after[steps - width - 1] : 0);
            ways[steps] = Limited(window, epsilon);
        }

        return ways;
    }

    private static int Limited(long guesses, Fraction epsilon) => guesses <= MostGuesses ? (int)guesses : throw new InputException(
        $"The option epsilon is {epsilon}, which gives more than {MostGuesses} guesses on this instance. Choose a larger one.");

    private long Steps(double mass) => spacing > 0 ? (long)(mass / spacing) : 0;
}
