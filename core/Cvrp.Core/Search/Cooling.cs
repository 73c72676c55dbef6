namespace Cvrp.Search;

/// <summary>The temperature along the schedule.</summary>
internal sealed class Cooling(SearchSpace space, Round round, double warmth)
{
    private readonly double hot = Tune.Get("hot", 1) * space.Spacing;
    private readonly double cold = Tune.Get("cold", 0.03) * space.Spacing;

    /// <summary>How far the cooling has come, from 0 to 1, at a share of the round.</summary>
    public double ProgressAt(double share) => warmth + ((1 - warmth) * (round.From + (share * (round.To - round.From))));

    public double TemperatureAt(double progress) => hot * Math.Pow(cold / hot, progress);
}
