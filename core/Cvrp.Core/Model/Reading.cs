namespace Cvrp;

/// <summary>One thing that a reader made of a file.</summary>
/// <param name="Role">What it was taken for: a column's role as the option columns spells it, "depot", "costs" and the like.</param>
/// <param name="Source">The user's name for it: a header, an id or a file.</param>
/// <param name="Remark">What else it takes to understand the reading, such as a unit.</param>
internal sealed record Reading(string Role, string Source, string? Remark = null);
