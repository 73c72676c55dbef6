namespace Cvrp.Formats;

/// <summary>The workbook's sheets for the office: a row for each route, and what has changed.</summary>
internal static class WorkbookOverview
{
    public static string Totals(IEnumerable<SheetLine> lines, decimal load, double cost, Instance instance) =>
        $"{Figures.Count(StopsIn(lines), "stop")}, load {Figures.Amount(load)}, cost {Figures.Cost(cost)} {Figures.CostUnit(instance)}"
            .TrimEnd();

    public static Task AddAsync(SheetWriter writer, Plan plan, Instance instance, RouteDay[] days, SheetLine[][] lines)
    {
        List<(string Header, SheetContent Content, Func<int, object?> ValueOf)> columns =
        [
            ("route", SheetContent.Amount, route => (decimal)route + 1),
            ("stops", SheetContent.Amount, route => (decimal)StopsIn(lines[route])),
            ("load", SheetContent.Amount, route => days[route].Route.Load),
            ("% full", SheetContent.Amount, route => Math.Round(100 * Fullest(days[route], lines[route]))),
            ("cost", SheetContent.Cost, route => days[route].Route.Cost),
            ("first stop", SheetContent.Id, route => days[route].Route.Stops[0]),
            ("last stop", SheetContent.Id, route => days[route].Route.Stops[^1]),
        ];
        if (plan.Routes is [{ Times: not null }, ..])
        {
            columns.InsertRange(1,
            [
                ("start", SheetContent.Cost, route => TimeFigures.Time(instance, days[route].Route.Times?.Departure)),
                ("end", SheetContent.Cost, route => TimeFigures.Time(instance, days[route].Route.Times?.End)),
                ("working day", SheetContent.Cost, route => TimeFigures.Length(instance, days[route].Length(instance))),
            ]);
        }

        if (SheetLines.AreRuled(plan, instance))
        {
            columns.Insert(1, ("vehicle", SheetContent.Id, route => days[route].Route.Vehicle));
            columns.Insert(columns.Count - 3, ("distance", SheetContent.Cost, route => days[route].Distance));
        }

        return writer.AddAsync(
            "Overview",
            HeadingOf(plan, instance, lines),
            [.. columns.Select(column => (column.Header, column.Content))],
            [.. days.Select((_, route) => columns.Select(column => column.ValueOf(route)).ToArray())],
            plan.Warnings.Select(warning => $"Warning: {warning}"));
    }

    public static Task AddChangesAsync(SheetWriter writer, Plan plan, IReadOnlyList<VehicleChange> changes) => writer.AddAsync(
        "Changes",
        ["Changes", $"{plan.Name}, since the earlier plan"],
        [("vehicle", SheetContent.Id), ("stop", SheetContent.Id), ("change", SheetContent.Id)],
        [.. changes.SelectMany(change => EachOf(change).Select(one => new object?[] { change.Vehicle, one.Stop, one.What }))],
        []);

    private static IEnumerable<(string? Stop, string What)> EachOf(VehicleChange change) =>
    [
        .. change.Added.Select(stop => (stop, "added")),
        .. change.Cancelled.Select(stop => (stop, "cancelled")),
        .. change.MovedIn.Select(move => (move.Stop, $"taken over from {move.From}")),
        .. change.MovedOut.Select(move => (move.Stop, move.To is null ? "left out" : $"handed over to {move.To}")),
        .. Enumerable.Repeat<(string?, string)>((null, "its other stops are in a new order"), change.Reordered ? 1 : 0),
    ];

    private static List<string> HeadingOf(Plan plan, Instance instance, SheetLine[][] lines)
    {
        var totals = Totals(lines.SelectMany(route => route), plan.Routes.Sum(route => route.Load), plan.Cost, instance);
        var depots = instance.Depots.Count == 1 ? $"Depot {instance.Depot.Id}" : $"{instance.Depots.Count} depots";
        List<string> heading =
        [
            plan.Name,
            $"{Figures.Count(plan.Routes.Count, "route")}, {totals}{(plan.Unserved.Count > 0 ? $"; {plan.Unserved.Count} left out" : "")}",
            $"{depots}, {Figures.Vehicles(instance)}",
        ];
        if (plan is { LowerBound: { } bound, Gap: { } gap })
        {
            heading.Add(gap == 0 ? "Proved optimal" : $"Gap at most {Figures.Gap(gap)}: no plan costs less than {Figures.Bound(bound)}");
        }

        return heading;
    }

    private static int StopsIn(IEnumerable<SheetLine> lines) => lines.Count(line => line.Delivered is not null);

    // The largest share of any capacity, on arriving at a stop or on leaving it.
    private static decimal Fullest(RouteDay day, SheetLine[] lines) => lines.Where(line => line.Delivered is not null)
        .SelectMany(line => line.OnBoard!.Select((aboard, capacity) => day.Kind.CapacityOf(capacity) is > 0 and var room
            ? (aboard + Math.Max(0, line.Delivered![capacity] - line.Stop!.PickupOf(capacity))) / room
            : 0))
        .DefaultIfEmpty().Max();
}
