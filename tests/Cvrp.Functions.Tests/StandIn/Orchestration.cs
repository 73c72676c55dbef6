using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.DurableTask.Protobuf;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>Runs one orchestration as the host does: the worker replays the whole history, and answers with actions.</summary>
internal sealed class Orchestration(FunctionsHost host, string jobId, string instanceId)
{
    private readonly List<HistoryEvent> history = [];
    private readonly List<Task<HistoryEvent>> pending = [];

    /// <summary>The orchestrator's result.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public async Task<string?> RunAsync(ExecutionStartedEvent start)
    {
        start.OrchestrationInstance = new() { InstanceId = instanceId, ExecutionId = Guid.NewGuid().ToString("N") };
        HistoryEvent[] news = [new() { ExecutionStarted = start }];
        while (true)
        {
            foreach (var action in await ReplayAsync(start.Name, news))
            {
                host.TaskHub.Actions.Enqueue((jobId, action));
                if (action.CompleteOrchestration is { } end)
                {
                    return await EndAsync(start, end);
                }

                Begin(action);
            }

            await Task.WhenAny(pending);
            var done = pending.FindAll(task => task.IsCompleted);
            pending.RemoveAll(done.Contains);
            news = await Task.WhenAll(done);
        }
    }

    private static HistoryEvent Stamped(HistoryEvent happening, int id = -1)
    {
        (happening.EventId, happening.Timestamp) = (id, Timestamp.FromDateTime(DateTime.UtcNow));
        return happening;
    }

    private static TaskFailureDetails Failure(Exception error) =>
        new() { ErrorType = error.GetType().FullName, ErrorMessage = error.Message };

    private static async Task<HistoryEvent> FireAsync(int id, Timestamp time)
    {
        await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (time.ToDateTime() - DateTime.UtcNow).Ticks)));
        return new() { TimerFired = new() { TimerId = id, FireAt = time } };
    }

    private async Task<IEnumerable<OrchestratorAction>> ReplayAsync(string name, HistoryEvent[] news)
    {
        HistoryEvent[] episode = [Stamped(new() { OrchestratorStarted = new() }), .. news.Select(happening => Stamped(happening))];
        var request = new OrchestratorRequest { InstanceId = instanceId, PastEvents = { history }, NewEvents = { episode } };
        request.Properties["defaultVersion"] = Value.ForString(HostJson.Durable.Text("defaultVersion"));
        var response = await host.InvokeAsync(name, new { @string = Convert.ToBase64String(request.ToByteArray()) });
        history.AddRange(episode);
        return OrchestratorResponse.Parser.ParseFrom(Convert.FromBase64String(response.Text("string"))).Actions;
    }

    private Task<string?> EndAsync(ExecutionStartedEvent start, CompleteOrchestrationAction end) => end.OrchestrationStatus switch
    {
        OrchestrationStatus.Completed => Task.FromResult<string?>(end.Result),
        OrchestrationStatus.ContinuedAsNew => new Orchestration(host, jobId, instanceId)
            .RunAsync(new() { Name = start.Name, Version = end.NewVersion ?? start.Version, Input = end.Result }),
        _ => throw new InvalidOperationException($"{start.Name} failed: {end.FailureDetails}"),
    };

    private void Begin(OrchestratorAction action)
    {
        (HistoryEvent Begun, Task<HistoryEvent> End) step = action switch
        {
            { ScheduleTask: { } task } =>
                (new() { TaskScheduled = new() { Name = task.Name, Version = task.Version } }, RunActivityAsync(action.Id, task)),
            { CreateSubOrchestration: { } child } => (
                new() { SubOrchestrationInstanceCreated = new() { Name = child.Name, InstanceId = child.InstanceId } },
                RunChildAsync(action.Id, child)),
            { CreateTimer: { } timer } =>
                (new() { TimerCreated = new() { FireAt = timer.FireAt } }, FireAsync(action.Id, timer.FireAt)),
            _ => throw new NotSupportedException($"The stand-in does not know the action {action}."),
        };
        history.Add(Stamped(step.Begun, action.Id));
        pending.Add(step.End);
    }

    private async Task<HistoryEvent> RunActivityAsync(int id, ScheduleTaskAction task)
    {
        try
        {
            if (await host.TaskHub.ActivityFaults.WaitAsync(0))
            {
                throw new InvalidOperationException("The test has made this activity fail.");
            }

            // The orchestrator wraps the input in an array, which the host takes off.
            var input = new { @string = JsonNode.Parse(task.Input)![0]?.ToJsonString() };
            var output = await host.InvokeAsync(task.Name, input, new { instanceId = new { @string = instanceId } });
            var result = (string?)output?["json"] ?? output?["string"]?.ToJsonString();
            return new() { TaskCompleted = new() { TaskScheduledId = id, Result = result } };
        }
        catch (InvalidOperationException error)
        {
            return new() { TaskFailed = new() { TaskScheduledId = id, FailureDetails = Failure(error) } };
        }
    }

    private async Task<HistoryEvent> RunChildAsync(int id, CreateSubOrchestrationAction child)
    {
        try
        {
            var start = new ExecutionStartedEvent { Name = child.Name, Version = child.Version, Input = child.Input };
            var result = await new Orchestration(host, jobId, child.InstanceId).RunAsync(start);
            return new() { SubOrchestrationInstanceCompleted = new() { TaskScheduledId = id, Result = result } };
        }
        catch (InvalidOperationException error)
        {
            return new() { SubOrchestrationInstanceFailed = new() { TaskScheduledId = id, FailureDetails = Failure(error) } };
        }
    }
}
