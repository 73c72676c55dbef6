namespace Cvrp;

/// <summary>Where a run stands.</summary>
/// <param name="Stage">What it is doing, in a word or two for display.</param>
/// <param name="Done">The share of the run that is behind it, from 0 to 1.</param>
/// <param name="Cost">The cost of the best feasible plan so far, if there is one.</param>
/// <param name="LowerBound">The best lower bound so far, if there is one.</param>
public sealed record SolveProgress(string Stage, double Done, double? Cost, double? LowerBound);
