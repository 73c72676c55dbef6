using System.Text.Json;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;

namespace Cvrp.Pipeline.Tests;

/// <summary>An orchestration without replay. Payloads pass through JSON, and a retry policy's attempts follow at once.</summary>
internal sealed class DirectContext(DirectHost host, string instanceId) : TaskOrchestrationContext
{
    private object? continuation;

    public override DateTime CurrentUtcDateTime => DateTime.UtcNow;

    public override string InstanceId => instanceId;

    public override string Version => PipelineTasks.Version;

    public override bool IsReplaying => false;

    public override TaskName Name => throw new NotSupportedException();

    public override ParentOrchestrationInstance? Parent => throw new NotSupportedException();

    protected override ILoggerFactory LoggerFactory => throw new NotSupportedException();

    public override async Task<TResult> CallActivityAsync<TResult>(TaskName name, object? input = null, TaskOptions? options = null)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return JsonSerializer.Deserialize<TResult>(
                    await host.AttemptAsync(name.Name, JsonSerializer.Serialize(input), instanceId))!;
            }
            catch (Exception error)
            {
                if (!(attempt < options?.Retry?.Policy?.MaxNumberOfAttempts))
                {
                    throw new TaskFailedException(name.Name, 0, error);
                }
            }
        }
    }

    public override async Task<TResult> CallSubOrchestratorAsync<TResult>(
        TaskName orchestratorName, object? input = null, TaskOptions? options = null)
    {
        var type = PipelineTasks.Orchestrators.Single(known => known.Name == orchestratorName.Name);
        var orchestrator = (ITaskOrchestrator)Activator.CreateInstance(type)!;
        var context = new DirectContext(host, (options as SubOrchestrationOptions)?.InstanceId ?? instanceId);
        var output = await orchestrator.RunAsync(
            context, JsonSerializer.Deserialize(JsonSerializer.Serialize(input), orchestrator.InputType));
        return context.continuation is { } next
            ? await CallSubOrchestratorAsync<TResult>(orchestratorName, next, options)
            : (TResult)output!;
    }

    public override void ContinueAsNew(object? newInput = null, bool preserveUnprocessedEvents = true) => continuation = newInput;

    public override Task CreateTimer(DateTime fireAt, CancellationToken cancellationToken) => throw new NotSupportedException();

    public override T GetInput<T>() => throw new NotSupportedException();

    public override Guid NewGuid() => throw new NotSupportedException();

    public override void SendEvent(string instanceId, string eventName, object payload) => throw new NotSupportedException();

    public override void SetCustomStatus(object? customStatus) => throw new NotSupportedException();

    public override Task<T> WaitForExternalEvent<T>(string eventName, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException();
}
