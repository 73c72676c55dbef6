using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The drivers' breaks: a length and a window in columns of their own, or a list of JSON objects.</summary>
internal sealed class BreakColumns
{
    /// <summary>A longer stretch is more likely when the break may start than the break itself.</summary>
    private const double LongestFixed = TimeSpelling.Hour;

    private readonly List<(TimeColumn? Length, WindowColumns When)> columns = [];

    /// <summary>A row for each object of the lists, with the position of its vehicle.</summary>
    private readonly ILookup<int, Row>? listed;

    public BreakColumns(VehicleColumns vehicles)
    {
        var table = vehicles.Table;
        if (vehicles.Find(VehicleRole.Breaks) is { } list)
        {
            Table breaks = new(table.Grid, new StoredRow(-1, ["duration", "window"]),
                [.. table.Rows.SelectMany(row => Listed(table, row, list))])
            {
                Json = table.Json ?? new(),
            };
            listed = breaks.Rows.ToLookup(row => row.Position);
            columns.Add((new(breaks, 0, IsLength: true), WindowColumns.Of(breaks, [1], [], [])));
            return;
        }

        VehicleRole[] roles = [VehicleRole.Break, VehicleRole.BreakWindow, VehicleRole.BreakStart, VehicleRole.BreakEnd];
        var all = Array.ConvertAll(roles, vehicles.With);
        for (var at = 0; at < all.Max(role => role.Count); at++)
        {
            var parts = Array.ConvertAll(all, role => role.Skip(at).Take(1).ToList());
            columns.Add((parts[0] is [var length] ? new(table, length, IsLength: true) : null,
                WindowColumns.Of(table, parts[1], parts[2], parts[3])));
        }
    }

    public IEnumerable<TimeColumn> Times => columns.SelectMany(rest => rest.When.All.Append(rest.Length)).OfType<TimeColumn>();

    public IReadOnlyList<Break> Read(Row vehicle, RuleCells cells, TimeCells times, WorkingHours shift)
    {
        List<Break> breaks = [];
        foreach (var (row, (length, when)) in (listed?[vehicle.Position] ?? [vehicle])
            .SelectMany(row => columns.Select(rest => (row, rest))))
        {
            var (duration, windows) = (times.Length(row, length, "break"), shift.Fit(times.Windows(row, when, "break")));
            if (duration > 0 || (duration == 0 && listed is not null))
            {
                breaks.Add(new(duration.Value, windows));
            }
            else if (length is null && windows.All(window => window.Opens > 0 && window.Closes - window.Opens <= LongestFixed))
            {
                // Without a length, 12:00-12:30 is the break itself.
                breaks.AddRange(windows.Select(window => new Break(window.Closes - window.Opens, [window with { Closes = window.Opens }])));
            }
            else if (cells.IsBlank(row, length?.Column) && (windows.Count > 0 || listed is not null))
            {
                cells.Fault(vehicle, "a break has no duration");
            }
        }

        return breaks.Count == 0 ? Array.Empty<Break>() : breaks;
    }

    private static IEnumerable<Row> Listed(Table table, Row row, int column)
    {
        var objects = row[column].Length == 0 ? [] : JsonText.ListIn(row[column]);
        if (objects?.TrueForAll(rest => rest.ValueKind == JsonValueKind.Object
            && rest.EnumerateObject().All(member => member.Name is "duration" or "window" or "windows" or "id")
            && rest.EnumerateObject().Count(member => member.Name is "window" or "windows") < 2) != true)
        {
            throw table.Grid.Fault(
                row.Position, "the breaks must be like [{\"duration\": \"30 min\", \"window\": [\"11:30\", \"13:30\"]}]");
        }

        return objects.Select(
            rest => new StoredRow(row.Position, [$"{rest.Member("duration")}", $"{rest.Member("window")}{rest.Member("windows")}"]));
    }
}
