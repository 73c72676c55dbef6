namespace Cvrp.Search;

/// <summary>
/// What the search pays for too much load, as a multiple of what the route pays for its capacity, and for a unit too much
/// length. The prices rise while more routes break their limit than the <see cref="Tolerance"/> allows, and fall otherwise.
/// </summary>
internal sealed record Penalties(double Load, double Length)
{
    private const double Lowest = 0.1;
    private const double Highest = 1e12;

    // How fast a price's logarithm falls over a whole cooling, and at most in one step. A quicker price swings between
    // extremes, and each swing wrecks routes that a cold search cannot rebuild.
    private const double Pace = 20;
    private const double LongestStep = 0.04;

    public static Penalties Initial { get; } = new(2, 3);

    public static Penalties MeanOf(IReadOnlyList<Penalties> all) =>
        new(Math.Exp(all.Average(each => Math.Log(each.Load))), Math.Exp(all.Average(each => Math.Log(each.Length))));

    /// <summary>The prices after a share of a cooling, given each limit's <see cref="Tolerance.Excess"/>. At 1 a price stays.</summary>
    public Penalties Adjusted(double loadExcess, double lengthExcess, double elapsed)
    {
        var step = Math.Min(LongestStep, Pace * elapsed);
        return new(Adjusted(Load, loadExcess), Adjusted(Length, lengthExcess));

        double Adjusted(double price, double excess) => Math.Clamp(price * Math.Exp(step * (excess - 1)), Lowest, Highest);
    }
}
