using System.Globalization;

namespace Cvrp.Formats;

/// <summary>What a column of a driver sheet holds, which decides how it is written. Any cell may be null.</summary>
internal enum SheetContent
{
    /// <summary>A string that names a stop, or is a text of ours; or a <see cref="Uri"/>.</summary>
    Id,

    /// <summary>A string from one of the planner's own columns.</summary>
    Note,

    /// <summary>A decimal, with all its digits.</summary>
    Amount,

    /// <summary>A double, rounded for reading; or what <see cref="TimeFigures"/> makes of a time.</summary>
    Cost,

    /// <summary>A double with all its digits.</summary>
    Coordinate,
}

/// <summary>A column of a driver sheet.</summary>
internal sealed record SheetColumn(string Header, SheetContent Content, Func<SheetLine, object?> ValueOf);

/// <summary>The columns of the driver sheets. A group that the instance has no use for is empty.</summary>
internal sealed class SheetColumns
{
    private static readonly SheetColumn Route = new("route", SheetContent.Amount, line => (decimal?)line.Route);
    private static readonly SheetColumn Order = new("order", SheetContent.Amount, line => (decimal?)line.Order);
    private static readonly SheetColumn Name = new("stop", SheetContent.Id, line => line.Stop?.Id);
    private static readonly SheetColumn Distance = new("distance so far", SheetContent.Cost, line => line.Distance);
    private static readonly SheetColumn Vehicle = new("vehicle", SheetContent.Id, line => line.Vehicle);
    private static readonly SheetColumn Step = new("step", SheetContent.Id, line => line.Step);
    private static readonly SheetColumn Remark = new("remark", SheetContent.Id, line => line.Remark);

    private readonly Instance instance;
    private readonly bool isRuled;
    private readonly bool hasRemarks;
    private readonly SheetColumn[] place = [], link = [], times = [], windows = [], notes;

    public SheetColumns(Plan plan, Instance instance)
    {
        (this.instance, isRuled) = (instance, SheetLines.AreRuled(plan, instance));
        hasRemarks = instance.Stops.Any(stop => stop.IsOptional || stop.DeliverTo is not null);
        if (instance.Stops.Prepend(instance.Depot).FirstOrDefault(stop => stop.Location is not null)?.Location is { } sample)
        {
            SheetColumn x = new("x", SheetContent.Coordinate, line => line.Stop?.Location?.X);
            SheetColumn y = new("y", SheetContent.Coordinate, line => line.Stop?.Location?.Y);
            place = sample.IsGeographic ? [y with { Header = "lat" }, x with { Header = "lon" }] : [x, y];
            link = sample.IsGeographic ? [new("navigate", SheetContent.Id, line => LinkTo(line.Stop?.Location))] : [];
        }

        if (plan.Routes is [{ Times: not null }, ..])
        {
            times =
            [
                new("arrival", SheetContent.Cost, line => TimeFigures.Time(instance, line.Arrival)),
                new("waiting", SheetContent.Cost, line => TimeFigures.Wait(instance, line.Arrival, line.Start)),
                new("start", SheetContent.Cost, line => TimeFigures.Time(instance, line.Start)),
                new("departure", SheetContent.Cost, line => TimeFigures.Time(instance, line.Departure)),
            ];
        }

        if (instance.Stops.Any(stop => stop.Windows.Count > 0))
        {
            windows = [new("window", SheetContent.Id, line => TimeFigures.Windows(instance, line.Stop?.Windows ?? []))];
        }

        notes = [.. instance.ExtraColumns.Select((header, note) =>
            new SheetColumn(header, SheetContent.Note, line => line.Stop?.Extras.ElementAtOrDefault(note)))];
    }

    /// <summary>For one table of all routes. Programs find the released columns by their places, so new ones follow.</summary>
    public List<SheetColumn> OfPlan() => Distinct(
    [
        Route, Order, Name, Load(0), Distance, OnBoard(0), .. place, .. notes,
        .. isRuled ? [Vehicle, Step, .. times, .. windows, .. MoreLoads()] : None,
        .. hasRemarks ? [Remark] : None, .. link,
    ]);

    /// <summary>For a driver's page, where what is needed at the kerb comes first.</summary>
    public List<SheetColumn> OfRoute() => !isRuled ? OfPlan()[1..] : Distinct(
    [
        Order, Step, Name, .. windows, .. times, .. Loads(), Distance, .. link.Length > 0 ? None : place, .. notes,
        .. instance.Destinations.Count > 0 ? [Remark] : None, .. link,
    ]);

    public List<SheetColumn> OfLeftOut() => Distinct(
        [Name, Remark with { Header = "reason" }, .. windows, .. Enumerable.Range(0, instance.Capacities).Select(Load), .. notes, .. link]);

    private static SheetColumn[] None => [];

    // Google documents this form for every phone: it opens the Maps app, and a browser where there is none.
    private static Uri? LinkTo(Location? location) => location is not { } at ? null : new(string.Create(
        CultureInfo.InvariantCulture, $"https://www.google.com/maps/dir/?api=1&destination={at.Y:0.######}%2C{at.X:0.######}"));

    private static List<SheetColumn> Distinct(List<SheetColumn> columns)
    {
        HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);
        return columns.ConvertAll(column => column with { Header = Itinerary.Unused(column.Header, used) });
    }

    private static string Numbered(string header, int capacity) => capacity == 0 ? header : $"{header} {capacity + 1}";

    private static SheetColumn Load(int capacity) =>
        new(Numbered("load", capacity), SheetContent.Amount, line => line.Delivered?[capacity]);

    private static SheetColumn Pickup(int capacity) =>
        new(Numbered("pickup", capacity), SheetContent.Amount, line => line.Delivered is null ? null : line.Stop!.PickupOf(capacity));

    private static SheetColumn OnBoard(int capacity) =>
        new(Numbered("left on board", capacity), SheetContent.Amount, line => line.OnBoard?[capacity]);

    private IEnumerable<SheetColumn> MoreLoads() => Loads().Where(column => column.Header is not ("load" or "left on board"));

    private IEnumerable<SheetColumn> Loads() => Enumerable.Range(0, instance.Capacities).SelectMany<int, SheetColumn>(capacity =>
        [Load(capacity), .. instance.Stops.Any(stop => stop.PickupOf(capacity) > 0) ? [Pickup(capacity)] : None, OnBoard(capacity)]);
}
