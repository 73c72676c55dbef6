using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>An approximation ratio that holds whatever the lower bound shows.</summary>
public sealed record Guarantee
{
    [JsonConstructor]
    internal Guarantee(double? ratio, string reason) => (Ratio, Reason) = (ratio, reason);

    /// <summary>The plan costs at most this many times the optimum. Null when no ratio is proved.</summary>
    public double? Ratio { get; }

    /// <summary>Why it holds, or why none does.</summary>
    public string Reason { get; }
}
