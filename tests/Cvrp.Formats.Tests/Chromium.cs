using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Cvrp.Testing;

/// <summary>One tab of Chromium, which is found on PATH or through CVRP_BROWSER. Without it the test is skipped.</summary>
internal sealed class Chromium(IBrowser browser, IPage page) : IAsyncDisposable
{
    public const int PatienceMilliseconds = 180_000;

    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--disable-component-update"];

    public IPage Page => page;

    /// <summary>What scripts have thrown.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>The addresses that the tab has asked the network for.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Chromium> StartAsync()
    {
        string[] programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
        var path = Environment.GetEnvironmentVariable("CVRP_BROWSER")
            ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .SelectMany(folder => programs.Select(program => Path.Join(folder, program))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "There is no Chromium on PATH. Install it, or set CVRP_BROWSER to its program.");
        var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = path,
            Timeout = PatienceMilliseconds,
            DefaultViewport = new() { Width = 1400, Height = 900 },

            // Chromium refuses to start its sandbox as root.
            Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
        });
        Chromium tab = new(browser, await browser.NewPageAsync());
        tab.Page.DefaultTimeout = tab.Page.DefaultNavigationTimeout = PatienceMilliseconds;
        tab.Page.PageError += (_, error) => tab.Errors.Enqueue(error.Message);
        tab.Page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url).Scheme is not ("data" or "blob"))
            {
                tab.Requests.Enqueue(sent.Request.Url);
            }
        };
        return tab;
    }

    public Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    /// <summary>Waits until such an element is shown.</summary>
    public Task SeesAsync(string selector) =>
        page.WaitForFunctionAsync("selector => document.querySelector(selector)?.checkVisibility()", selector);

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
