using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>JSON that is a table in all but its syntax, as pandas and databases write it.</summary>
/// <param name="Grid">Its rows, with a header where the JSON has names.</param>
/// <param name="IsByNames">Whether it is an object of objects, which does not say which names are those of the rows.</param>
internal sealed record JsonGrid(Grid Grid, bool IsByNames = false)
{
    /// <summary>Null for any other JSON.</summary>
    public static JsonGrid? Find(JsonMembers root)
    {
        if (root.Find("columns") is { } columns && root.Find("data") is { } data)
        {
            var index = root.Find("index") is { } labels ? root.ElementAt(labels).Items().ToList() : null;
            var rows = root.ElementAt(data).Items()
                .Select((row, at) => index is null ? row.Items() : row.Items().Prepend(index.ElementAtOrDefault(at)));
            var top = root.ElementAt(columns).Items();
            return new(GridOf(root, rows.Prepend(index is null ? top : top.Prepend(default)).Select(RowOf)));
        }

        // A list may be the root, or the only member that is one.
        var lists = root.Rest.Select(member => member.Value).Where(value => root.TypeAt(value) == JsonTokenType.StartArray).ToList();
        if ((root.Array ?? (lists is [var only] ? only : null)) is { } list && root.ElementAt(list).Items() is var items && items.Any())
        {
            var hasNames = items.First().ValueKind == JsonValueKind.Object;
            return new(GridOf(root, hasNames ? Records(items, null) : items.Select(row => row.Items()).Select(RowOf)));
        }

        var objects = root.Rest.Where(member => root.TypeAt(member.Value) == JsonTokenType.StartObject).ToList();
        var records = objects.ConvertAll(member => root.ElementAt(member.Value));
        return objects.Count > 1 && objects.Count == root.Rest.Count()
            ? new(GridOf(root, Records(records, [.. objects.Select(member => member.Name)])), IsByNames: true)
            : null;
    }

    private static Grid GridOf(JsonMembers root, IEnumerable<Row> rows) =>
        new(root.Source.File, position => $"row {position} of the table", rows.Where(row => row.Width > 0));

    private static IEnumerable<Row> Records(IEnumerable<JsonElement> records, string[]? labels)
    {
        records = records.Where(record => record.ValueKind == JsonValueKind.Object);
        var names = records.SelectMany(record => record.EnumerateObject().Select(member => member.Name))
            .Distinct().Take(Limits.MatrixNodes).ToList();
        return records
            .Select((record, at) =>
            {
                var cells = record.EnumerateObject().ToLookup(member => member.Name, member => member.Value);
                return RowOf(names.Select(name => cells[name].LastOrDefault()), at + 1, labels?[at]);
            })
            .Prepend(new StoredRow(0, labels is null ? [.. names] : ["", .. names]));
    }

    private static Row RowOf(IEnumerable<JsonElement> cells, int position) => RowOf(cells, position, null);

    private static StoredRow RowOf(IEnumerable<JsonElement> cells, int position, string? label)
    {
        var texts = cells.Select(cell => cell.ValueKind == JsonValueKind.Null ? "null" : Row.Trim(cell.ToString()));
        var areNumbers = cells.Select(cell => cell.ValueKind == JsonValueKind.Number);
        return label is null ? new(position, [.. texts], [.. areNumbers]) : new(position, [label, .. texts], [false, .. areNumbers]);
    }
}
