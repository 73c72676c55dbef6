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
        var (columns, routes) = (new SheetColumns(plan, instance), SheetLines.Of(plan, instance));
        var isWhole = plan.Routes.All(route => double.IsInteger(route.Cost)) && routes.SelectMany(lines => lines)
            .All(line => double.IsInteger(line.Distance ?? 0) && (instance.UsesClock || double.IsInteger(line.Departure ?? 0)));
        SheetWriter writer = new(book, costFormat: isWhole ? "0" : plan.Cost < 10 ? "0.000" : "0.0");
        var days = RouteDay.Of(plan, instance);
        await WorkbookOverview.AddAsync(writer, plan, instance, days, routes);
        if (plan.Unserved.Count > 0)
        {
            List<string> heading = ["Left out", $"{plan.Name}: {Figures.Count(plan.Unserved.Count, "stop")}"];
            await AddAsync("Left out", heading, columns.OfLeftOut(), SheetLines.LeftOut(plan, instance));
        }

        if (plan.Changes is { Count: > 0 } changes)
        {
            await WorkbookOverview.AddChangesAsync(writer, plan, changes);
        }

        if (routes.Length > MostRouteSheets)
        {
            await AddAsync("Routes", [plan.Name], columns.OfPlan(), routes.SelectMany(lines => lines));
        }
        else
        {
            var shown = columns.OfRoute();
            foreach (var (index, day) in days.Index())
            {
                var (name, from) = ($"Route {index + 1}", day.Start is { } start ? $", from {start.Id}" : "");
                List<string> heading =
                [
                    $"{name} of {days.Length}{(day.Route.Vehicle is { } vehicle ? $": vehicle {vehicle}" : "")}",
                    $"{plan.Name}{from}: {WorkbookOverview.Totals(routes[index], day.Route.Load, day.Route.Cost, instance)}",
                ];
                await AddAsync(name, heading, shown, routes[index]);
            }
        }

        await book.FinishAsync();
        return writer.Sheets;

        Task AddAsync(string name, List<string> heading, List<SheetColumn> shown, IEnumerable<SheetLine> lines) => writer.AddAsync(
            name,
            heading,
            [.. shown.Select(column => (column.Header, column.Content))],
            [.. lines.Select(line => shown.Select(column => column.ValueOf(line)).ToArray())],
            []);
    }
}
