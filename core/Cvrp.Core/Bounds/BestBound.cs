namespace Cvrp.Bounds;

/// <summary>The best bound so far, which the methods offer their results to and ask when to stop.</summary>
internal sealed class BestBound(Problem problem, BoundHooks hooks)
{
    /// <summary>For so long the bound keeps its core, whatever it gains.</summary>
    public const double GraceSeconds = 1.5;

    // Twice the largest relative error of one operation on doubles.
    private const double Roundoff = 2.3e-16;

    // Beside a search, doubling a method's rounds must gain this share of the bound, or of the gap that is left.
    private const double WorthwhileGain = 0.004;
    private const double WorthwhileGainOfGap = 0.25;

    private const double MostFixedPerRunning = 100;

    // Small instances are often proved optimal in this time, which ends the whole run.
    private readonly Deadline grace = Deadline.After(GraceSeconds);

    private Solution? found;

    public BoundHooks Hooks => hooks;

    public LowerBound Bound { get; private set; } = new(0, BoundMethods.Radial);

    /// <summary>Whether the bound proves the best plan optimal, or that no plan exists.</summary>
    public bool IsFinal => (Plan is { } plan && Bound.IsMetBy(plan.Cost)) || Infeasibility.Prove(problem, Bound) is not null;

    /// <summary>What a list of routes must prove for the best plan to be optimal. +∞ without a plan.</summary>
    public double Goal => Plan is not { } plan ? double.PositiveInfinity
        : plan.Cost - (problem.HasIntegerCosts ? Math.Max(0, 0.99 - (2 * Error * plan.Cost)) : ToleranceFor(plan) / 4);

    /// <summary>The cheaper of the incumbent and the best plan that was offered.</summary>
    public Solution? Plan => hooks.Incumbent?.Invoke() is { } plan && !(found?.Cost < plan.Cost) ? plan : found;

    private double Error => ((2 * problem.Clients) + 4) * Roundoff;

    /// <summary>Takes a plan that serves each required client once, if it keeps every rule and is the cheapest so far.</summary>
    public void Offer(Solution plan)
    {
        if (!(Plan?.Cost <= plan.Cost) && problem.ScoreOf(plan) is { Faults: 0, Shortfall: 0 })
        {
            found = plan;
            hooks.Found?.Invoke(plan);
        }
    }

    /// <summary>Takes a bound, and lowers it by what its own sum and a plan's sum of legs can err together.</summary>
    public void Offer(double value, string method)
    {
        value *= 1 - Error;
        value = problem.HasIntegerCosts ? Math.Ceiling(value) : value;
        var isClosed = method == BoundMethods.List && !problem.HasIntegerCosts
            && Plan is { } plan && plan.Cost - value <= ToleranceFor(plan);
        if ((value > Bound.Value && double.IsFinite(value)) || (isClosed && Bound.Method != BoundMethods.Exhaustive))
        {
            method = isClosed || Bound.Method == BoundMethods.Exhaustive ? BoundMethods.Exhaustive : method;
            Bound = new(Math.Max(value, Bound.Value), method);
            hooks.Improved?.Invoke(Bound);
        }
    }

    /// <summary>Whether a method that gained so much in the second half of its rounds should leave its core to the search.</summary>
    public bool ShouldYield(double gain)
    {
        var gap = (Plan?.Cost ?? double.PositiveInfinity) - Bound.Value;
        return hooks.YieldWhenStalled && grace.HasPassed && gain < Math.Min(WorthwhileGain * Bound.Value, WorthwhileGainOfGap * gap);
    }

    // Dear vehicles must not pass every difference between the legs off as rounding.
    private double ToleranceFor(Solution plan) =>
        LowerBound.Tolerance * Math.Min(plan.Cost, MostFixedPerRunning * (plan.Cost - FixedCostOf(plan)));

    private double FixedCostOf(Solution plan) =>
        problem.Rules is { } rules ? plan.Kinds?.Sum(kind => rules.Kinds[kind].FixedCost) ?? 0 : plan.Routes.Length * problem.VehicleCost;
}
