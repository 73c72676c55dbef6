namespace Cvrp.Bounds;

/// <summary>A cost that no feasible plan goes below, and the method that proved it.</summary>
internal sealed record LowerBound(double Value, string Method)
{
    // Adding the same legs in another order moves a sum by this much.
    private const double SummationNoise = 1e-13;

    /// <summary>Whether a feasible plan of this cost is proved optimal.</summary>
    public bool IsMetBy(double cost) => cost - Value <= SummationNoise * cost;
}

/// <summary>How a bound works beside a search.</summary>
internal sealed record BoundHooks
{
    /// <summary>Hears of each better bound, on the calling thread.</summary>
    public Action<LowerBound>? Improved { get; init; }

    /// <summary>The best feasible plan so far, if any. The run ends when the bound meets it.</summary>
    public Func<Solution?>? Incumbent { get; init; }

    /// <summary>Whether to return once more time would gain little, so that the search can have the core.</summary>
    public bool YieldWhenStalled { get; init; }
}
