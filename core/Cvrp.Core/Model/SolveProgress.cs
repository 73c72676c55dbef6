namespace Cvrp;

/// <summary>Where a run stands.</summary>
public sealed record SolveProgress
{
    internal SolveProgress(string stage, double done, double? cost, double? lowerBound) =>
        (Stage, Done, Cost, LowerBound) = (stage, done, cost, lowerBound);

    /// <summary>What it is doing, in a word for display.</summary>
    public string Stage { get; }

    /// <summary>The share of the run that is behind it, from 0 to 1.</summary>
    public double Done { get; }

    /// <summary>The cost of the best feasible plan so far, if there is one.</summary>
    public double? Cost { get; }

    /// <summary>The best lower bound so far, if there is one.</summary>
    public double? LowerBound { get; }

    /// <summary>Checks and assembles the best plan at this moment, on any thread and at any later time. Null if there is none.</summary>
    internal Func<Plan>? BestPlan { get; init; }
}
