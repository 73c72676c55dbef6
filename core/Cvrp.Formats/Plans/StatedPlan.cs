namespace Cvrp.Formats;

/// <summary>What a plan file claims, before any check.</summary>
/// <param name="Routes">The stop ids of each route.</param>
/// <param name="Cost">The cost with as many decimals as the file gives, if it gives one.</param>
internal sealed record StatedPlan(IReadOnlyList<IReadOnlyList<string>> Routes, decimal? Cost)
{
    private const double SummationError = 1e-9;

    /// <summary>Whether the stated cost is the true one, rounded to the decimals that are given.</summary>
    public bool AgreesWith(double cost) =>
        Cost is not { } stated || Math.Abs((double)stated - cost) <= (0.5 * Math.Pow(10, -stated.Scale)) + (SummationError * cost);
}
