using System.Globalization;

namespace Cvrp.Formats;

/// <summary>Turns the rows of a table into stops, whether they came from text, a worksheet or JSON.</summary>
internal sealed class StopTable
{
    private readonly Table table;
    private readonly Columns columns;
    private readonly TableNumbers numbers;
    private readonly Faults faults;
    private readonly RuleCells cells;
    private readonly bool hasMatrix;

    private StopTable(Table table, ReadOptions options, bool hasMatrix, List<string> warnings)
    {
        (this.table, this.hasMatrix) = (table, hasMatrix);
        columns = new(table, options, hasMatrix, warnings);
        TableTrimming.Apply(table, columns, options, warnings);
        faults = new(table.Grid);
        var axes = columns.Place is { IsOneCell: false } place ? place : null;
        numbers = new(table, [.. columns.Loads.Select(match => match.Load), axes?.First, axes?.Second], options.DecimalComma, faults);
        cells = new(table, numbers, faults);
    }

    public static Draft Read(Table table, ReadOptions options, List<string> warnings, bool hasOwnMatrix = false) =>
        new StopTable(table, options, hasOwnMatrix || options.HasRoads, warnings).Read(options, warnings);

    private Draft Read(ReadOptions options, List<string> warnings)
    {
        RequireColumns(options);
        var ids = ReadIds(warnings);
        var coordinates = columns.Place is { } place ? new PlaceCells(table, place, numbers, faults) : null;
        Location?[] places = [.. table.Rows.Select(
            row => coordinates is null || columns.Place!.IsBlankIn(row) || HasSurplus(row) ? (Location?)null : coordinates.Read(row))];
        DepotSearch depots = new(table, columns, ids, places, options, warnings);
        var layout = new RuleColumns(table, columns, ids, depots, options).Find(warnings);
        var notes = Array.FindAll(columns.Extras, column => layout[column] == Role.Note);
        var mayLackGoods = layout.HasOtherGoods || (table.Json is not null && !layout.IsEmpty);
        var stops = new Stop[ids.Length];
        for (var row = 0; row < ids.Length; row++)
        {
            var isDepot = depots.IsDepot(row) || (depots.Marked is [var marked, ..] && marked == row);
            stops[row] = ReadStop(table.Rows[row], ids[row], places[row], isDepot || mayLackGoods, notes);
        }

        FleetColumns fleet = new(layout, columns, numbers, depots, options);
        TableRules rules = new(layout, cells, columns.Place?.IsGeographic == true, options, warnings);
        var kinds = rules.ReadVehicles(
            depots.All.Select(row => ids[row]), columns.Loads, fleet.Capacities, depots.End is { } end ? ids[end] : null)
            ?? fleet.KindsOfDepots(ids);
        if (!layout.IsEmpty || columns.HasPickupRows || columns.Loads.Count > 1 || kinds is not null)
        {
            rules.AddTo(stops, depots.All, depots.Again, kinds ?? [new("", 1)],
                LoadColumns.Measures(table, columns.Loads, options.VehicleTable), columns.IsPickup);
        }

        var draft = fleet.AddTo(RepeatedRows.Join(table, stops, depots, rules.Links, faults, warnings));
        foreach (var index in draft.Origin!.FirstRows)
        {
            // A further order may leave its place out, but a stop's first row may not. Reading it reports what is missing.
            if (!hasMatrix && columns.Place!.IsBlankIn(table.Rows[index]))
            {
                coordinates!.Read(table.Rows[index]);
            }
        }

        faults.ThrowIfAny();
        NumberChecks.OfDemands(table, columns, numbers, options, warnings);
        return draft with
        {
            Kinds = kinds,
            Vehicles = rules.Vehicles,
            UsesClock = rules.UsesClock,
            ExtraColumns = Array.ConvertAll(notes, columns.NameOf),
            ReadAs = TableReading.Of(columns, layout, fleet, draft, depots, options.VehicleTable),
            IsPlaceAssigned = columns.Place is { } axes && columns[axes.First].Certainty == Certainty.Assigned,
        };
    }

    private void RequireColumns(ReadOptions options)
    {
        if (table.Rows.Count == 0)
        {
            throw table.Grid.File.Fault("there are no rows below the header, not even the depot");
        }

        // Visits without goods need no demand, but they have times or vehicles, and no capacity.
        var hasCapacity = (options.Capacities ?? table.Json?.Capacities) is not null || columns.Loads[0].Capacity is not null
            || columns.With(Role.Capacity).Count > 0;
        var isOfVisits = !hasCapacity && (options.VehicleTable is not null
            || Enumerable.Range(0, columns.Count).Any(column => columns[column].Role is Role.Service or >= Role.Window));
        if (columns.Demand is null && table.Rows.Count > table.Depots && !isOfVisits && columns.With(Role.Pickup).Count == 0)
        {
            throw columns.Missing("the demand", "name it with --columns 'Header=demand'");
        }

        if (columns.Place is null && !hasMatrix)
        {
            throw columns.Missing(
                "both x and y, or both lat and lon,", "name them with --columns 'Header=lat,Header=lon', or give --matrix");
        }
    }

    private string[] ReadIds(List<string> warnings)
    {
        if (columns.Id is null && table.Depots == 0)
        {
            warnings.Add(
                $"{table.Grid.File.Name} has no id column, so its rows are numbered from 1. --columns 'Header=id' names one.");
        }

        var ids = new string[table.Rows.Count];
        for (var index = 0; index < ids.Length; index++)
        {
            var id = columns.Id is { } column ? table.Rows[index][column] : "";
            ids[index] = id.Length > 0 ? id
                : index < table.Depots ? (table.Depots == 1 ? "depot" : $"depot{index + 1}")
                : columns.Id is null ? (index + 1 - table.Depots).ToString(CultureInfo.InvariantCulture) : "";
            if (ids[index].Length == 0)
            {
                faults.Add(table.Rows[index].Position, "the id is missing");
            }
        }

        return ids;
    }

    private bool HasSurplus(Row row) => row.Width > table.Header.Count;

    private bool HasAnyLoad(Row row) => columns.Loads.Exists(match => !cells.IsBlank(row, match.Load));

    private Stop ReadStop(Row row, string id, Location? place, bool mayLackGoods, int[] notes)
    {
        if (HasSurplus(row))
        {
            faults.Add(
                row.Position,
                $"there are {row.Width} cells under {table.Header.Count} headers; a value with a separator in it needs quotes");
            return new(id);
        }

        // Of several loads, a stop may have only some.
        var isOptional = mayLackGoods || (columns.Loads.Count > 1 && HasAnyLoad(row));
        decimal[] demands = [];
        foreach (var match in columns.Loads)
        {
            if (match.Load is { } load)
            {
                var amounts = isOptional && ColumnValues.IsBlank(row[load]) ? [0] : cells.Quantities(row, load, "demand");
                demands = demands.Length == 0 ? amounts : [.. demands, .. amounts];
            }
        }

        return new(id, demands is [var first, ..] ? first : 0, place)
        {
            MoreDemands = demands.Length > 1 && demands.Skip(1).Any(amount => amount > 0) ? demands[1..] : [],
            Extras = Array.ConvertAll(notes, note => row[note]),
        };
    }
}
