using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Cvrp.Testing;

/// <summary>A test class's browser, which is found on PATH or through CVRP_BROWSER. Without it the tests are skipped.</summary>
public sealed class Chromium : IAsyncDisposable
{
    public const int PatienceMilliseconds = 180_000;

    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--disable-component-update"];

    private IBrowser? browser;

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? default;

    internal async Task<Tab> NewTabAsync() => new(await (browser ??= await LaunchAsync()).NewPageAsync());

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

/// <summary>One test's tab.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = Chromium.PatienceMilliseconds;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url).Scheme is not ("data" or "blob"))
            {
                Requests.Enqueue(sent.Request.Url);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>What scripts have thrown.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>The addresses that the tab has asked the network for.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public Task<string[]> TextsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    /// <summary>Waits until such an element is shown.</summary>
    public Task SeesAsync(string selector) =>
        Page.WaitForFunctionAsync("selector => document.querySelector(selector)?.checkVisibility()", selector);

    public ValueTask DisposeAsync() => Page.DisposeAsync();
}
