using PuppeteerSharp;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Drives the report in Chromium, which is found on PATH or through CVRP_BROWSER.</summary>
public class BrowserTests
{
    private const int PatienceMilliseconds = 180_000;

    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--disable-component-update"];

    private static readonly string[] Names =
        ["</script><script>window.broken=1</script>", "<img src=x onerror='window.broken=1'>", "/*{{data}}*/"];

    [Fact]
    public async Task Selecting_a_route_shows_its_stops_and_hostile_names_stay_text()
    {
        var instance = Read(
            $"id,x,y,demand,<b>note</b>\ndepot,0,0,0,\n{Names[0]},10,0,1,<i>x</i>\n{Names[1]},10,10,1,\n{Names[2]},-10,-10,1,", Ten);
        var plan =
            PlanOf(instance, [Names[2]], [Names[1], Names[0]]) with { Name = Names[1], LowerBound = 50, Warnings = [Names[0]] };
        await using var browser = await LaunchAsync();
        var page = await browser.NewPageAsync();
        List<string> surprises = [];
        page.PageError += (_, error) => surprises.Add(error.Message);
        page.Request += (_, request) =>
            surprises.AddRange(request.Request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [request.Request.Url]);
        await page.SetContentAsync(
            Written(plan, instance, PlanFormat.Html), new SetContentOptions { Timeout = PatienceMilliseconds });
        var allRoutes = await PictureAsync();

        await page.ClickAsync("#routes tbody tr:nth-child(2)");
        Assert.Equal([Names[1], Names[0]], await TextsAsync("#sheet td:nth-child(2)"));
        Assert.Equal(["2"], await TextsAsync("#routes [aria-selected=true] td:first-child"));
        Assert.NotEqual(allRoutes, await PictureAsync());

        await page.ClickAsync("#show-all");
        Assert.Equal(allRoutes, await PictureAsync());
        await ClickStopAsync(instance.NodeOf(Names[2]));
        Assert.Equal(["1"], await TextsAsync("#routes [aria-selected=true] td:first-child"));

        await page.TypeAsync("#search", "<i>");
        Assert.Equal([Names[0]], await TextsAsync("#sheet [aria-selected=true] td:nth-child(2)"));
        Assert.Equal([Names[1], Names[0]], await TextsAsync("h1, #warnings li"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'broken' in window || !!document.querySelector('img, i, th b')"));
        Assert.Empty(surprises);

        Task<string[]> TextsAsync(string selector) =>
            page.EvaluateFunctionAsync<string[]>(
                "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

        Task<string> PictureAsync() => page.EvaluateExpressionAsync<string>(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(view.map.canvas.toDataURL()))))");

        async Task ClickStopAsync(int node)
        {
            var at = await page.EvaluateFunctionAsync<decimal[]>(
                "node => { const box = view.map.canvas.getBoundingClientRect(), [x, y] = view.map.pixelOf(node); return [box.x + x, box.y + y]; }",
                node);
            await page.Mouse.ClickAsync(at[0], at[1]);
        }
    }

    private static Task<IBrowser> LaunchAsync()
    {
        string[] programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
        var path = Environment.GetEnvironmentVariable("CVRP_BROWSER")
            ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .SelectMany(folder => programs.Select(program => Path.Join(folder, program))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "There is no Chromium on PATH. Install it, or set CVRP_BROWSER to its program.");
        return Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = path,
            Timeout = PatienceMilliseconds,
            DefaultViewport = new() { Width = 1400, Height = 900 },

            // Chromium refuses to start its sandbox as root.
            Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
        });
    }
}
