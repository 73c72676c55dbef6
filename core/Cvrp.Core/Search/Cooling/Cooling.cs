namespace Cvrp.Search;

/// <summary>The temperature during one round, as a multiple of <see cref="SearchSpace.Heat"/>.</summary>
/// <param name="cycle">The cooling that the round is part of.</param>
/// <param name="round">The round.</param>
/// <param name="movesPerClient">About how many moves the whole cooling makes for each client.</param>
internal sealed class Cooling(Cycle cycle, Round round, double movesPerClient)
{
    private const double Hottest = 1.5;
    private const double Coldest = 0.04;

    // In this last share the temperature falls to zero, which takes out the remaining noise.
    private const double Quench = 0.06;

    // With fewer moves a client than this, the search could not repair what full heat melts.
    private const double AmpleMoves = 400;

    private readonly double hot = Hottest * Math.Min(1, movesPerClient / AmpleMoves);

    /// <summary>From 0 (hot) to 1 (cold), at a share of the round.</summary>
    public double ProgressAt(double share) => cycle.ProgressAt(round, share);

    public double TemperatureAt(double progress) =>
        hot * Math.Pow(Math.Min(Coldest / hot, 0.1), progress) * Math.Min(1, (1 - progress) / Quench);
}
