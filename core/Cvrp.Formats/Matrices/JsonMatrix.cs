using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads a JSON array of arrays of costs, in which null is a closed road.</summary>
internal static class JsonMatrix
{
    public static double[] Read(JsonMembers members, Range value, Draft draft, List<string> warnings)
    {
        var (source, count) = (members.Source, draft.Nodes.Length);
        MatrixFile.RequireSize(source.File, count);
        MatrixFile.MentionOrder(source.File, draft, warnings);

        // A text too short for all the cells is still read, for its faults, but gets no memory.
        var cells = new double[source.Span[value].Length >= 2L * count * count ? count * count : 0];
        Faults faults = new(source.File, offset => source.LineAt(value.Start.Value + offset));
        var reader = members.ReaderAt(value);
        var rows = 0;
        for (RequireArray(reader); reader.Read() && reader.TokenType != JsonTokenType.EndArray; rows++)
        {
            RequireArray(reader);
            var start = (int)reader.TokenStartIndex;
            var row = rows < count && cells.Length > 0 ? cells.AsSpan(rows * count, count) : [];
            if (ReadRow(ref reader, source.Span[value], rows, row, faults) is var length && length != count)
            {
                faults.Add(start, $"row {rows} of the matrix has {length} entries, and there are {count} nodes");
            }
        }

        if (rows != count)
        {
            throw members.Fault(value, $"the matrix has {rows} rows, but the depot and the stops need {count}");
        }

        faults.ThrowIfAny();
        return cells;

        void RequireArray(in Utf8JsonReader at)
        {
            if (at.TokenType != JsonTokenType.StartArray)
            {
                throw members.Fault(value, "the matrix must be an array of rows, and each row an array of costs");
            }
        }
    }

    private static int ReadRow(ref Utf8JsonReader reader, ReadOnlySpan<byte> json, int from, Span<double> row, Faults faults)
    {
        var to = 0;
        for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; to++)
        {
            var cost = double.PositiveInfinity;
            if (reader.TokenType != JsonTokenType.Null
                && !(reader.TokenType == JsonTokenType.Number && NumberSpelling.TryReadPlain(reader.ValueSpan, out cost)))
            {
                var (start, text) = ((int)reader.TokenStartIndex, JsonText.TextOf(ref reader, json));
                if (NumberSpelling.ReadCost(text, text.Contains(',') ? DecimalMarks.None : DecimalMarks.Point, out cost) is { } cause
                    && from != to)
                {
                    faults.Add(start, $"the cost {UserText.Quote(text)} at [{from}][{to}] {cause}; null is a closed road");
                }
            }

            if (to < row.Length)
            {
                row[to] = cost;
            }
        }

        return to;
    }
}
