using SpreadCheetah;

namespace Cvrp.Formats;

/// <summary>The plan as xlsx: an overview for the office, and a sheet to print for each vehicle.</summary>
internal static class PlanWorkbook
{
    /// <summary>Nobody pages through more sheets, so the routes of a larger plan share one.</summary>
    public const int MostRouteSheets = 1_000;

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        // The library is asynchronous, but never waits for a stream in memory.
        using MemoryStream draft = new();
        var sheets = WriteAsync(draft, plan, instance).GetAwaiter().GetResult();
        PrintSetup.Add(draft, stream, sheets);
    }

    private static async Task<List<PrintedSheet>> WriteAsync(Stream stream, Plan plan, Instance instance)
    {
        using var book = await Spreadsheet.CreateNewAsync(stream, new() { WriteCellReferenceAttributes = true });
        var isWhole = plan.Routes.All(route => double.IsInteger(route.Cost));
        SheetWriter writer = new(book, costFormat: isWhole ? "0" : plan.Cost < 10 ? "0.000" : "0.0");
        await AddOverviewAsync(writer, plan, instance);
        await AddRoutesAsync(writer, plan, instance);
        await book.FinishAsync();
        return writer.Sheets;
    }

    private static string Totals(int stops, decimal load, double cost, Instance instance) =>
        $"{Figures.Count(stops, "stop")}, load {Figures.Amount(load)}, cost {Figures.Cost(cost)} {Figures.CostUnit(instance)}".TrimEnd();

    private static Task AddOverviewAsync(SheetWriter writer, Plan plan, Instance instance)
    {
        List<string> heading =
        [
            plan.Name,
            $"{Figures.Count(plan.Routes.Count, "route")}, "
                + Totals(plan.Routes.Sum(route => route.Stops.Count), plan.Routes.Sum(route => route.Load), plan.Cost, instance),
            $"Depot {instance.Depot.Id}, capacity {Figures.Amount(instance.Capacity)}",
        ];
        if (plan is { LowerBound: { } bound, Gap: { } gap })
        {
            heading.Add(gap == 0 ? "Proved optimal" : $"Gap at most {Figures.Gap(gap)}: no plan costs less than {Figures.Bound(bound)}");
        }

        var rows = plan.Routes.Select((route, index) => new object?[]
        {
            (decimal)index + 1, (decimal)route.Stops.Count, route.Load, Math.Round(100 * route.Load / instance.Capacity), route.Cost,
            route.Stops[0], route.Stops[^1],
        });
        (string, SheetContent)[] columns =
        [
            ("route", SheetContent.Amount), ("stops", SheetContent.Amount), ("load", SheetContent.Amount), ("% full", SheetContent.Amount),
            ("cost", SheetContent.Cost), ("first stop", SheetContent.Id), ("last stop", SheetContent.Id),
        ];
        return writer.AddAsync("Overview", heading, columns, [.. rows], plan.Warnings.Select(warning => $"Warning: {warning}"));
    }

    private static async Task AddRoutesAsync(SheetWriter writer, Plan plan, Instance instance)
    {
        var (columns, routes) = (SheetColumns.Of(instance), SheetColumns.Lines(plan, instance));
        if (plan.Routes.Count > MostRouteSheets)
        {
            await AddAsync("Routes", [plan.Name], columns, routes.SelectMany(lines => lines));
            return;
        }

        foreach (var (index, lines) in routes.Index())
        {
            var (name, route) = ($"Route {index + 1}", plan.Routes[index]);
            var totals = Totals(route.Stops.Count, route.Load, route.Cost, instance);
            List<string> heading = [$"{name} of {plan.Routes.Count}", $"{plan.Name}, from {instance.Depot.Id}: {totals}"];
            await AddAsync(name, heading, columns[1..], lines);
        }

        Task AddAsync(string name, List<string> heading, List<SheetColumn> shown, IEnumerable<SheetLine> lines) => writer.AddAsync(
            name,
            heading,
            [.. shown.Select(column => (column.Header, column.Content))],
            [.. lines.Select(line => shown.Select(column => column.ValueOf(line)).ToArray())],
            []);
    }
}
