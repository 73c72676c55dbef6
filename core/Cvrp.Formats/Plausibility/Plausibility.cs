namespace Cvrp.Formats;

/// <summary>
/// The one place that judges whether data can be meant, with the checks beside it. What might be meant as it stands gets a
/// warning. Only what the rest of the data contradicts is refused.
/// </summary>
internal static class Plausibility
{
    public static void Judge(Draft draft, ReadOptions options, List<string> warnings)
    {
        foreach (var node in draft.Depots)
        {
            if (draft.Nodes[node] is { Demand: not 0 } depot)
            {
                warnings.Add($"The depot {UserText.Quote(depot.Id)} has the demand {depot.Demand}, which no vehicle needs to carry.");
            }
        }

        if (options.DecimalComma is null && (options.Capacity is null ? draft.CapacityText : options.CapacityText) is { } capacity
            && capacity.AsSpan().ContainsAny(',', ' '))
        {
            NumberChecks.OfCapacity(capacity, options.Capacity ?? draft.Capacity ?? 0, draft, warnings);
        }

        PlaceChecks.Judge(draft, options, warnings);
        if (draft.Matrix is { } cells)
        {
            new MatrixChecks(cells, draft, draft.MatrixSource ?? draft.File, warnings).Judge();
        }
    }
}
