namespace Cvrp.Formats;

/// <summary>Numbers that may be lists: 750,1200 reads as 750.12, but may be kilograms and litres.</summary>
internal static class NumberChecks
{
    private const string OneLoad = "several loads need a column each and a capacity like 750/1200, and different vehicles need --fleet";

    public static void OfCapacity(string text, decimal capacity, Draft draft, List<string> warnings)
    {
        if (ListIn(text) is not { } parts)
        {
            return;
        }

        var subject = $"the capacity {UserText.Quote(text)} looks like {(parts.Length == 2 ? "two" : parts.Length)} capacities";
        if (IsPadded(text, parts))
        {
            throw draft.File.Fault(
                $"{subject}, and there is one demand column: {OneLoad}. For one number, write {Figures.Amount(capacity)}");
        }

        // A fraction that is finer than every demand serves no purpose, and 750 800 is more likely two vehicles than one.
        var isFraction = parts.Length == 2 && text.Contains(',');
        if (isFraction ? Array.TrueForAll(draft.Nodes, stop => stop.Demand.Scale < parts[1].Length) : parts[0].Length == 3)
        {
            warnings.Add($"{draft.File.Name}: {subject}, but was read as {Figures.Amount(capacity)}; {OneLoad}.");
        }
    }

    /// <summary>In a file whose other numbers have decimal points, a comma in a demand is suspect.</summary>
    public static void OfDemands(Table table, Columns columns, TableNumbers numbers, ReadOptions options, List<string> warnings)
    {
        if (options.DecimalComma is not null || table.Grid.HasSemicolons || columns.Demand is not { } column)
        {
            return;
        }

        foreach (var row in table.Rows)
        {
            if (row[column].Contains(',') && !NumberSpelling.IsAmbiguous(row[column]) && ListIn(row[column]) is [_, _] parts
                && (numbers.HasDecimalPoints || IsPadded(row[column], parts)))
            {
                warnings.Add(
                    $"{table.Grid.File.Name}, {table.Grid.PlaceOf(row.Position)}: the demand {UserText.Quote(row[column])} may be a list, "
                    + "but was read as one number with a decimal comma. If that is meant, add --decimal-mark comma.");
                return;
            }
        }
    }

    /// <summary>The whole numbers of a text, if it could be a list of them.</summary>
    private static string[]? ListIn(string text) =>
        text.Split(text.Contains(',') ? ',' : ' ') is { Length: > 1 } parts
        && Array.TrueForAll(parts, part => part is [not '0', ..] && !part.AsSpan().ContainsAnyExceptInRange('0', '9'))
            ? parts
            : null;

    // Nobody fills a fraction up with zeros to four digits.
    private static bool IsPadded(string text, string[] parts) => text.Contains(',') && parts is [_, { Length: >= 4 } and [.., '0']];
}
