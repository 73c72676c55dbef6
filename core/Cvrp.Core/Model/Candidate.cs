using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>What one of the paper's algorithms gave, before any search. Members that do not apply to it are null.</summary>
public sealed record Candidate
{
    [JsonConstructor]
    internal Candidate()
    {
    }

    /// <summary>The algorithm that ran.</summary>
    [JsonInclude]
    public Algorithm Algorithm { get; internal init; }

    /// <summary>The threshold δ of its potentials.</summary>
    [JsonInclude]
    public double? Delta { get; internal init; }

    /// <summary>Average Greedy: the finest ε whose grid of guesses ran whole.</summary>
    [JsonInclude]
    public double? Epsilon { get; internal init; }

    /// <summary>The cost of its plan. Null if no run succeeded before the time limit.</summary>
    [JsonInclude]
    public double? Cost { get; internal init; }

    /// <summary>False if its plan has too many routes, a route that is too long, or a closed road; otherwise null.</summary>
    [JsonInclude]
    public bool? Feasible { get; internal init; }

    /// <summary>Matching Savings: the weight of the matching.</summary>
    [JsonInclude]
    public double? Savings { get; internal init; }

    /// <summary>The cost of the TSP tour that its δ-ITP split.</summary>
    [JsonInclude]
    public double? TourCost { get; internal init; }

    /// <summary>Average Greedy: the bucket masses of the cheapest successful run, for one copy.</summary>
    [JsonInclude]
    public IReadOnlyList<double>? Guess { get; internal init; }

    /// <summary>Average Greedy: the size of the pruned guess grids that were begun.</summary>
    [JsonInclude]
    public long? Guesses { get; internal init; }

    /// <summary>Average Greedy: how many guesses were settled. Fewer than <see cref="Guesses"/> if time ran out.</summary>
    [JsonInclude]
    public long? Tried { get; internal init; }

    /// <summary>Average Greedy: how many of them gave a run that did not fail.</summary>
    [JsonInclude]
    public long? Successful { get; internal init; }

    /// <summary>Average Greedy: the number of instance copies.</summary>
    [JsonInclude]
    public int? Copies { get; internal init; }

    /// <summary>Whether it searched all tours or pairs, and not only those among near neighbours.</summary>
    [JsonInclude]
    public bool? Exact { get; internal init; }

    /// <summary>Average Greedy: each grid that ran whole, the coarsest first.</summary>
    [JsonInclude]
    internal IReadOnlyList<GridResult>? Grids { get; init; }
}

/// <summary>One grid of guesses, and by how much its cheapest plan is dearer than the candidate's.</summary>
internal sealed record GridResult(double Epsilon, int Guesses, double Extra);
