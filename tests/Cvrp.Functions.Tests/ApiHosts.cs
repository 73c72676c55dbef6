using System.Text;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>One of the three things that answer the HTTP API.</summary>
public interface IApiHost
{
    /// <summary>What each is set to take.</summary>
    const int MaxBodyBytes = 240_000;

    /// <summary>Its base address ends in /api/, and it holds every answer to the OpenAPI file.</summary>
    HttpClient Http { get; }

    /// <summary>Null where jobs run in the server's own process.</summary>
    Service? Pipeline { get; }
}

/// <summary>A <c>cvrp serve</c> process on a free loopback port.</summary>
internal sealed class Server(ChildProcess process, Uri api) : IAsyncDisposable
{
    public ChildProcess Process => process;

    public HttpClient Http { get; } = ApiClient.Of(api, new SocketsHttpHandler
    {
        UseProxy = false,
        RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
    });

    /// <param name="settings">Its environment, as <c>name=value</c>.</param>
    /// <param name="flags">Those of the command.</param>
    public static ChildProcess Run(string[] settings, params string[] flags)
    {
        var start = Isolated.Dotnet([Path.Combine(AppContext.BaseDirectory, "cvrp.dll"), "serve", .. flags]);
        start.Environment["Cvrp__MaxInputBytes"] = $"{IApiHost.MaxBodyBytes}";
        TestAccount.Pairs(settings).ToList().ForEach(setting => start.Environment[setting.Key] = setting.Value);
        return new(start);
    }

    public static async Task<Server> StartAsync(string[] settings, params string[] flags)
    {
        var process = Run(settings, ["--port", "0", .. flags]);
        Assert.True(await process.PrintsAsync("Listening at "), process.Errors);
        return new(process, new(process.Output.Split("Listening at ")[1].Split(' ')[0] + "/"));
    }

    public ValueTask DisposeAsync()
    {
        Http.Dispose();
        return process.DisposeAsync();
    }
}

/// <summary><c>cvrp serve</c> without storage.</summary>
public sealed class LocalServer : IApiHost, IAsyncLifetime
{
    private Server server = null!;

    public HttpClient Http => server.Http;

    public Service? Pipeline => null;

    public async ValueTask InitializeAsync() => server = await Server.StartAsync([]);

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
