using System.Text.Json.Serialization;

namespace Cvrp;

/// <summary>The solver's form of a plan: non-empty routes of nodes without their ends, and what the plan costs.</summary>
internal sealed record Solution(int[][] Routes, double Cost)
{
    /// <summary>By route. Null in a plain problem, and for the paper's plans, which know no kinds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int[]? Kinds { get; init; }

    public Duty[] Duties() => [.. Routes.Select((nodes, index) => new Duty(Kinds?[index] ?? 0, nodes))];
}
