using ClosedXML.Excel;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>A planner's day in Chromium, against a <c>cvrp serve</c> on loopback.</summary>
public sealed class PlannerPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Key = "the-planners-key";
    private const string Script = "</script><script>window.broken=1</script>";
    private const string Image = "<img src=x onerror='window.broken=1'>";
    private const string Van = "<i>van</i>";

    private readonly DirectoryInfo downloads = Directory.CreateTempSubdirectory("cvrp-page-");

    public void Dispose() => downloads.Delete(recursive: true);

    [Fact]
    public async Task A_planner_corrects_a_column_solves_downloads_and_replans()
    {
        await using var tab = await chromium.NewTabAsync();
        await using var server = await Server.StartAsync([$"CVRP_API_KEY={Key}"]);
        var (page, home) = (tab.Page, new Uri(server.Http.BaseAddress!, "/").AbsoluteUri);
        await page.GoToAsync(home);

        // The header Quantity is taken for the load, which really stands under the other.
        await DropAsync(tab, "<u>monday.xlsx", [
            ["Customer", "X", "Y", "Quantity", "<i>Zak, a=b"],
            ["depot", 0, 0, 0, 0],
            [Script, 30, 0, 1, 5],
            [Image, 30, 40, "<i>a few</i>", 5],
            ["mill", -30, 0, 1, 5],
            ["inn", -30, -40, 1, 4],
        ]);
        foreach (var (note, key) in new[] { ("Whoever runs", "wrong"), ("The server refused", Key) })
        {
            await page.WaitForFunctionAsync("note => document.querySelector('[open] #key-note')?.textContent.startsWith(note)", note);
            await page.Keyboard.TypeAsync(key + "\n");
        }

        await tab.SeesAsync("#faults li");
        Assert.Equal(["Sheet 'Orders', row 4"], await tab.TextsAsync("#faults li b"));
        Assert.Contains("<i>a few</i>", (await tab.TextsAsync("#faults li"))[0]);
        await page.SelectAsync("#columns td:nth-child(4) select", "note");
        await tab.SeesAsync("#check[aria-busy=false]");
        await page.SelectAsync("#columns td:nth-child(5) select", "demand");
        await tab.SeesAsync("#check[aria-busy=false]");
        Assert.Equal(["4", "1", "19"], await tab.TextsAsync("#file-facts dd"));

        await page.FocusAsync("[data-header=Name]");
        foreach (var cell in new[] { Van, "2", "10" })
        {
            await page.Keyboard.TypeAsync(cell);
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync("Enter");
        await tab.SeesAsync("#plan");

        // Two triangles with the sides 30, 40 and 50.
        Assert.Equal(["240", "optimal", "2", "4", "95%"], await tab.TextsAsync("#plan-facts dd"));
        using (var workbook = await DownloadAsync(tab))
        {
            var cells = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()).Select(cell => cell.GetString());
            Assert.Superset(new HashSet<string> { Script, Image, "mill", "inn", $"{Van}-1", $"{Van}-2" }, cells.ToHashSet());
        }

        await page.TypeAsync("#search", "onerror");
        var vehicle = Assert.Single(await tab.TextsAsync("#routes [aria-selected=true] td:first-child"));
        await page.ClickAsync("#sheet [aria-selected=true] .cancel");
        foreach (var (name, text) in new[] { ("name", "<i>kiosk"), ("x", "60"), ("y", "0"), ("load-0", "5\n") })
        {
            await page.TypeAsync($"#add-order [name={name}]", text);
        }

        await page.ClickAsync("#replan .primary");
        await tab.SeesAsync("#changes li");
        Assert.Equal([vehicle, "Added <i>kiosk", $"Cancelled {Image}"], await tab.TextsAsync("#changes :is(button, li)"));
        Assert.Equal("240", (await tab.TextsAsync("#plan-facts dd"))[0]);
        Assert.False(await page.EvaluateExpressionAsync<bool>("'broken' in window"));
        Assert.Empty(await tab.TextsAsync("main :is(img, i, u, script)"));

        await page.ReloadAsync();
        await tab.SeesAsync("#changes li");
        Assert.All(tab.Requests, url => Assert.StartsWith(home, url));
        Assert.All(tab.Requests.Append(page.Url), url => Assert.DoesNotContain(Key, url));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task On_a_phone_the_sample_is_planned_until_the_planner_stops_and_tiles_come_once_a_server_is_named()
    {
        await using var tab = await chromium.NewTabAsync();
        await using var server = await Server.StartAsync([]);
        var (page, home) = (tab.Page, new Uri(server.Http.BaseAddress!, "/").AbsoluteUri);
        await page.SetViewportAsync(new() { Width = 360, Height = 740 });
        await page.GoToAsync(home);
        await FitsAsync("#start");

        await page.ClickAsync("#sample");
        await FitsAsync("#check");
        await page.EvaluateExpressionAsync("document.querySelector('[name=time-limit]').value = 300");
        await page.ClickAsync("#solve");

        // Only a proof of the optimum would end the job before the planner does.
        await page.WaitForFunctionAsync("() => /\\d/.test(document.querySelector(':is(#job-facts, #plan-facts) dd')?.textContent)");
        await FitsAsync("main");
        await page.EvaluateExpressionAsync("document.querySelector('#stop').click()");
        await FitsAsync(".timeline .service");
        Assert.True(await tab.TextsAsync("#plan-state, #plan .proof") is ["Plan, stopped early", ..] or [_, "optimal"]);
        Assert.All(tab.Requests, url => Assert.StartsWith(home, url));

        // Any picture will do for a tile.
        await page.ClickAsync("#open-streets");
        await page.TypeAsync("[name=address]", home + "page/icon.svg?{z}/{x}/{y}\n");
        var depot = await page.EvaluateExpressionAsync<double[]>("[page.result.view.plan.x[0], page.result.view.plan.y[0]]");
        await Eventually.TrueAsync("the depot's tile", () => Task.FromResult(
            Enumerable.Range(8, 8).Any(zoom => tab.Requests.Contains($"{home}page/icon.svg?{TileOf(depot[0], depot[1], zoom)}"))));
        Assert.Empty(tab.Errors);

        async Task FitsAsync(string selector)
        {
            await tab.SeesAsync(selector);
            Assert.Equal(360, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    /// <summary>The usual numbering of map tiles.</summary>
    private static string TileOf(double longitude, double latitude, int zoom)
    {
        var (tiles, angle) = (1 << zoom, double.DegreesToRadians(latitude));
        var down = (1 - (Math.Log(Math.Tan(angle) + (1 / Math.Cos(angle))) / Math.PI)) / 2;
        return $"{zoom}/{(int)((longitude + 180) / 360 * tiles)}/{(int)(down * tiles)}";
    }

    private static Task DropAsync(Tab tab, string name, object[][] rows)
    {
        using XLWorkbook workbook = new();
        using MemoryStream bytes = new();
        workbook.AddWorksheet("Orders").Cell(1, 1).InsertData(rows);
        workbook.SaveAs(bytes);
        return tab.Page.EvaluateFunctionAsync(
            """
            (name, base64) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
              document.querySelector('.drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
            }
            """,
            name,
            Convert.ToBase64String(bytes.ToArray()));
    }

    private async Task<XLWorkbook> DownloadAsync(Tab tab)
    {
        await tab.Page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = downloads.FullName });
        await tab.Page.ClickAsync("#download");
        await Eventually.TrueAsync("the workbook", () => Task.FromResult(downloads.GetFiles() is [{ Extension: ".xlsx", Length: > 0 }]));
        return new(downloads.GetFiles()[0].FullName);
    }
}
