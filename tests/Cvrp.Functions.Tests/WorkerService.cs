using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>A <c>cvrp worker</c> process that listens to Service Bus, and a <c>cvrp serve</c> on its storage.</summary>
[CollectionDefinition(nameof(WorkerService))]
public sealed class WorkerService : Service, IApiHost, ICollectionFixture<WorkerService>
{
    private ChildProcess worker = null!;
    private Server server = null!;

    public HttpClient Http => server.Http;

    public Service Pipeline => this;

    protected override async Task StartHostAsync()
    {
        var cvrp = Path.Combine(AppContext.BaseDirectory, "cvrp.dll");
        worker = new(Isolated.Dotnet(
            cvrp, "worker", "--storage", Account.ConnectionString, "--service-bus", Broker.ConnectionString));
        server = await Server.StartAsync([], "--storage", Account.ConnectionString);
        Assert.True(await worker.PrintsAsync("Taking requests from"), worker.Errors);
    }

    protected override async ValueTask StopHostAsync()
    {
        await server.DisposeAsync();
        await worker.DisposeAsync();
    }
}
