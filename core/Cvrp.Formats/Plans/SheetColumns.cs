namespace Cvrp.Formats;

/// <summary>What a column of a driver sheet holds, which decides how it is written.</summary>
internal enum SheetContent
{
    /// <summary>A string that names a stop.</summary>
    Id,

    /// <summary>A string from one of the planner's own columns.</summary>
    Note,

    /// <summary>A decimal, with all its digits.</summary>
    Amount,

    /// <summary>A double, rounded for reading.</summary>
    Cost,

    /// <summary>A double with all its digits, or null.</summary>
    Coordinate,
}

/// <summary>One line of a driver sheet.</summary>
/// <param name="Route">The route's number, from 1.</param>
/// <param name="Order">The visit's number in its route, from 1.</param>
/// <param name="Visit">The visit.</param>
/// <param name="OnBoard">The load that is left after it.</param>
internal sealed record SheetLine(int Route, int Order, Visit Visit, decimal OnBoard);

/// <summary>A column of a driver sheet.</summary>
internal sealed record SheetColumn(string Header, SheetContent Content, Func<SheetLine, object?> ValueOf);

/// <summary>The columns and lines of the driver sheets, which CSV and the workbook share.</summary>
internal static class SheetColumns
{
    /// <summary>The route's number comes first, so that a sheet for one route can leave it out.</summary>
    public static List<SheetColumn> Of(Instance instance)
    {
        List<SheetColumn> columns =
        [
            new("route", SheetContent.Amount, line => (decimal)line.Route),
            new("order", SheetContent.Amount, line => (decimal)line.Order),
            new("stop", SheetContent.Id, line => line.Visit.Stop.Id),
            new("load", SheetContent.Amount, line => line.Visit.Stop.Demand),
            new("distance so far", SheetContent.Cost, line => line.Visit.Distance),
            new("left on board", SheetContent.Amount, line => line.OnBoard),
        ];
        if (instance.Stops.Prepend(instance.Depot).FirstOrDefault(stop => stop.Location is not null)?.Location is { } sample)
        {
            SheetColumn x = new("x", SheetContent.Coordinate, line => line.Visit.Stop.Location?.X);
            SheetColumn y = new("y", SheetContent.Coordinate, line => line.Visit.Stop.Location?.Y);
            columns.AddRange(sample.IsGeographic ? [y with { Header = "lat" }, x with { Header = "lon" }] : [x, y]);
        }

        var notes = Itinerary.ExtraHeaders(instance, columns.Select(column => column.Header));
        columns.AddRange(notes.Select((header, note) => new SheetColumn(header, SheetContent.Note, line => line.Visit.Stop.Extras[note])));
        return columns;
    }

    /// <summary>The lines of each route.</summary>
    public static IEnumerable<SheetLine[]> Lines(Plan plan, Instance instance) => Itinerary.Of(plan, instance).Select((visits, route) =>
    {
        var onBoard = plan.Routes[route].Load;
        return visits.Select((visit, order) => new SheetLine(route + 1, order + 1, visit, onBoard -= visit.Stop.Demand)).ToArray();
    });
}
