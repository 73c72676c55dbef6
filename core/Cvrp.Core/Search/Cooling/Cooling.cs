namespace Cvrp.Search;

/// <summary>A stretch of a cooling, whose progress goes from 0 (hot) to 1 (cold).</summary>
/// <param name="From">The progress at the start of the stretch.</param>
/// <param name="To">The progress at its end.</param>
/// <param name="MovesPerClient">About how many moves the whole cooling makes for each client.</param>
/// <param name="IsFirst">Whether it is the cooling of the whole plan, and not a region's.</param>
internal sealed record Cooling(double From, double To, double MovesPerClient, bool IsFirst)
{
    public double ProgressAt(double share) => From + (share * (To - From));

    /// <summary>As a multiple of <see cref="SearchSpace.Heat"/>.</summary>
    public double TemperatureAt(double progress)
    {
        var hot = Tuning.Hottest * Math.Min(1, MovesPerClient / Tuning.MovesForFullHeat);
        return hot * Math.Pow(Math.Min(Tuning.Coldest / hot, 0.1), progress) * Math.Min(1, (1 - progress) / Tuning.Quench);
    }
}
