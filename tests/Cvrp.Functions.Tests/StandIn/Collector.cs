using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>An OpenTelemetry collector on a loopback port. It searches the raw protobuf, which keeps strings as they are.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Signal, string Text)> exports = new();
    private readonly WebApplication server;

    public Collector()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
            exports.Enqueue((signal, $"{await BinaryData.FromStreamAsync(request.Body)}")));
    }

    public async Task<string> StartAsync()
    {
        await server.StartAsync();
        return server.Urls.Single();
    }

    public Task<bool> HasAsync(string signal, params string[] texts) =>
        Task.FromResult(exports.Any(export => export.Signal == signal && texts.All(export.Text.Contains)));

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
