namespace Cvrp;

/// <summary>What one of the paper's algorithms gave, before any search. Members that do not apply to it are null.</summary>
public sealed record Candidate
{
    [System.Text.Json.Serialization.JsonConstructor]
    internal Candidate()
    {
    }

    /// <summary>The algorithm that ran.</summary>
    public Algorithm Algorithm { get; init; }

    /// <summary>The threshold δ of its potentials.</summary>
    public double? Delta { get; init; }

    /// <summary>The cost of its plan. Null if no run succeeded before the time limit.</summary>
    public double? Cost { get; init; }

    /// <summary>False if its plan has too many routes, a route that is too long, or a closed road; otherwise null.</summary>
    public bool? Feasible { get; init; }

    /// <summary>Matching Savings: the weight of the matching.</summary>
    public double? Savings { get; init; }

    /// <summary>The cost of the TSP tour that its δ-ITP split.</summary>
    public double? TourCost { get; init; }

    /// <summary>Average Greedy: the bucket masses of the cheapest successful run, for one copy.</summary>
    public IReadOnlyList<double>? Guess { get; init; }

    /// <summary>Average Greedy: the size of the pruned guess grid.</summary>
    public long? Guesses { get; init; }

    /// <summary>Average Greedy: how many guesses were settled. Fewer than <see cref="Guesses"/> if time ran out.</summary>
    public long? Tried { get; init; }

    /// <summary>Average Greedy: how many of them gave a run that did not fail.</summary>
    public long? Successful { get; init; }

    /// <summary>Average Greedy: the number of instance copies.</summary>
    public int? Copies { get; init; }

    /// <summary>Whether it searched all tours or pairs, and not only those among near neighbours.</summary>
    public bool? Exact { get; init; }
}
