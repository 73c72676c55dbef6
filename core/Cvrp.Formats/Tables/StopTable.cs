using System.Globalization;

namespace Cvrp.Formats;

/// <summary>Turns the rows of a table into stops, whether they came from text, a worksheet or JSON.</summary>
internal sealed class StopTable
{
    private readonly Table table;
    private readonly Columns columns;
    private readonly TableNumbers numbers;
    private readonly Faults faults;
    private readonly bool hasMatrix;

    private StopTable(Table table, ReadOptions options, bool hasMatrix, List<string> warnings)
    {
        (this.table, this.hasMatrix) = (table, hasMatrix);
        columns = new(table, options);
        TableTrimming.Apply(table, columns, options, warnings);
        faults = new(table.Grid.File, table.Grid.PlaceOf);
        numbers = new(table, [columns.Demand, columns.Axes?.X, columns.Axes?.Y], options.DecimalComma, faults);
    }

    public static Draft Read(Table table, ReadOptions options, List<string> warnings, bool hasOwnMatrix = false) =>
        new StopTable(table, options, hasOwnMatrix || options.Matrix is not null, warnings).Read(options, warnings);

    private Draft Read(ReadOptions options, List<string> warnings)
    {
        RequireColumns();
        var ids = ReadIds(warnings);
        var marked = DepotSearch.Marked(table, columns);
        var depot = DepotSearch.Choose(table, ids, marked, options.Depot);
        var nodes = new Stop[ids.Length];
        foreach (var (index, row) in table.Rows.Index())
        {
            nodes[index] = ReadStop(row, ids[index], isDepot: index == depot || marked.Contains(index));
        }

        var capacity = options.Capacity ?? Shared(Role.Capacity, "capacities that differ between rows", except: -1);
        var needsServiceTime = options is { MaxRouteLength: not null, ServiceTime: null };
        var serviceTime = needsServiceTime
            ? Shared(Role.ServiceTime, "service times that differ between stops", except: depot)
            : null;
        faults.ThrowIfAny();
        if (Array.Find(nodes, stop => stop.Location is { IsGeographic: true, X: 0, Y: 0 }) is { } lost)
        {
            warnings.Add($"Stop {UserText.Quote(lost.Id)} is at latitude 0 and longitude 0, as an address is that was not found.");
        }

        return new(table.Grid.File, nodes, depot)
        {
            Capacity = capacity,
            Fleet = new() { ServiceTime = (double)(serviceTime ?? 0) },
            ExtraColumns = Array.ConvertAll(columns.Extras, columns.NameOf),
        };
    }

    private void RequireColumns()
    {
        if (table.Rows.Count == 0)
        {
            throw table.Grid.File.Fault("there are no rows below the header, not even the depot");
        }

        if (columns.Demand is null && table is not { Depot: 0, Rows.Count: 1 })
        {
            throw columns.Missing("the demand", "name it with --columns 'Header=demand'");
        }

        if (columns.Axes is null && !hasMatrix)
        {
            throw columns.Missing(
                "both x and y, or both lat and lon,", "name them with --columns 'Header=lat,Header=lon', or give --matrix");
        }
    }

    private string[] ReadIds(List<string> warnings)
    {
        if (columns.Id is null && table.Depot is null)
        {
            warnings.Add(
                $"{table.Grid.File.Name} has no id column, so its rows are numbered from 1. --columns 'Header=id' names one.");
        }

        var ids = new string[table.Rows.Count];
        Dictionary<string, int> firstSeen = new(ids.Length);
        foreach (var (index, row) in table.Rows.Index())
        {
            var id = columns.Id is { } column ? row[column] : "";
            ids[index] = id.Length > 0 ? id
                : index == table.Depot ? "depot"
                : columns.Id is null ? (table.Depot is null ? index + 1 : index).ToString(CultureInfo.InvariantCulture) : "";
            if (ids[index].Length == 0)
            {
                faults.Add(row.Position, "the id is missing");
            }
            else if (!firstSeen.TryAdd(ids[index], row.Position))
            {
                faults.Add(
                    row.Position, $"the id {UserText.Quote(ids[index])} is already used on {faults.PlaceOf(firstSeen[ids[index]])}");
            }
        }

        return ids;
    }

    private Stop ReadStop(Row row, string id, bool isDepot)
    {
        if (row.Width > table.Header.Count)
        {
            faults.Add(
                row.Position,
                $"there are {row.Width} cells under {table.Header.Count} headers; a value with a separator in it needs quotes");
            return new(id);
        }

        var demand = columns.Demand is not { } column || (isDepot && row[column] is "" or "-")
            ? 0
            : numbers.Read<decimal>(row, column, "demand", NumberSpelling.ReadDemand) ?? 0;
        return new(id, demand, ReadLocation(row)) { Extras = Array.ConvertAll(columns.Extras, extra => row[extra]) };
    }

    private Location? ReadLocation(Row row)
    {
        if (columns.Axes is not { } axes || (hasMatrix && row[axes.X].Length + row[axes.Y].Length == 0))
        {
            return null;
        }

        if (!columns.IsGeographic)
        {
            return Location.FromXY(
                numbers.Read<double>(row, axes.X, "x", NumberSpelling.ReadCoordinate) ?? 0,
                numbers.Read<double>(row, axes.Y, "y", NumberSpelling.ReadCoordinate) ?? 0);
        }

        var (lat, lon) = (numbers.ReadDegrees(row, axes.Y, "latitude") ?? 0, numbers.ReadDegrees(row, axes.X, "longitude") ?? 0);
        if (Math.Abs(lat) > 90 || Math.Abs(lon) > 180)
        {
            faults.Add(
                row.Position,
                Math.Abs(lat) <= 180 && Math.Abs(lon) <= 90
                    ? $"latitude and longitude look swapped: the latitude {lat} is beyond ±90"
                    : $"latitude {lat} and longitude {lon} are not on the globe");
        }

        return Location.FromLatLon(lat, lon);
    }

    /// <summary>The one value of a column that states a rule of the fleet.</summary>
    private decimal? Shared(Role role, string ifSeveral, int except)
    {
        if (columns.Find(role) is not { } column)
        {
            return null;
        }

        var values = table.Rows.Where((row, index) => index != except && row[column].Length > 0)
            .Select(row => numbers.Read<decimal>(row, column, UserText.Quote(columns.NameOf(column)), NumberSpelling.ReadDemand))
            .Where(value => value is not null).Distinct().ToList();
        return values.Count > 1 ? throw columns.Unsupported(column, ifSeveral) : values.FirstOrDefault();
    }
}
