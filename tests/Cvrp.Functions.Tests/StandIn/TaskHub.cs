using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.DurableTask.Protobuf;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>What the host's Durable extension offers to a durable client, with the orchestrations in memory.</summary>
internal sealed class TaskHub(FunctionsHost host) : TaskHubSidecarService.TaskHubSidecarServiceBase
{
    private readonly ConcurrentDictionary<string, Task> runs = new();

    /// <summary>Every request to start an orchestration, repeats included.</summary>
    public ConcurrentQueue<CreateInstanceRequest> Starts { get; } = new();

    /// <summary>What the orchestrators have asked for, by the id of the job.</summary>
    public ConcurrentQueue<(string JobId, OrchestratorAction Action)> Actions { get; } = new();

    public PurgeInstanceFilter? Purged { get; private set; }

    public bool RefusesStarts { get; set; }

    /// <summary>How many of the next activities fail before they reach the worker.</summary>
    public SemaphoreSlim ActivityFaults { get; } = new(0);

    public override Task<CreateInstanceResponse> StartInstance(CreateInstanceRequest request, ServerCallContext context)
    {
        if (RefusesStarts)
        {
            throw new RpcException(new(StatusCode.Internal, "The test has switched the task hub off."));
        }

        Starts.Enqueue(request);
        var start = new ExecutionStartedEvent { Name = request.Name, Version = request.Version, Input = request.Input };
        runs[request.InstanceId] = new Orchestration(host, request.InstanceId, request.InstanceId).RunAsync(start);
        return Task.FromResult(new CreateInstanceResponse { InstanceId = request.InstanceId });
    }

    public override Task<GetInstanceResponse> GetInstance(GetInstanceRequest request, ServerCallContext context) =>
        Task.FromResult<GetInstanceResponse>(runs.TryGetValue(request.InstanceId, out var run)
            ? new()
            {
                Exists = true,
                OrchestrationState = new()
                {
                    InstanceId = request.InstanceId,
                    OrchestrationStatus = run.IsCompleted ? OrchestrationStatus.Completed : OrchestrationStatus.Running,
                    CreatedTimestamp = new(),
                    LastUpdatedTimestamp = new(),
                },
            }
            : new());

    public override Task<PurgeInstancesResponse> PurgeInstances(PurgeInstancesRequest request, ServerCallContext context)
    {
        Purged = request.PurgeInstanceFilter;
        return Task.FromResult(new PurgeInstancesResponse());
    }

    /// <summary>Waits for the job's orchestration, and throws if it failed.</summary>
    public Task EndOf(string jobId) => runs[jobId];

    public Task IdleAsync() => Task.WhenAll(runs.Values);
}
