namespace Cvrp.Bounds;

/// <summary>The best bound so far, which the methods offer their results to and ask when to stop.</summary>
internal sealed class BestBound(Problem problem, BoundHooks hooks)
{
    // Twice the largest relative error of one operation on doubles.
    private const double Roundoff = 2.3e-16;

    // Beside a search, doubling a method's rounds must gain this share of the bound, or of the gap that is left.
    private const double WorthwhileGain = 0.004;
    private const double WorthwhileGainOfGap = 0.25;

    // Small instances are often proved optimal in this time, which ends the whole run.
    private readonly Deadline grace = Deadline.After(1.5);

    public LowerBound Bound { get; private set; } = new(0, BoundMethods.Radial);

    /// <summary>Whether the bound proves the incumbent optimal, or that no plan exists.</summary>
    public bool IsFinal =>
        (hooks.Incumbent?.Invoke() is { } plan && Bound.IsMetBy(plan.Cost)) || Infeasibility.Prove(problem, Bound) is not null;

    /// <summary>Takes a bound, and lowers it by what its own sum and a plan's sum of legs can err together.</summary>
    public void Offer(double value, string method)
    {
        value *= 1 - (((2 * problem.Clients) + 4) * Roundoff);
        value = problem.HasIntegerCosts ? Math.Ceiling(value) : value;
        if (value > Bound.Value && double.IsFinite(value))
        {
            Bound = new(value, method);
            hooks.Improved?.Invoke(Bound);
        }
    }

    /// <summary>Whether a method that gained so much in the second half of its rounds should leave its core to the search.</summary>
    public bool ShouldYield(double gain)
    {
        var gap = (hooks.Incumbent?.Invoke()?.Cost ?? double.PositiveInfinity) - Bound.Value;
        return hooks.YieldWhenStalled && grace.HasPassed && gain < Math.Min(WorthwhileGain * Bound.Value, WorthwhileGainOfGap * gap);
    }
}
