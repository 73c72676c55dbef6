using System.Text;

namespace Cvrp.Formats;

/// <summary>
/// Solomon's text for time windows, and Li and Lim's for shipments. After the vehicles' number and capacity, each has a row for
/// every node: number, x, y, load, earliest start, latest start and service time. Li and Lim add its pickup and its delivery.
/// </summary>
internal static class SolomonText
{
    private const int Sampled = 1 << 10;
    private const int SolomonWidth = 7;
    private const int LiLimWidth = 9;

    private static readonly char[] Blanks = [' ', '\t', '\r', ';', '"', '\u00a0'];

    public static bool Is(SourceText source) => WidthOf(source) > 0;

    public static Draft Read(SourceText source, ReadOptions options)
    {
        var (width, faults) = (WidthOf(source), new Faults(source.File, line => $"line {line}"));
        List<(int Line, string[] Words)> lines = [.. LinesOf(source.Span)];
        var head = width == LiLimWidth ? lines.FindIndex(line => line.Words.Length > 1 && IsNumber(line.Words[0]))
            : lines.FindIndex(line => IsCaption(line.Words)) + 1;
        var rows = lines.Skip(head + 1).SkipWhile(line => !IsNumber(line.Words[0])).ToList();
        if (rows.Count == 0 || lines[head].Words.Length < 2)
        {
            throw source.File.Fault("the number of vehicles and their capacity must be followed by a row for each node");
        }

        var (vehicles, capacity) = (Number<decimal>(lines[head], 0, "number of vehicles"), Number<decimal>(lines[head], 1, "capacity"));
        if (vehicles is not (>= 1 and <= int.MaxValue) || !decimal.IsInteger(vehicles))
        {
            faults.Add(lines[head].Line, $"the number of vehicles is {vehicles}; it must be a whole number from 1");
        }

        var nodes = rows.ConvertAll(NodeOf).ToArray();
        faults.ThrowIfAny();
        if (width == LiLimWidth)
        {
            RequirePairs(rows, nodes, row => Number<decimal>(row, 3, "load"), faults);
        }

        var depot = options.Depot is null ? 0 : Array.FindIndex(nodes, node => node.Id == options.Depot);
        nodes[depot >= 0 ? depot
            : throw source.File.Fault($"--depot names {UserText.Quote(options.Depot!)}, but no node has this number")] =
            nodes[depot] with { Service = 0 };
        return new(source.File, nodes, depot)
        {
            Name = width == SolomonWidth && head > 2 ? string.Join(' ', lines[head - 3].Words) : null,
            Capacity = capacity,
            Fleet = new() { Vehicles = (int)vehicles },
            Lines = [.. rows.Select(row => row.Line)],
            ReadAs = [new("format", width == LiLimWidth ? "Li and Lim" : "Solomon"), new("depot", nodes[depot].Id)],
        };

        Stop NodeOf((int Line, string[] Words) row)
        {
            if (row.Words.Length != width)
            {
                faults.Add(row.Line, $"there are {row.Words.Length} entries, and a node needs {width}");
                return new("");
            }

            var (load, isShipped) = (Number<decimal>(row, 3, "load"), width == LiLimWidth);
            return new(row.Words[0], isShipped ? 0 : load, Location.FromXY(Number<double>(row, 1, "x"), Number<double>(row, 2, "y")))
            {
                Windows = [new(Number<double>(row, 4, "earliest start"), Number<double>(row, 5, "latest start"))],
                Service = options.ServiceTime is null ? Number<double>(row, 6, "service time") : 0,
                Pickups = isShipped && row.Words[8] != "0" ? [load] : [],
                DeliverTo = isShipped && row.Words[8] != "0" ? row.Words[8] : null,
            };
        }

        T Number<T>((int Line, string[] Words) row, int column, string noun)
            where T : struct, System.Numerics.INumber<T>
        {
            var text = row.Words[column];
            var mark = options.DecimalComma is null && !text.Contains(',')
                ? DecimalMarks.Point
                : NumberSpelling.MarkOf(options.DecimalComma);
            if (NumberSpelling.Read(text, mark, out T value) is { } cause)
            {
                faults.Add(row.Line, $"the {noun} {UserText.Quote(text)} {cause}");
            }

            return value;
        }
    }

    /// <summary>The file states each pair twice, and both must agree.</summary>
    private static void RequirePairs(
        List<(int Line, string[] Words)> rows, Stop[] nodes, Func<(int, string[]), decimal> loadOf, Faults faults)
    {
        var sources = nodes.Where(node => node.DeliverTo is not null).ToLookup(node => node.DeliverTo!);
        foreach (var (row, node) in rows.Zip(nodes).Where(pair => pair.Second.DeliverTo is null))
        {
            var (pickup, load) = sources[node.Id].FirstOrDefault() is { } source ? (source.Id, -source.Pickups[0]) : ("0", 0);
            if (row.Words[7] != pickup || loadOf(row) != load)
            {
                faults.Add(row.Line, $"node {UserText.Quote(node.Id)} must have the pickup {UserText.Quote(pickup)} and the load {load}");
            }
        }

        faults.ThrowIfAny();
    }

    /// <summary>The entries of a node's row, or 0 for any other text.</summary>
    private static int WidthOf(SourceText source)
    {
        var lines = LinesOf(source.Span[..Math.Min(source.Span.Length, Sampled)]);
        for (var at = 0; at + 1 < lines.Count; at++)
        {
            var (words, next) = (lines[at].Words, lines[at + 1].Words);
            if (words is [var title] && title.Equals("VEHICLE", StringComparison.OrdinalIgnoreCase) && IsCaption(next))
            {
                return SolomonWidth;
            }

            if (words.Length > 1 && IsNumber(words[0]))
            {
                var isLiLim = words.Length == 3 && next is ["0", ..] && next.Length == LiLimWidth;
                return isLiLim && Array.TrueForAll([.. words, .. next], IsNumber) ? LiLimWidth : 0;
            }
        }

        return 0;
    }

    private static bool IsCaption(string[] words) => string.Join(' ', words).Equals("NUMBER CAPACITY", StringComparison.OrdinalIgnoreCase);

    private static bool IsNumber(string word) => word.TrimStart('+', '-') is [>= '0' and <= '9', ..] and [.., >= '0' and <= '9'];

    private static List<(int Line, string[] Words)> LinesOf(ReadOnlySpan<byte> text)
    {
        List<(int, string[])> lines = [];
        var number = 0;
        foreach (var line in text.Split((byte)'\n'))
        {
            number++;
            if (Encoding.UTF8.GetString(text[line]).Split(Blanks, StringSplitOptions.RemoveEmptyEntries) is [not ['#', ..], ..] words)
            {
                lines.Add((number, words));
            }
        }

        return lines;
    }
}
