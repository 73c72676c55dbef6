using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>A <c>cvrp worker</c> process that listens to Service Bus.</summary>
public sealed class WorkerService : Service
{
    private ChildProcess worker = null!;

    protected override async Task StartHostAsync()
    {
        var cvrp = Path.Combine(AppContext.BaseDirectory, "cvrp.dll");
        worker = new(Isolated.Dotnet(
            cvrp, "worker", "--storage", Account.ConnectionString, "--service-bus", Broker.ConnectionString));
        Assert.True(await worker.PrintsAsync("Taking requests from"), worker.Errors);
    }

    protected override ValueTask StopHostAsync() => worker.DisposeAsync();
}
