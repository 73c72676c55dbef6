namespace Cvrp.Formats;

/// <summary>Row-major costs between a draft's nodes, with +∞ for a closed road.</summary>
/// <param name="Cells">The costs.</param>
/// <param name="Remark">A few words on how they were read.</param>
internal sealed record Costs(double[] Cells, string Remark)
{
    public LegUnit Unit { get; init; }

    /// <summary>Whether the file has durations beside these distances, or distances beside these durations.</summary>
    public bool HasOther { get; init; }
}

/// <summary>Finds out which form a road matrix has, and hands it to the reader of that form.</summary>
internal static class MatrixFile
{
    private const int SampledBytes = 1 << 20;

    public static Costs Read(InputFile file, Draft draft, ReadOptions options, List<string> warnings)
    {
        RequireSize(file, draft.Nodes.Length);
        return CostsOf(file, new(file, draft, warnings), options, warnings);
    }

    public static void RequireSize(InputFile file, int nodes)
    {
        if (nodes > Limits.MatrixNodes)
        {
            throw file.Fault($"a matrix of {nodes} nodes is above the limit of {Limits.MatrixNodes}");
        }
    }

    private static Costs CostsOf(InputFile file, MatrixIds ids, ReadOptions options, List<string> warnings)
    {
        if (Workbook.IsWorkbook(file))
        {
            using Workbook workbook = new(file);
            return workbook.Sheets(null).FindAll(sheet => sheet.Rows.Any()) is [var only]
                ? OfGrid(only, ids, options, warnings)
                : throw file.Fault("a workbook with a matrix must have exactly one sheet that is not empty");
        }

        var source = SourceText.Decode(file, options.Encoding, warnings);
        return JsonText.IsJson(source)
            ? JsonText.Guarded(source, () => OfJson(new(source), ids, options, warnings))
            : OfGrid(DelimitedText.Open(source, SeparatorOf(source, ids.Draft.Nodes.Length)), ids, options, warnings);
    }

    private static Costs OfGrid(Grid grid, MatrixIds ids, ReadOptions options, List<string> warnings) =>
        LegList.Find(grid, ids, options)?.Read(grid, ids, options, warnings) ?? MatrixTable.Read(grid, ids, options, warnings);

    private static Costs OfJson(JsonMembers root, MatrixIds ids, ReadOptions options, List<string> warnings)
    {
        if ((ValhallaMatrix.Find(root, ids) ?? GoogleMatrix.Find(root, ids) ?? OsrmTable.Find(root, ids)) is { } tables)
        {
            return tables.CostsFor(root.Source.File, ids, options, warnings);
        }

        if (root.Array is { } array && JsonMatrix.IsOfCosts(root, array))
        {
            return new(JsonMatrix.InOrder(root, array, ids), "in the stops' order");
        }

        if (JsonGrid.Find(root) is not { } grid)
        {
            var complaint = root.Take("error", "message", "error_message") is { } text
                ? $". It says {UserText.Quote(root.TextAt(text))}"
                : "";
            throw root.Source.File.Fault($"there is no \"distances\" table, nor a matrix of another known form{complaint}");
        }

        var costs = OfGrid(grid.Grid, ids, options, warnings);
        if (grid.IsByNames && !new Distances((double[])costs.Cells.Clone(), ids.Draft.Nodes.Length).IsSymmetric)
        {
            warnings.Add(
                $"{root.Source.File.Name}: each outer name was taken for the start of the legs under it. "
                + "pandas writes it so with to_json(orient=\"index\"), and by default the other way round.");
        }

        return costs;
    }

    // The first separator that cuts some row into enough cells. A comma that is only the decimal mark comes too late to win.
    private static char SeparatorOf(SourceText source, int nodes) => DelimitedText.Separators
        .Where(separator => source.Span[..Math.Min(source.Span.Length, SampledBytes)].Contains((byte)separator))
        .DefaultIfEmpty(' ')
        .MaxBy(separator => DelimitedText.Open(source, separator, isTrial: true).Rows.Take(InputLimits.TitleRows + 1)
            .Sum(row => Math.Min(row.Count, nodes)));
}
