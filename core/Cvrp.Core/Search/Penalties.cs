namespace Cvrp.Search;

/// <summary>
/// What the search pays for a unit too much: of load, in <see cref="SearchSpace.LoadPrice"/>s, and of length. The prices
/// rise while too many routes break their limit and fall otherwise, so the search keeps crossing the edge of feasibility.
/// </summary>
internal sealed record Penalties(double Load, double Length)
{
    private const double Lowest = 0.1;
    private const double Highest = 1e12;
    private const double Pace = 0.04;

    // How many routes may break a limit on average: less than one, and early in a cooling also a share of all.
    private const double Tolerated = 0.6;
    private const double EarlyShare = 0.12;
    private const double EarlyUntil = 0.45;

    public static Penalties Initial { get; } = new(10, 10);

    public static Penalties MeanOf(IReadOnlyList<Penalties> all) =>
        new(Math.Exp(all.Average(each => Math.Log(each.Load))), Math.Exp(all.Average(each => Math.Log(each.Length))));

    /// <summary>The prices after a batch of moves in which so many routes, on average, broke each limit.</summary>
    public Penalties Adjusted(double overloaded, double tooLong, int routes, double progress)
    {
        var tolerated = Tolerated + (EarlyShare * routes * Math.Max(0, 1 - (progress / EarlyUntil)));
        return new(Adjusted(Load, overloaded / tolerated), Adjusted(Length, tooLong / tolerated));
    }

    private static double Adjusted(double price, double excess) =>
        Math.Clamp(price * Math.Exp(Pace * (Math.Min(excess, 3) - 1)), Lowest, Highest);
}
