using CsvHelper;

namespace Cvrp.Formats;

/// <summary>CSV and its relatives as a <see cref="Grid"/>.</summary>
internal static class DelimitedText
{
    private const int LongestRow = 1 << 22;

    /// <summary>The comma is last, because it also stands inside the numbers of a file that is separated by another.</summary>
    public static IReadOnlyList<char> Separators { get; } = ['\t', ';', '|', ','];

    /// <param name="source">The text.</param>
    /// <param name="separator">What stands between the cells.</param>
    /// <param name="isTrial">Whether the separator is only being tried, so that odd quoting proves nothing.</param>
    public static Grid Open(SourceText source, char separator, bool isTrial = false) =>
        new(source.File, line => $"line {line}", Rows(source, separator, isTrial)) { HasSemicolons = separator == ';' };

    private static IEnumerable<Row> Rows(SourceText source, char separator, bool isTrial)
    {
        RefuseLongLines(source);
        using var reader = CsvReader.Create(source.Bytes, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = isTrial ? null : record => RefuseRunawayQuote(source, record),
        });
        LiveRow row = new(reader);
        while (reader.Read())
        {
            if (row.Width > 0)
            {
                yield return row;
            }
        }
    }

    // The parser indexes every cell of a row, so one endless line would take several times the file's size.
    private static void RefuseLongLines(SourceText source)
    {
        for (var start = 0; start + LongestRow <= source.Span.Length; start += LongestRow)
        {
            if (!source.Span.Slice(start, LongestRow).Contains((byte)'\n'))
            {
                throw source.File.Fault(source.LineAt(start), $"the line is above the limit of {LongestRow >> 20} MB");
            }
        }
    }

    // A quote that is never closed swallows the rows after it, and their stops would be lost without a word.
    private static void RefuseRunawayQuote(SourceText source, CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote
            || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && record.RawRecord.Contains('\n')))
        {
            throw source.File.Fault($"line {record.LineNumber}", "a cell opens a quote (\") and does not close it");
        }
    }

    private sealed class LiveRow(CsvReader reader) : Row
    {
        public override int Position => (int)reader.LineNumber;

        public override int Count => reader.FieldCount;

        public override string this[int column] => column < Count ? Trim(reader.GetString(column)) : "";

        public override bool TryReadPlain(int column, DecimalMarks mark, out double value)
        {
            var cell = reader.GetSpan(column);
            return NumberSpelling.TryReadPlain(cell, out value)
                && (mark == DecimalMarks.Point || cell is not [.., (byte)'.', _, _, _]);
        }

        // Most cells start with a visible ASCII character, which settles it without making a string.
        protected override bool IsEmpty(int column) => reader.GetSpan(column) is not [> 32 and < 127, ..] && base.IsEmpty(column);
    }
}
