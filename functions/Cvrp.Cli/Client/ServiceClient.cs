using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Cli;

/// <summary>The service as seen by a process that submits and follows jobs, and runs none.</summary>
internal sealed class ServiceClient : IDisposable
{
    // The limits are the workers', who apply them when they take the job.
    private static readonly PipelineSettings Unlimited = new()
    {
        MaxInputBytes = long.MaxValue,
        MaxSeconds = double.PositiveInfinity,
        MaxThreads = int.MaxValue,
    };

    private readonly ServiceProvider services;

    public ServiceClient(string connection)
    {
        Account = StorageAccount.Open(connection);
        services = WorkerHost.AddClient(new ServiceCollection(), Account, Unlimited, new()).BuildServiceProvider();
    }

    public StorageAccount Account { get; }

    public JobIntake Intake => services.GetRequiredService<JobIntake>();

    public JobStore Jobs => services.GetRequiredService<JobStore>();

    public TaskHub Hub => services.GetRequiredService<TaskHub>();

    /// <exception cref="IOException">Storage cannot be reached, or refuses.</exception>
    public static async Task<int> UseAsync(string connection, Func<ServiceClient, Task<int>> command)
    {
        using var service = new ServiceClient(connection);
        try
        {
            return await command(service);
        }
        catch (Exception error) when (service.Account.Explain(error) is { } reason)
        {
            throw new IOException(reason, error);
        }
    }

    public void Dispose() => services.Dispose();
}
