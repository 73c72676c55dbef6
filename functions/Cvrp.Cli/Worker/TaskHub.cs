using System.Text.Json;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.History;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>The Durable Task Framework's queues and tables in the storage account.</summary>
internal sealed class TaskHub : IJobScheduler, IDisposable
{
    private static readonly OrchestrationStatus[] Active =
        [OrchestrationStatus.Pending, OrchestrationStatus.Running, OrchestrationStatus.Suspended, OrchestrationStatus.ContinuedAsNew];

    private readonly Func<AzureStorageOrchestrationServiceSettings> settings;
    private readonly AzureStorageOrchestrationService client;

    public TaskHub(StorageAccount account, WorkerOptions options, ILoggerFactory logs)
    {
        settings = () => new()
        {
            StorageAccountClientProvider = account.Clients,
            TaskHubName = PipelineTasks.TaskHub,
            LoggerFactory = logs,
            WorkerId = WorkerName.Current,
            UseAppLease = false,
            MaxConcurrentTaskActivityWorkItems = options.Slots,
            MaxQueuePollingInterval = options.Poll,
            LeaseInterval = options.Lease,
            LeaseRenewInterval = options.Lease / 3,

            // Each time, a worker reads the partition table and renews every lease that it holds.
            LeaseAcquireInterval = options.Lease / 5,
            PartitionTableOperationTimeout = options.Lease / 2,
            ControlQueueVisibilityTimeout = options.Lease,
            WorkItemQueueVisibilityTimeout = options.Lease,
        };
        client = Connect();
    }

    /// <summary>A connection of the caller's own, for a worker to run on.</summary>
    public AzureStorageOrchestrationService Connect() => new(settings());

    public Task StartAsync(JobAttempt attempt, CancellationToken cancellation)
    {
        var instance = new OrchestrationInstance { InstanceId = attempt.InstanceId, ExecutionId = Guid.NewGuid().ToString("N") };
        var start = new ExecutionStartedEvent(-1, JsonSerializer.Serialize(attempt.JobId))
        {
            Name = PipelineTasks.Job,
            Version = PipelineTasks.Version,
            OrchestrationInstance = instance,
        };
        return client.CreateTaskOrchestrationAsync(new() { OrchestrationInstance = instance, Event = start }, Active);
    }

    public async Task<OrchestrationPresence> FindAsync(JobAttempt attempt, CancellationToken cancellation) =>
        await StatusAsync(attempt.InstanceId) is not { } status ? OrchestrationPresence.Missing
        : Active.Contains(status) ? OrchestrationPresence.Active
        : OrchestrationPresence.Finished;

    /// <summary>Whether any worker has begun the job's orchestration.</summary>
    public async Task<bool> IsPickedUpAsync(string jobId) => await StatusAsync(jobId) is not (null or OrchestrationStatus.Pending);

    /// <summary>Deletes the history of the orchestrations that began before the given time and have finished.</summary>
    public async Task PurgeAsync(DateTime before)
    {
        await client.CreateIfNotExistsAsync();
        await client.PurgeInstanceHistoryAsync(
            DateTime.UnixEpoch, before, [OrchestrationStatus.Completed, OrchestrationStatus.Failed, OrchestrationStatus.Terminated]);
    }

    public void Dispose() => ((IDisposable)client).Dispose();

    private async Task<OrchestrationStatus?> StatusAsync(string instanceId) =>
        (await client.GetOrchestrationStateAsync(instanceId, allExecutions: false, fetchInput: false))
            .FirstOrDefault()?.OrchestrationStatus;
}
