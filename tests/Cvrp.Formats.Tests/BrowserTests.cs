using Cvrp.Testing;
using PuppeteerSharp;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Drives the report in Chromium.</summary>
public class BrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    private static readonly string[] Names =
        ["</script><script>window.broken=1</script>", "<img src=x onerror='window.broken=1'>", "/*{{data}}*/"];

    [Fact]
    public async Task Selecting_a_route_shows_its_stops_and_hostile_names_stay_text()
    {
        var instance = Read(
            $"id,x,y,demand,<b>note</b>\ndepot,0,0,0,\n{Names[0]},10,0,1,<i>x</i>\n{Names[1]},10,10,1,\n{Names[2]},-10,-10,1,", Ten);
        var plan =
            PlanOf(instance, [Names[2]], [Names[1], Names[0]]) with { Name = Names[1], LowerBound = 50, Warnings = [Names[0]] };
        await using var tab = await OpenAsync(plan, instance);
        var page = tab.Page;
        var allRoutes = await PictureAsync();

        await page.ClickAsync("#routes tbody tr:nth-child(2)");
        Assert.Equal([Names[1], Names[0]], await tab.TextsAsync("#sheet td:nth-child(2)"));
        Assert.Equal(["2"], await tab.TextsAsync("#routes [aria-selected=true] td:first-child"));
        Assert.NotEqual(allRoutes, await PictureAsync());

        await page.ClickAsync("#show-all");
        Assert.Equal(allRoutes, await PictureAsync());
        await ClickStopAsync(instance.NodeOf(Names[2]));
        Assert.Equal(["1"], await tab.TextsAsync("#routes [aria-selected=true] td:first-child"));

        await page.TypeAsync("#search", "<i>");
        Assert.Equal([Names[0]], await tab.TextsAsync("#sheet [aria-selected=true] td:nth-child(2)"));
        Assert.Equal([Names[1], Names[0]], await tab.TextsAsync("h1, #warnings li"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'broken' in window || !!document.querySelector('img, i, th b')"));
        Assert.Empty(tab.Errors.Concat(tab.Requests));

        Task<string> PictureAsync() => page.EvaluateExpressionAsync<string>(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(view.map.canvas.toDataURL()))))");

        async Task ClickStopAsync(int node)
        {
            var at = await page.EvaluateFunctionAsync<decimal[]>(
                "node => { const box = view.map.canvas.getBoundingClientRect(), [x, y] = view.map.pixelOf(node); "
                + "return [box.x + x, box.y + y]; }",
                node);
            await page.Mouse.ClickAsync(at[0], at[1]);
        }
    }

    [Fact]
    public async Task The_timeline_draws_windows_waiting_service_breaks_and_reloads_at_their_times()
    {
        // The van must leave at 0 for the mill, waits at the inn from 35 to 50, and after a reload ends at the farm.
        Stop At(string id, double x, decimal demand = 0) => new(id, demand, Location.FromXY(x, 0));
        Instance instance = new(
            [At("north", -99), At("yard", 0)],
            [
                At("mill", 10, 4) with { Windows = [new(10, 10)], Service = 5 },
                At("inn", 20, 4) with { Windows = [new(50, 60)], Service = 10 },
                At("farm", -10, 6) with { Service = 5 },
                At(Names[1], 70) with { Prize = 1 },
            ],
            [
                new(Names[0], 10)
                {
                    Count = 1, Start = "yard", OpenEnd = true, ReloadDepots = ["yard"], ReloadTime = 5, Breaks = [new(10, [new(15, 15)])],
                },
            ],
            null);
        var plan = PlanOf(instance, ["mill", "inn", "yard", "farm"]) with { Unserved = [new(Names[1], "It is <i>far</i>.")] };
        await using var tab = await OpenAsync(plan, instance);
        await tab.Page.ClickAsync(".days button");

        Assert.Equal(["10-15", "50-60", "95-100"], await DrawnAsync(".days .service"));
        Assert.Equal(["15-25", "35-50", "80-85"], await DrawnAsync(".calls :is(.rest, .waiting, .reload)"));
        Assert.Equal(["10-10", "50-60"], await DrawnAsync(".calls .window"));
        Assert.Equal(["10", "35", "80", "95"], await tab.TextsAsync("#sheet td:nth-child(3)"));
        Assert.Equal(["Leaves yard at 0", "Break 15–25", "Ends at its last stop at 100"], await tab.TextsAsync("#sheet .remark"));
        Assert.Equal([Names[0], "3", "14", "80%", "0–100", "50"], await tab.TextsAsync("#routes td"));
        Assert.Equal([Names[1], "It is <i>far</i>."], await tab.TextsAsync("#left-out td"));
        Assert.False(await tab.Page.EvaluateExpressionAsync<bool>("'broken' in window || !!document.querySelector('img, i')"));
        Assert.Empty(tab.Errors.Concat(tab.Requests));

        // Reads the blocks' pixels against the axis's labels, as a planner does.
        Task<string[]> DrawnAsync(string selector) => tab.Page.EvaluateFunctionAsync<string[]>(
            """
            selector => {
              const blocks = [...document.querySelectorAll(selector)].map(node => node.getBoundingClientRect());
              const labels = [...document.querySelector(selector).closest('.lanes').querySelectorAll('.axis .strip > span')];
              const [[x0, t0], [x1, t1]] = [labels[0], labels.at(-1)].map(label =>
                [label.getBoundingClientRect().x + label.offsetWidth / 2, +label.textContent]);
              const time = x => Math.round(t0 + (x - x0) * (t1 - t0) / (x1 - x0));
              return blocks.sort((a, b) => a.left - b.left).map(box => `${time(box.left)}-${time(box.right)}`);
            }
            """,
            selector);
    }

    [Fact]
    public async Task A_route_follows_its_line_along_the_streets()
    {
        var instance = Read("id,lat,lon,demand\ndepot,50,5,0\na,50,5.2,1", Ten);
        var plan = PlanOf(instance, ["a"]);
        Location[] line = [Location.FromLatLon(50, 5), Location.FromLatLon(50.1, 5.1), Location.FromLatLon(50, 5.2)];
        plan = plan with { Routes = [plan.Routes[0] with { Line = [.. line, line[1], line[0]] }] };
        await using var tab = await OpenAsync(plan, instance);

        Assert.True(await IsPaintedAsync(50.1, 5.1));
        Assert.False(await IsPaintedAsync(50, 5.1));

        Task<bool> IsPaintedAsync(double latitude, double longitude) => tab.Page.EvaluateFunctionAsync<bool>(
            """
            async (latitude, longitude) => {
              await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
              const { map } = view, [x, y] = [map.left(map.projection.x(longitude)), map.top(map.projection.y(latitude))];
              return map.canvas.getContext('2d').getImageData(x - 2, y - 2, 4, 4).data.some(value => value > 0);
            }
            """,
            latitude,
            longitude);
    }

    private async Task<Tab> OpenAsync(Plan plan, Instance instance)
    {
        var report = Written(plan, instance, PlanFormat.Html);
        var tab = await chromium.NewTabAsync();
        await tab.Page.SetContentAsync(report, new SetContentOptions { Timeout = Chromium.PatienceMilliseconds });
        return tab;
    }
}
