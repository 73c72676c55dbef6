namespace Cvrp.Formats;

/// <summary>Reads a road matrix of any form into row-major costs between a draft's nodes, with +∞ for a closed road.</summary>
internal static class MatrixFile
{
    private const int SampledBytes = 1 << 20;

    public static double[] Read(InputFile file, Draft draft, ReadOptions options, List<string> warnings)
    {
        RequireSize(file, draft.Nodes.Length);
        if (Workbook.IsWorkbook(file))
        {
            using Workbook workbook = new(file);
            return workbook.Sheets(null).FindAll(sheet => sheet.Rows.Any()) is [var only]
                ? MatrixTable.Read(only, draft, options, warnings)
                : throw file.Fault("a workbook with a matrix must have exactly one sheet that is not empty");
        }

        var source = SourceText.Decode(file, options.Encoding, warnings);
        return JsonText.IsJson(source)
            ? JsonText.Guarded(source, () => OsrmTable.Read(new(source), draft, options, warnings))
            : MatrixTable.Read(DelimitedText.Open(source, SeparatorOf(source, draft.Nodes.Length)), draft, options, warnings);
    }

    public static void RequireSize(InputFile file, int nodes)
    {
        if (nodes > Limits.MatrixNodes)
        {
            throw file.Fault($"a matrix of {nodes} nodes is above the limit of {Limits.MatrixNodes}");
        }
    }

    /// <summary>Some would put the depot first in a matrix without ids, so say which order is taken.</summary>
    public static void MentionOrder(InputFile file, Draft draft, List<string> warnings)
    {
        if (draft.Depot != 0)
        {
            warnings.Add(
                $"The matrix in {file.Name} has no ids, so it follows the order of the stops, "
                + $"in which the depot is number {draft.Depot + 1}.");
        }
    }

    // The first separator that cuts some row into enough cells. A comma that is only the decimal mark comes too late to win.
    private static char SeparatorOf(SourceText source, int nodes) => DelimitedText.Separators
        .Where(separator => source.Span[..Math.Min(source.Span.Length, SampledBytes)].Contains((byte)separator))
        .DefaultIfEmpty(' ')
        .MaxBy(separator => DelimitedText.Open(source, separator, isTrial: true).Rows.Take(InputLimits.TitleRows + 1)
            .Sum(row => Math.Min(row.Count, nodes)));
}
