namespace Cvrp.Search;

/// <summary>
/// What the search pays for too much load, as a multiple of what the route pays for its capacity, and for a unit too much
/// length. The prices rise while more routes break their limit than the <see cref="Tolerance"/> allows, and fall otherwise.
/// </summary>
internal sealed record Penalties(double Load, double Length)
{
    private const double Lowest = 0.1;
    private const double Highest = 1e12;

    // The most that a price's logarithm moves in one step.
    private const double LongestStep = 0.04;

    /// <summary>Under rules, the required stops that have been left out, each the dearer the longer that has lasted.</summary>
    public Absence[]? Absences { get; init; }

    public static Penalties Initial { get; } = new(2, 3);

    public static Penalties MeanOf(IReadOnlyList<Penalties> all) =>
        new(Math.Exp(all.Average(each => Math.Log(each.Load))), Math.Exp(all.Average(each => Math.Log(each.Length))))
        {
            Absences = all[0].Absences is null ? null : [.. all.SelectMany(each => each.Absences ?? [])],
        };

    /// <summary>The prices after a share of a cooling, given each limit's <see cref="Tolerance.Excess"/>. At 1 a price stays.</summary>
    public Penalties Adjusted(double loadExcess, double lengthExcess, double elapsed)
    {
        var step = Math.Min(LongestStep, Tuning.PricePace * elapsed);
        return new(Adjusted(Load, loadExcess), Adjusted(Length, lengthExcess));

        double Adjusted(double price, double excess) => Math.Clamp(price * Math.Exp(step * (excess - 1)), Lowest, Highest);
    }
}

/// <summary>For how many batches of moves a client has been left out.</summary>
internal sealed record Absence(int Client, int Batches);
