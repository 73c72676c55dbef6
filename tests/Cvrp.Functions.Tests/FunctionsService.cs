using Cvrp.Functions.Tests.StandIn;

namespace Cvrp.Functions.Tests;

/// <summary>The built Functions worker under the stand-in host. The tests that share it run one at a time.</summary>
[CollectionDefinition(nameof(FunctionsService))]
public sealed class FunctionsService : Service, IApiHost, ICollectionFixture<FunctionsService>
{
    internal const int HostBodyLimit = 250_000;

    /// <summary>The address that callers know. No request goes there: <see cref="HttpFront"/> turns each to the worker.</summary>
    private const string PublicUrl = "https://localhost:7071/api/";

    internal FunctionsHost Host { get; } = new();

    internal Collector Collector { get; } = new();

    public HttpClient Http { get; private set; } = null!;

    public Service Pipeline => this;

    protected override async Task StartHostAsync()
    {
        await Host.StartAsync(new()
        {
            ["AzureWebJobsStorage"] = Account.ConnectionString,
            ["ServiceBus"] = Broker.ConnectionString,
            ["FUNCTIONS_REQUEST_BODY_SIZE_LIMIT"] = $"{HostBodyLimit}",
            ["Cvrp__MaxInputBytes"] = $"{2 * HostBodyLimit}",
            ["Cvrp__StartGraceSeconds"] = "0.1",
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = await Collector.StartAsync(),
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
        });
        await Host.ListenAsync(this);
        Http = ApiClient.Of(new(PublicUrl), new HttpFront(Host));
    }

    protected override async ValueTask StopHostAsync()
    {
        Http?.Dispose();
        await Host.DisposeAsync();
        await Collector.DisposeAsync();
    }
}
