namespace Cvrp.Formats;

/// <summary>
/// Parses the data sections of a VRPLIB file. It allocates by what a section holds, never by what DIMENSION claims.
/// </summary>
internal sealed class VrplibSections(VrplibFile file, int count, bool? decimalComma, Faults faults)
{
    /// <summary>The number of the first node: 1, or 0 in the files that count from there.</summary>
    public int FirstNumber { get; private set; } = -1;

    /// <summary>
    /// The values of a section that has a node's number and then so many values, for each node in numerical order.
    /// </summary>
    public T[] ReadPerNode<T>(string keyword, int width, string noun, NumberReader<T> read)
    {
        var part = file[keyword] ?? throw file.Fault(keyword, $"there is no {keyword}");
        if (VrplibTokens.Count(file.Source.Span, part) is var found && found != count * (width + 1))
        {
            throw WrongCount(keyword, part, found, width + 1);
        }

        FirstNumber = FirstNumber >= 0 ? FirstNumber : HasNodeZero(part, width + 1) ? 0 : 1;
        var (values, seenAt, mark) = (new T[count * width], new int[count], MarkOf(part));
        for (VrplibTokens tokens = new(file.Source.Span, part); tokens.MoveNext();)
        {
            var node = ReadNode(tokens, seenAt);
            for (var column = 0; column < width && tokens.MoveNext(); column++)
            {
                if (read(tokens.Text, MarkFor(tokens.Current, mark), out values[(node * width) + column]) is { } cause)
                {
                    faults.Add(tokens.Start, $"the {noun} {UserText.Quote(tokens.Text)} {cause}");
                }
            }
        }

        return values;
    }

    public double[] ReadMatrix()
    {
        const string Keyword = "EDGE_WEIGHT_SECTION";
        var part = file[Keyword] ?? throw file.Fault("EDGE_WEIGHT_TYPE", $"the weights are EXPLICIT, but there is no {Keyword}");
        if (count > Limits.MatrixNodes)
        {
            throw file.Fault("DIMENSION", $"a matrix of {count} nodes is above the limit of {Limits.MatrixNodes}");
        }

        var format = file.TextOf("EDGE_WEIGHT_FORMAT")?.ToUpperInvariant() ?? "FULL_MATRIX";
        var (below, diagonal, above) = ShapeOf(format);
        var expected = (below && above ? count * (count - 1) : count * (count - 1) / 2) + (diagonal ? count : 0);
        if (VrplibTokens.Count(file.Source.Span, part) is var found && found != expected)
        {
            throw file.Fault(
                Keyword, $"{Keyword}: {found} entries found and {expected} expected for {format} with DIMENSION {count}");
        }

        var (cells, mark, side) = (new double[count * count], MarkOf(part), diagonal ? 0 : 1);
        VrplibTokens tokens = new(file.Source.Span, part);
        for (var from = 0; from < count; from++)
        {
            for (var to = below ? 0 : from + side; to < (above ? count : from + 1 - side) && tokens.MoveNext(); to++)
            {
                // Published files put all manner of things on the diagonal.
                cells[(from * count) + to] = from == to ? 0 : ReadWeight(tokens, mark);
                if (below != above)
                {
                    cells[(to * count) + from] = cells[(from * count) + to];
                }
            }
        }

        return cells;
    }

    // The format prescribes the point, so only a number with a comma can be in doubt.
    private static DecimalMarks MarkFor(ReadOnlySpan<byte> token, DecimalMarks mark) =>
        token.Contains((byte)',') || mark == DecimalMarks.Comma ? mark : DecimalMarks.Point;

    // A triangle by columns is the opposite triangle by rows.
    private (bool Below, bool Diagonal, bool Above) ShapeOf(string format) => format switch
    {
        "FULL_MATRIX" => (true, true, true),
        "LOWER_ROW" or "UPPER_COL" => (true, false, false),
        "LOWER_DIAG_ROW" or "UPPER_DIAG_COL" => (true, true, false),
        "UPPER_ROW" or "LOWER_COL" => (false, false, true),
        "UPPER_DIAG_ROW" or "LOWER_DIAG_COL" => (false, true, true),
        _ => throw file.Fault("EDGE_WEIGHT_FORMAT", $"the EDGE_WEIGHT_FORMAT {UserText.Quote(format)} is not supported"),
    };

    private double ReadWeight(in VrplibTokens tokens, DecimalMarks mark)
    {
        var token = tokens.Current;
        if (mark != DecimalMarks.Comma && NumberSpelling.TryReadPlain(token, out var weight))
        {
            return weight;
        }

        if (NumberSpelling.ReadCost(tokens.Text, MarkFor(token, mark), out weight) is { } cause)
        {
            faults.Add(tokens.Start, $"the weight {UserText.Quote(tokens.Text)} {cause}");
        }

        return weight;
    }

    private int ReadNode(in VrplibTokens tokens, int[] seenAt)
    {
        if (!int.TryParse(tokens.Current, out var number) || number < FirstNumber || number - FirstNumber >= count)
        {
            faults.Add(
                tokens.Start, $"{UserText.Quote(tokens.Text)} is not a node number from {FirstNumber} to {FirstNumber + count - 1}");
            return 0;
        }

        var node = number - FirstNumber;
        if (seenAt[node] > 0)
        {
            faults.Add(tokens.Start, $"node {number} is already on {faults.PlaceOf(seenAt[node])}");
        }

        seenAt[node] = tokens.Start;
        return node;
    }

    private bool HasNodeZero(Range part, int stride)
    {
        VrplibTokens tokens = new(file.Source.Span, part);
        for (var index = 0; tokens.MoveNext(); index++)
        {
            if (index % stride == 0 && tokens.Current is [(byte)'0'])
            {
                return true;
            }
        }

        return false;
    }

    private DecimalMarks MarkOf(Range part)
    {
        var marks = NumberSpelling.MarkOf(decimalComma);
        if (decimalComma is null && file.Source.Span[part].Contains((byte)','))
        {
            for (VrplibTokens tokens = new(file.Source.Span, part); tokens.MoveNext();)
            {
                marks |= NumberSpelling.Evidence(tokens.Text);
            }
        }

        return marks;
    }

    /// <summary>Names the first line that does not hold whole rows, if there is one.</summary>
    private InputException WrongCount(string keyword, Range part, int found, int perNode)
    {
        var cause = $"{keyword}: {found} entries found and {count * perNode} expected ({perNode} for each of {count} nodes)";
        var text = file.Source.Span[part];
        foreach (var line in text.Split((byte)'\n'))
        {
            if (VrplibTokens.Count(text, line) % perNode != 0)
            {
                return file.Source.File.Fault(file.Source.LineAt(part.Start.Value + line.Start.Value), cause);
            }
        }

        return file.Fault(keyword, cause);
    }
}
