using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;
using DurableTask.Core;
using DurableTask.Core.Settings;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>Runs the pipeline's orchestrators and activities from the task hub's queues.</summary>
internal sealed class TaskDispatcher(
    TaskHub hub, StorageAccount account, WorkerOptions options, IServiceProvider services, ILoggerFactory logs) : BackgroundService
{
    private readonly ILogger logger = logs.CreateLogger<TaskDispatcher>();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await DispatchAsync(stoppingToken);
            }
            catch (Exception error) when (account.Explain(error) is { } reason)
            {
                logger.StorageTrouble(reason);
                await Task.Delay(TimeSpan.FromSeconds(2), stoppingToken);
            }
        }
    }

    // Returns when the worker stops, or when the connection must be replaced.
    private async Task DispatchAsync(CancellationToken stopping)
    {
        var connection = hub.Connect();
        using var spoilt = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var worker = CreateWorker(WatchedConnection.Of(connection, spoilt));
        await worker.StartAsync();
        logger.Ready(WorkerName.Current, options.Slots, account.Address);
        await Task.Delay(Timeout.Infinite, spoilt.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await worker.StopAsync(isForced: !stopping.IsCancellationRequested);
    }

    private TaskHubWorker CreateWorker(IOrchestrationService connection)
    {
        var shims = new DurableTaskShimFactory(null, logs);
        var versions = new VersioningSettings
        {
            Version = PipelineTasks.Version,
            MatchStrategy = VersioningSettings.VersionMatchStrategy.CurrentOrOlder,
        };
        var orchestrators = new ByName<TaskOrchestration>(
            PipelineTasks.Orchestrators,
            type => shims.CreateOrchestration(type.Name, (ITaskOrchestrator)Activator.CreateInstance(type)!));
        var activities = new ByName<TaskActivity>(
            PipelineTasks.Activities,
            type => shims.CreateActivity(type.Name, (ITaskActivity)ActivatorUtilities.CreateInstance(services, type)));
        return new(connection, orchestrators, activities, versions, logs)
        {
            ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails,
        };
    }

    // One class serves every version of a task, as in the Functions host.
    private sealed class ByName<T>(IEnumerable<Type> types, Func<Type, T> create) : INameVersionObjectManager<T>
        where T : class
    {
        private readonly Dictionary<string, Type> byName = types.ToDictionary(type => type.Name);

        public T? GetObject(string name, string? version) => byName.TryGetValue(name, out var type) ? create(type) : null;

        public void Add(ObjectCreator<T> creator) =>
            throw new NotSupportedException($"Tasks are listed in {nameof(PipelineTasks)}.");
    }
}
