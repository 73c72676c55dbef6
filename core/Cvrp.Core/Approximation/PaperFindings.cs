namespace Cvrp.Approximation;

/// <summary>What some parts of the paper's stage found. It holds at most one plan for each algorithm and δ.</summary>
internal sealed record PaperFindings(BaselineRun? Baseline, GridFindings[] Grids)
{
    public static PaperFindings None { get; } = new(null, []);

    /// <summary>Associative and commutative. It adds counts, so each part must enter once.</summary>
    public PaperFindings Merge(PaperFindings other)
    {
        List<GridFindings> grids = [.. Grids];
        foreach (var found in other.Grids)
        {
            var at = grids.FindIndex(known => known.Grid == found.Grid);
            if (at < 0)
            {
                grids.Add(found);
            }
            else
            {
                grids[at] = grids[at].Merge(found);
            }
        }

        grids.Sort((a, b) => a.Grid - b.Grid);
        return new(Baseline ?? other.Baseline, [.. grids]);
    }
}

/// <summary>The run that needs no guesses, and with it the ratio that the job can claim.</summary>
internal sealed record BaselineRun(Candidate Candidate, Solution Solution, AdvanceGuarantee Guarantee, bool IsCutShort);

/// <summary>Average Greedy on one grid, over the guesses and copies seen so far.</summary>
internal sealed record GridFindings(int Grid, int Tried, int Successful, CompletedCopy? Best, bool IsCutShort)
{
    public GridFindings Merge(GridFindings other) => new(
        Grid,
        Tried + other.Tried,
        Successful + other.Successful,
        other.Best?.Beats(Best) == true ? other.Best : Best,
        IsCutShort || other.IsCutShort);
}

/// <summary>An instance copy's whole plan.</summary>
internal sealed record CompletedCopy(int Guess, int Copy, Solution Solution, bool IsFeasible)
{
    /// <summary>Feasible first, then cheaper.</summary>
    public bool IsBetterThan(CompletedCopy? other) =>
        other is null || (IsFeasible != other.IsFeasible ? IsFeasible : Solution.Cost < other.Solution.Cost);

    /// <summary>Ties go by index. That is a total order, so batching cannot change the winner.</summary>
    public bool Beats(CompletedCopy? other) =>
        IsBetterThan(other) || (!other!.IsBetterThan(this) && (Guess != other.Guess ? Guess < other.Guess : Copy < other.Copy));
}

/// <summary>The paper's answer. <paramref name="Best"/> keeps the capacity, but may break a fleet rule.</summary>
internal sealed record PaperResult(Solution Best, Candidate[] Candidates, Guarantee Guarantee, string[] Warnings)
{
    /// <summary>For a problem whose rules the paper's algorithms cannot follow.</summary>
    public static PaperResult None { get; } =
        new(new([], 0), [], new(null, $"No ratio holds in advance: {AdvanceGuarantee.OtherRules}."), []);
}
