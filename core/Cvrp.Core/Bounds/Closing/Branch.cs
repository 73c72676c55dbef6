namespace Cvrp.Bounds.Closing;

/// <summary>The selections among some routes that keep some ranges, with what is known about them.</summary>
/// <param name="Routes">Indices into the list, ascending. Only those that <see cref="Keeps"/> accepts belong to the branch.</param>
/// <param name="Ranges">By row.</param>
/// <param name="Cuts">Every selection keeps them.</param>
/// <param name="Bound">No selection of the branch costs less, unless it costs at least the goal.</param>
internal sealed record Branch(int[] Routes, (int Least, int Most)[] Ranges, ListCut[] Cuts, long Bound)
{
    public Predicate<int>? Keeps { get; init; }

    public int Depth { get; init; }

    /// <summary>The routes that the linear program starts with. This and the basis only save time.</summary>
    public int[] Promising { get; init; } = [];

    public int[] Basic { get; init; } = [];

    /// <summary>The rows, and after them the cuts, whose slack is not in the basis.</summary>
    public int[] Tight { get; init; } = [];
}
