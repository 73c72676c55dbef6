namespace Cvrp.Formats;

/// <summary>Ties the rows and columns of a matrix to a draft's nodes: by their labels, or else by their order.</summary>
internal sealed class MatrixIds(InputFile file, Draft draft, List<string> warnings)
{
    private const int MostNamed = 20;

    private readonly HashSet<string> keys = [.. draft.Nodes.Select(stop => KeyOf(stop.Id))];

    public Draft Draft => draft;

    public bool Has(string label) => keys.Contains(KeyOf(label));

    /// <summary>How many of the ids are among these labels.</summary>
    public int CountIn(IEnumerable<string> labels) => labels.Select(KeyOf).Where(keys.Contains).Distinct().Count();

    public bool AreAllIn(IEnumerable<string> labels) => CountIn(labels) == keys.Count;

    /// <summary>Whether a matrix without ids may have this size.</summary>
    public bool Fits(int size) => size == draft.Nodes.Length || size == draft.RowCount;

    /// <summary>Whether the labels only count the places: from 0 as pandas does, or from 1 or V1 as R does.</summary>
    public bool OnlyCount(IReadOnlyList<string> labels) => Fits(labels.Count) && !AreAllIn(labels) && Counts(labels);

    /// <summary>Each node's row in a matrix of this size without ids.</summary>
    public int[] InOrder(int size)
    {
        int[] rows = size == draft.Nodes.Length ? [.. Enumerable.Range(0, size)] : [.. draft.Origin!.FirstRows];

        // Some would put the depot first, so say which order is taken.
        if (rows[draft.Depot] != 0)
        {
            Warn($"The matrix in {file.Name} has no ids, so it follows the order of the stops, "
                + $"in which the depot is number {rows[draft.Depot] + 1}.");
        }

        return rows;
    }

    /// <summary>Each node's place among the labels, which may name further places too, or only count them.</summary>
    public int[] Match(string[] labels, string noun)
    {
        if (OnlyCount(labels))
        {
            return Counted(labels);
        }

        var places = labels.Index().ToLookup(label => KeyOf(label.Item));
        var twins = draft.Nodes.ToLookup(stop => KeyOf(stop.Id));
        var found = Array.ConvertAll(draft.Nodes, stop => LabelsOf(stop.Id));
        Refuse("no", node => found[node].Count == 0);
        Refuse("more than one", node => found[node].Count > 1 && !HasSeveralRows(node));
        return Array.ConvertAll(found, matches => matches[0].Index);

        // The exact spelling decides only between ids or labels that are otherwise the same.
        List<(int Index, string Item)> LabelsOf(string id) => places[KeyOf(id)].ToList() is var alike
            && alike.FindAll(label => label.Item == id) is var exact && (exact.Count > 0 || twins[KeyOf(id)].Count() > 1) ? exact : alike;

        void Refuse(string howMany, Func<int, bool> isWrong)
        {
            var ids = Enumerable.Range(0, found.Length).Where(isWrong).Select(node => UserText.Quote(draft.Nodes[node].Id)).ToList();
            if (ids.Count > 0)
            {
                var names = string.Join(", ", ids.Take(MostNamed)) + (ids.Count > MostNamed ? $" and {ids.Count - MostNamed} more" : "");
                throw file.Fault($"the matrix has {howMany} {noun} for {names}");
            }
        }
    }

    /// <summary>An id without its letter case, and without what a program changes in a number: 01034 and 1034.0 are 1034.</summary>
    private static string KeyOf(string id) =>
        (id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id) is { Length: > 0 } digits
        && !digits.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? digits[..^1].TrimStart('0') + digits[^1]
            : id.ToUpperInvariant();

    private static bool Counts(IReadOnlyList<string> labels)
    {
        var first = NumberOf(labels[0]);
        return first is 0 or 1 && labels.Index().All(label => NumberOf(label.Item) == first + label.Index);

        static double NumberOf(string label) =>
            NumberSpelling.Read(label.TrimStart('V', 'X'), DecimalMarks.Point, out double number) is null ? number : -1;
    }

    private bool HasSeveralRows(int node) => draft.Orders.ContainsKey(node) || (node == draft.Depot && draft.RowCount > draft.Nodes.Length);

    private int[] Counted(string[] labels)
    {
        var rows = InOrder(labels.Length);
        var numbers = labels.Select(KeyOf).ToHashSet();
        var moved = draft.Nodes.Where((stop, node) => numbers.Contains(KeyOf(stop.Id)) && KeyOf(labels[rows[node]]) != KeyOf(stop.Id));
        if (!Counts([.. draft.Nodes.Select(stop => stop.Id)]) && moved.FirstOrDefault() is { } stop)
        {
            Warn($"{file.Name}: the labels of the matrix only count its rows, so they follow the order of the stops, "
                + $"and the label {UserText.Quote(stop.Id)} is not the stop of that id.");
        }

        return rows;
    }

    private void Warn(string warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
