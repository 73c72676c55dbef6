using Cvrp.Functions.Tests.StandIn;

namespace Cvrp.Functions.Tests;

/// <summary>The built Functions worker under the stand-in host. The tests that share it run one at a time.</summary>
[CollectionDefinition(nameof(FunctionsService))]
public sealed class FunctionsService : Service, ICollectionFixture<FunctionsService>
{
    internal const int MaxInputBytes = 200_000;

    /// <summary>The address that callers know. No request goes there: <see cref="HttpFront"/> turns each to the worker.</summary>
    internal const string PublicUrl = "https://localhost:7071/api/";

    internal FunctionsHost Host { get; } = new();

    internal Collector Collector { get; } = new();

    internal HttpClient Http { get; private set; } = null!;

    protected override async Task StartHostAsync()
    {
        await Host.StartAsync(new()
        {
            ["AzureWebJobsStorage"] = Account.ConnectionString,
            ["ServiceBus"] = Broker.ConnectionString,
            ["Cvrp__MaxInputBytes"] = $"{MaxInputBytes}",
            ["Cvrp__StartGraceSeconds"] = "0.1",
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = await Collector.StartAsync(),
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
        });
        await Host.ListenAsync(this);
        Http = new(new HttpFront(Host)) { BaseAddress = new(PublicUrl) };
    }

    protected override async ValueTask StopHostAsync()
    {
        Http?.Dispose();
        await Host.DisposeAsync();
        await Collector.DisposeAsync();
    }
}
