using System.Globalization;

namespace Cvrp.Formats;

/// <summary>A table with one leg a row: from, to and its cost.</summary>
/// <param name="HeaderPosition">The position of the last row above the legs.</param>
/// <param name="From">The column of the place where a leg starts.</param>
/// <param name="To">The column of the place where it ends.</param>
/// <param name="Cost">The column of its cost.</param>
/// <param name="CostName">That column's header, if it has one.</param>
internal sealed record LegList(int HeaderPosition, int From, int To, int Cost, string? CostName)
{
    private const int MostColumns = 20;

    /// <summary>A matrix with three columns has at most four rows.</summary>
    private const int FewestUnnamedRows = 5;

    /// <summary>Whether the list has both distances and durations.</summary>
    private bool HasOther { get; init; }

    /// <summary>Null if the table is no list of legs.</summary>
    public static LegList? Find(Grid grid, MatrixIds ids, ReadOptions options)
    {
        List<Row> rows =
            [.. grid.Rows.Take(InputLimits.TitleRows + 2).TakeWhile(row => row.Width <= MostColumns).Select(row => row.Keep())];
        foreach (var (header, next) in rows.Zip(rows.Skip(1)))
        {
            if (!ids.AreAllIn(header.Cells) && Named(grid, header, next, ids, options) is { } named)
            {
                return named;
            }
        }

        if (rows.Count < FewestUnnamedRows || rows.Exists(row => row.Width > 3) || 2 * rows.Count(row => row.Width == 3) <= rows.Count
            || !rows.Skip(1).Any(row => ids.Has(row[0]) || row[0] == "0") || rows.Skip(1).All(row => MatrixCells.IsText(row[2]))
            || rows.DistinctBy(row => row[0]).Count() == rows.Count)
        {
            return null;
        }

        var hasHeader = MatrixCells.IsText(rows[0][2]) || rows[0][0].Length == 0;
        return new(hasHeader ? rows[0].Position : -1, 0, 1, 2, null);
    }

    public Costs Read(Grid grid, MatrixIds ids, ReadOptions options, List<string> warnings)
    {
        var (legs, nodes) = (grid.Rows.SkipWhile(row => row.Position <= HeaderPosition), ids.Draft.Nodes);
        var nodeOf = NodesOfLabels(legs, ids);
        MatrixCells reader = new(grid, nodes, legs.Select(row => row[Cost]), options.DecimalComma);
        var cells = new double[nodes.Length * nodes.Length];
        Array.Fill(cells, double.NaN);
        foreach (var row in legs)
        {
            if (!nodeOf.TryGetValue(row[From], out var from) || !nodeOf.TryGetValue(row[To], out var to) || from == to)
            {
                continue;
            }

            var (cost, earlier) = (reader.Read(row, Cost, from, to), cells[(from * nodes.Length) + to]);
            cells[(from * nodes.Length) + to] = cost;
            if (!double.IsNaN(earlier) && earlier != cost)
            {
                reader.Faults.Add(
                    row.Position, $"the leg from {UserText.Quote(row[From])} to {UserText.Quote(row[To])} already has the cost {earlier}");
            }
        }

        reader.Finish(warnings);
        FillGaps(cells, nodes, grid.File, warnings);
        return new(cells, CostName is null ? "a list of legs" : $"a list of legs, by {UserText.Quote(CostName)}")
        {
            Unit = LegUnit.Named(CostName ?? ""),
            HasOther = HasOther,
        };
    }

    private static LegList? Named(Grid grid, Row header, Row firstLeg, MatrixIds ids, ReadOptions options)
    {
        Phrase[] names = [.. header.Cells.Select(cell => new Phrase(cell))];
        var columns = Enumerable.Range(0, names.Length).Where(column => names[column].Key.Length > 0).ToList();
        if (End(HeaderWords.From) is not [var from, ..] || End(HeaderWords.To) is not [var to, ..] || from == to)
        {
            return null;
        }

        columns.RemoveAll(column => column == from || column == to);
        var durations = columns.FindAll(column => HeaderWords.Duration.IsIn(names[column]));
        var distances = columns.Except(durations).Where(column => HeaderWords.Distance.IsIn(names[column])).ToList();
        var costs = distances.Count + durations.Count == 0 ? columns
            : options.UseDurations ?? distances.Count == 0 ? durations : distances;
        return costs is [var cost] ? new(header.Position, from, to, cost, header[cost]) { HasOther = distances.Count * durations.Count > 0 }
            : columns.Count == 0 ? null
            : throw grid.Fault(
                header.Position,
                costs.Count == 0 ? $"there is no column of {(options.UseDurations == true ? "durations" : "distances")}"
                : $"{string.Join(" and ", costs.Select(column => UserText.Quote(header[column])))} could each be the cost; keep one");

        // Beside "from" there may be a "from name" and a "from lat". The one with the ids counts.
        List<int> End(WordList words) =>
            [.. columns.Where(column => words.Has(names[column].Key) || words.Has(names[column].Words[0]))
                .OrderBy(column => !ids.Has(firstLeg[column]))];
    }

    /// <summary>A list that has no leg in both directions is of two-way roads. Otherwise a missing leg is a closed road.</summary>
    private static void FillGaps(double[] cells, Stop[] nodes, InputFile file, List<string> warnings)
    {
        var count = nodes.Length;
        var isOneWay = !Enumerable.Range(0, cells.Length).Any(cell => !double.IsNaN(cells[cell] + cells[Back(cell)]));
        var (missing, example) = (0, 0);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (double.IsNaN(cells[cell]))
            {
                var back = cells[Back(cell)];
                cells[cell] = cell == Back(cell) ? 0 : isOneWay && !double.IsNaN(back) ? back : double.PositiveInfinity;
                example = double.IsInfinity(cells[cell]) && missing++ == 0 ? cell : example;
            }
        }

        if (isOneWay && count > 1)
        {
            warnings.Add($"{file.Name} has each leg in one direction only, so the way back was given the same cost.");
        }

        if (missing > 0)
        {
            warnings.Add(
                $"{file.Name}: a leg that is not listed is a closed road, and there are {missing}, such as that from "
                + $"{UserText.Quote(nodes[example / count].Id)} to {UserText.Quote(nodes[example % count].Id)}.");
        }

        int Back(int cell) => (cell % count * count) + (cell / count);
    }

    private Dictionary<string, int> NodesOfLabels(IEnumerable<Row> legs, MatrixIds ids)
    {
        // Sorted, numbers that only count the places can be told from ids.
        string[] labels = [.. legs.SelectMany(row => new[] { row[From], row[To] }).Where(label => label.Length > 0).Distinct()
            .OrderBy(label => double.TryParse(label, CultureInfo.InvariantCulture, out var number) ? number : 0)];
        var nodeOf = ids.Match(labels, "leg").Index().ToDictionary(match => labels[match.Item], match => match.Index);

        // A list that was put together by hand may spell one id in several ways.
        var byLetters = nodeOf.GroupBy(label => label.Key, StringComparer.OrdinalIgnoreCase).Where(alike => alike.Count() == 1)
            .ToDictionary(alike => alike.Key, alike => alike.First().Value, StringComparer.OrdinalIgnoreCase);
        foreach (var label in labels.Where(byLetters.ContainsKey))
        {
            nodeOf[label] = byLetters[label];
        }

        return nodeOf;
    }
}
