using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>
/// Reads a JSON instance. Its stops become a table, so they get a spreadsheet's synonyms, checks and extra columns.
/// </summary>
internal sealed class JsonInstanceReader
{
    private readonly JsonMembers members;
    private readonly Grid grid;
    private readonly Dictionary<string, int> columnByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Row> rows = [];

    /// <summary>Each row's offset in the file. A row's position is its index here.</summary>
    private readonly List<int> offsets = [];
    private bool hasOwnDepot;

    private JsonInstanceReader(JsonMembers root) => (members, grid) = (root, new(root.Source.File, PlaceOf, []));

    public static Draft Read(SourceText source, ReadOptions options, List<string> warnings) => JsonText.Guarded(source, () =>
    {
        JsonMembers root = new(source);
        return OrToolsModel.Is(root) ? OrToolsModel.Read(root, options, warnings)
            : IsRowsOfCells(root) && JsonGrid.Find(root) is { } rows
                ? StopTable.Read(HeaderSearch.InSheets([WithoutNulls(rows.Grid)], options, warnings), options, warnings)
            : new JsonInstanceReader(root).Read(options, warnings);
    });

    private static bool IsRowsOfCells(JsonMembers root) => root.Array is { } rows
        ? root.Source.Span[rows][1..].TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
        : root.Find("columns") is not null && root.Find("data") is not null && root.Find("stops") is null;

    private static Grid WithoutNulls(Grid grid) => grid with
    {
        Rows = grid.Rows.Select(row => new StoredRow(
            row.Position,
            [.. row.Cells.Select(cell => cell == "null" ? "" : cell)],
            [.. Enumerable.Range(0, row.Count).Select(row.IsNumber)])),
    };

    private Draft Read(ReadOptions options, List<string> warnings)
    {
        var stops = members.Array ?? members.Take("stops", "customers", "clients");
        var (depot, matrix, name) = (members.Take("depot"), members.Take("matrix", "distances", "distanceMatrix"), members.Take("name"));
        options = WithFleet(options);
        RequireVersion();
        members.RefuseOrMentionTheRest(warnings);
        if (depot is { } value)
        {
            options = ReadDepot(value) is { } id ? options with { Depot = options.Depot ?? id } : options;
        }

        ReadStops(stops ?? throw grid.File.Fault("there is no \"stops\" array"));
        Table table =
            new(grid, new StoredRow(-1, [.. columnByName.OrderBy(column => column.Value).Select(column => column.Key)]), rows)
            {
                Depot = hasOwnDepot ? 0 : null,
            };
        var draft = StopTable.Read(table, options, warnings, hasOwnMatrix: matrix is not null);
        return draft with
        {
            Name = name is { } text ? members.TextAt(text) : null,
            Matrix = matrix is { } cells && options.Matrix is null
                ? JsonMatrix.InOrder(members, cells, new(grid.File, draft, warnings))
                : null,
            ReadAs = matrix is { } costs ? [.. draft.ReadAs, new("costs", members.NameOf(costs))] : draft.ReadAs,
            Fleet = new()
            {
                Vehicles = options.Vehicles ?? draft.Fleet.Vehicles,
                MaxRouteLength = options.MaxRouteLength,
                ServiceTime = options.ServiceTime ?? draft.Fleet.ServiceTime,
                VehicleCost = options.VehicleCost ?? 0,
            },
        };
    }

    // The line alone is no help in a file that has only one.
    private string PlaceOf(int row) =>
        row < 0 ? "stops"
        : hasOwnDepot && row == 0 ? $"{members.Source.LineAt(offsets[row])} (depot)"
        : $"{members.Source.LineAt(offsets[row])} (stops[{(hasOwnDepot ? row - 1 : row)}])";

    /// <summary>The options, with the file's rules where they are silent.</summary>
    private ReadOptions WithFleet(ReadOptions options)
    {
        var capacityText = members.Find("capacity") is { } stated ? members.ValueAt(stated, "capacity").PossibleList : null;
        var (capacity, vehicles) = (Rule("capacity", value => value.Quantity()), Rule("vehicles", value => value.Count()));
        var (length, service) = (Rule("maxRouteLength", value => value.Amount()), Rule("serviceTime", value => value.Amount()));
        var vehicleCost = Rule("vehicleCost", value => value.Amount());
        return options with
        {
            Capacity = options.Capacity ?? capacity,
            CapacityText = options.Capacity is null ? capacityText : options.CapacityText,
            Vehicles = options.Vehicles ?? vehicles,
            MaxRouteLength = options.MaxRouteLength ?? length,
            ServiceTime = options.ServiceTime ?? service,
            VehicleCost = options.VehicleCost ?? vehicleCost,
        };
    }

    private T? Rule<T>(string name, Func<OptionValue, T> read)
        where T : struct
    {
        if (members.Take(name) is not { } value)
        {
            return null;
        }

        return members.ReaderAt(value).TokenType == JsonTokenType.StartArray
            ? throw members.Fault(
                value, $"\"{name}\" must be one number: vehicles of different kinds and several kinds of load are not supported")
            : read(members.ValueAt(value, name));
    }

    private void RequireVersion()
    {
        if (members.Take("formatVersion") is { } version && members.TextAt(version) is var text and not "1")
        {
            throw members.Fault(version, $"the file has formatVersion {UserText.Quote(text)}, and this release reads only 1");
        }
    }

    /// <summary>Adds the depot's row, or returns the id by which the file names one of the stops.</summary>
    private string? ReadDepot(Range value)
    {
        var reader = members.ReaderAt(value);
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return reader.TokenType != JsonTokenType.StartArray
                ? members.TextAt(value)
                : throw members.Fault(value, "\"depot\" must be one object: several depots are not supported");
        }

        hasOwnDepot = true;
        AddRow(ref reader, value);
        return null;
    }

    private void ReadStops(Range value)
    {
        var reader = members.ReaderAt(value);
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw members.Fault(value, "\"stops\" must be an array");
        }

        var counter = reader;
        for (var count = 0; counter.Read() && counter.TokenType != JsonTokenType.EndArray; count++, counter.Skip())
        {
            if (count > Limits.Stops)
            {
                throw members.Fault(value, $"there are more stops than the limit of {Limits.Stops}");
            }
        }

        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            AddRow(ref reader, value);
        }
    }

    private void AddRow(ref Utf8JsonReader reader, Range within)
    {
        offsets.Add(within.Start.Value + (int)reader.TokenStartIndex);
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            throw grid.File.Fault(
                PlaceOf(rows.Count), "a stop must be an object, such as {\"id\": \"a\", \"demand\": 1, \"x\": 0, \"y\": 0}");
        }

        var (cells, isNumber) = (new string?[columnByName.Count], new bool[columnByName.Count]);
        while (columnByName.Count <= InputLimits.Columns && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!.Trim();
            if (columnByName.TryAdd(name, columnByName.Count))
            {
                Array.Resize(ref cells, columnByName.Count);
                Array.Resize(ref isNumber, columnByName.Count);
            }

            var column = columnByName[name];
            reader.Read();
            isNumber[column] = reader.TokenType == JsonTokenType.Number;
            cells[column] = cells[column] is null
                ? JsonText.TextOf(ref reader, members.Source.Span[within])
                : throw grid.File.Fault(PlaceOf(rows.Count), $"{UserText.Quote(name)} appears twice");
        }

        Table.RequireRoom(grid, rows.Count, rows.Count, columnByName.Count);
        rows.Add(new StoredRow(rows.Count, cells, isNumber));
    }
}
