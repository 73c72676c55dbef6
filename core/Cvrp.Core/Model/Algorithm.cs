using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>Which of the paper's algorithms builds the first plan.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Algorithm>))]
public enum Algorithm
{
    /// <summary>The cheapest of Matching Savings and Average Greedy at δ = η and δ = 1/3.</summary>
    [JsonStringEnumMemberName("best")]
    Best,

    /// <summary>δ-ITP: the optimal split of a TSP tour.</summary>
    [JsonStringEnumMemberName("itp")]
    Itp,

    /// <summary>Algorithm 2.</summary>
    [JsonStringEnumMemberName("matching-savings")]
    MatchingSavings,

    /// <summary>Algorithm 1.</summary>
    [JsonStringEnumMemberName("relative-greedy")]
    RelativeGreedy,

    /// <summary>Algorithm 3, over all guesses.</summary>
    [JsonStringEnumMemberName("average-greedy")]
    AverageGreedy,
}
