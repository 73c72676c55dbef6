using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads a JSON array of arrays of costs, in which null is a closed road.</summary>
internal static class JsonMatrix
{
    /// <summary>Whether an array is of rows that hold nothing but costs, and are not the legs of a list.</summary>
    public static bool IsOfCosts(JsonMembers members, Range value)
    {
        var reader = members.ReaderAt(value);
        return reader.Read() && reader.TokenType == JsonTokenType.StartArray && reader.Read()
            && (reader.TokenType != JsonTokenType.String || reader.GetString() is { Length: > 0 } text && !MatrixCells.IsText(text));
    }

    /// <summary>The costs between the nodes, from a matrix in the order of their file.</summary>
    public static double[] InOrder(JsonMembers members, Range value, MatrixIds ids)
    {
        var square = Read(members, value, ids.Fits, ids.Draft.Nodes.Length);
        var rows = ids.InOrder(square.Size);
        return square.Pick(rows, rows);
    }

    /// <summary>Reads a matrix of a size that fits, and otherwise says how it differs from one for so many nodes.</summary>
    public static Square Read(JsonMembers members, Range value, Func<int, bool> fits, int nodes)
    {
        var (source, count) = (members.Source, LengthOfFirstRow(members, value) is var width && width > 0 && fits(width) ? width : nodes);
        MatrixFile.RequireSize(source.File, count);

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
        return new(cells, count);

        void RequireArray(in Utf8JsonReader at)
        {
            if (at.TokenType != JsonTokenType.StartArray)
            {
                throw members.Fault(value, "the matrix must be an array of rows, and each row an array of costs");
            }
        }
    }

    private static int LengthOfFirstRow(JsonMembers members, Range value)
    {
        var reader = members.ReaderAt(value);
        var length = 0;
        if (reader.TokenType == JsonTokenType.StartArray && reader.Read() && reader.TokenType == JsonTokenType.StartArray)
        {
            for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; reader.Skip())
            {
                length++;
            }
        }

        return length;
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
                if (MatrixCells.IsInfinite(text))
                {
                    cost = double.PositiveInfinity;
                }
                else if (NumberSpelling.ReadLeg(text, text.Contains(',') ? DecimalMarks.None : DecimalMarks.Point, out cost) is { } cause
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
