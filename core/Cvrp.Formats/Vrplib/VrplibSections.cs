using System.Globalization;

namespace Cvrp.Formats;

/// <summary>
/// Parses the data sections of a VRPLIB file. It allocates by what a section holds, never by what DIMENSION claims.
/// </summary>
internal sealed class VrplibSections(VrplibFile file, int count, bool? decimalComma, Faults faults)
{
    /// <summary>Null until a section with a line for each node has been read.</summary>
    public NodeNumbers? Numbers { get; private set; }

    /// <summary>What follows each node's coordinates in OptaPlanner's files. Null if nothing does.</summary>
    public string[]? Names { get; private set; }

    /// <summary>For each node, the offset of its row in the section that was read last.</summary>
    public int[] RowStarts { get; private set; } = [];

    /// <summary>
    /// The values of a section that has a node's number and then so many values, for each node in numerical order.
    /// </summary>
    public T[] ReadPerNode<T>(string keyword, int width, string noun, NumberReader<T> read)
    {
        var part = file[keyword] ?? throw file.Fault(keyword, $"there is no {keyword}");
        var found = VrplibTokens.Count(file.Source.Span, part);
        var hasNames = found > count * (width + 1) && keyword == "NODE_COORD_SECTION" && HasNames(part, width + 1);
        if (found != count * (width + 1) && !hasNames)
        {
            throw WrongCount(keyword, part, found, width + 1);
        }

        Numbers ??= new(NumbersIn(part, width, hasNames));
        Names = hasNames ? new string[count] : Names;
        var (values, seenAt, mark) = (new T[count * width], RowStarts = new int[count], MarkOf(part));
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

            if (hasNames)
            {
                Names![node] = tokens.RestOfLine();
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
        if (!long.TryParse(tokens.Current, out var number) || Numbers!.NodeOf(number) is not (>= 0 and var node))
        {
            faults.Add(tokens.Start, $"{UserText.Quote(tokens.Text)} is not {Numbers!.Expected}");
            return 0;
        }

        if (seenAt[node] > 0)
        {
            faults.Add(tokens.Start, $"node {number} is already on {faults.PlaceOf(seenAt[node])}");
        }

        seenAt[node] = tokens.Start;
        return node;
    }

    private List<long> NumbersIn(Range part, int width, bool hasNames)
    {
        List<long> numbers = new(count);
        for (VrplibTokens tokens = new(file.Source.Span, part); tokens.MoveNext();)
        {
            numbers.Add(long.TryParse(tokens.Current, out var number) && number >= 0 ? number : -1);
            for (var column = 0; column < width; column++)
            {
                tokens.MoveNext();
            }

            if (hasNames)
            {
                tokens.RestOfLine();
            }
        }

        return numbers;
    }

    /// <summary>Whether each node has a line, and what is too much on the lines is words and not a further column of numbers.</summary>
    private bool HasNames(Range part, int perNode)
    {
        var (lines, hasWords) = (0, false);
        var text = file.Source.Span[part];
        foreach (var line in text.Split((byte)'\n'))
        {
            VrplibTokens tokens = new(text, line);
            var found = 0;
            while (found < perNode && tokens.MoveNext())
            {
                found++;
            }

            if (found > 0 && found < perNode)
            {
                return false;
            }

            lines += found > 0 ? 1 : 0;
            hasWords |= tokens.RestOfLine() is var name && name.Any(char.IsLetter)
                && !double.TryParse(name, CultureInfo.InvariantCulture, out _);
        }

        return lines == count && hasWords;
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
