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
        columns = new(table, options, hasMatrix, warnings);
        TableTrimming.Apply(table, columns, options, warnings);
        RuleColumns.Refuse(table, columns, options, warnings);
        faults = new(table.Grid);
        var axes = columns.Place is { IsOneCell: false } place ? place : null;
        numbers = new(table, [columns.Demand, axes?.First, axes?.Second], options.DecimalComma, faults);
    }

    public static Draft Read(Table table, ReadOptions options, List<string> warnings, bool hasOwnMatrix = false) =>
        new StopTable(table, options, hasOwnMatrix || options.HasRoads, warnings).Read(options, warnings);

    private Draft Read(ReadOptions options, List<string> warnings)
    {
        RequireColumns();
        var ids = ReadIds(warnings);
        var cells = columns.Place is { } place ? new PlaceCells(table, place, numbers, faults) : null;
        var places = new Location?[ids.Length];
        for (var index = 0; index < ids.Length && cells is not null; index++)
        {
            var row = table.Rows[index];
            places[index] = columns.Place!.IsBlankIn(row) || HasSurplus(row) ? null : cells.Read(row);
        }

        DepotSearch depot = new(table, columns, ids, places, options.Depot, warnings);
        var stops = new Stop[ids.Length];
        for (var index = 0; index < ids.Length; index++)
        {
            var isDepot = index == depot.Depot || depot.Again.Contains(index) || depot.Marked is [var marked, ..] && marked == index;
            stops[index] = ReadStop(table.Rows[index], ids[index], places[index], isDepot);
        }

        var draft = RepeatedRows.Join(table, stops, depot, faults, warnings);
        foreach (var index in draft.Origin!.FirstRows)
        {
            // A further order may leave its place out, but a stop's first row may not. Reading it reports what is missing.
            if (!hasMatrix && columns.Place!.IsBlankIn(table.Rows[index]))
            {
                cells!.Read(table.Rows[index]);
            }
        }

        FleetColumns fleet = new(table, columns, numbers, options);
        draft = fleet.AddTo(draft, depot);
        faults.ThrowIfAny();
        NumberChecks.OfDemands(table, columns, numbers, options, warnings);
        return draft with
        {
            ExtraColumns = Array.ConvertAll(columns.Extras, columns.NameOf),
            ReadAs = TableReading.Of(columns, fleet, draft, depot),
            IsPlaceAssigned = columns.Place is { } axes && columns[axes.First].Certainty == Certainty.Assigned,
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

        if (columns.Place is null && !hasMatrix)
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
        for (var index = 0; index < ids.Length; index++)
        {
            var id = columns.Id is { } column ? table.Rows[index][column] : "";
            ids[index] = id.Length > 0 ? id
                : index == table.Depot ? "depot"
                : columns.Id is null ? (table.Depot is null ? index + 1 : index).ToString(CultureInfo.InvariantCulture) : "";
            if (ids[index].Length == 0)
            {
                faults.Add(table.Rows[index].Position, "the id is missing");
            }
        }

        return ids;
    }

    private bool HasSurplus(Row row) => row.Width > table.Header.Count;

    private Stop ReadStop(Row row, string id, Location? place, bool isDepot)
    {
        if (HasSurplus(row))
        {
            faults.Add(
                row.Position,
                $"there are {row.Width} cells under {table.Header.Count} headers; a value with a separator in it needs quotes");
            return new(id);
        }

        var demand = columns.Demand is not { } column || (isDepot && ColumnValues.IsBlank(row[column]))
            ? 0
            : numbers.Read<decimal>(row, column, "demand", NumberSpelling.ReadDemand) ?? 0;
        return new(id, demand, place) { Extras = Array.ConvertAll(columns.Extras, extra => row[extra]) };
    }
}
