using Cvrp.Functions.Tests.StandIn;
using Cvrp.Pipeline;
using Cvrp.Testing;
using Microsoft.DurableTask.Protobuf;

namespace Cvrp.Functions.Tests;

[Collection(nameof(FunctionsService))]
public sealed class DurableTests(FunctionsService service)
{
    private TaskHub Hub => service.Host.TaskHub;

    [Fact]
    public void The_worker_offers_the_host_every_orchestrator_and_activity_of_the_pipeline()
    {
        Assert.Contains(PipelineTasks.Job, Indexed("orchestrationTrigger"));
        Assert.Equal(PipelineTasks.Orchestrators.Select(type => type.Name).Order(), Indexed("orchestrationTrigger"));
        Assert.Equal(PipelineTasks.Activities.Select(type => type.Name).Order(), Indexed("activityTrigger"));

        IEnumerable<string> Indexed(string kind) => service.Host.Functions.Where(f => f.Kind == kind).Select(f => f.Name).Order();
    }

    [Fact]
    public void Host_json_names_the_task_hub_and_version_of_the_self_hosted_worker() => Assert.Equal(
        (PipelineTasks.TaskHub, PipelineTasks.Version), (HostJson.Durable.Text("hubName"), HostJson.Durable.Text("defaultVersion")));

    [Fact]
    public async Task A_failed_activity_is_retried_after_a_timer()
    {
        await Hub.IdleAsync();
        Hub.ActivityFaults.Release();

        var id = await SolveAsync("no-improve&no-bound");

        Assert.Contains(ActionsOf(id), action => action.CreateTimer is not null);
    }

    [Fact]
    public async Task A_wide_job_goes_through_sub_orchestrations_and_continues_as_new()
    {
        var id = await SolveAsync("iterations=100&threads=17&no-bound");

        Assert.Contains(ActionsOf(id), action => action.CreateSubOrchestration?.Version == PipelineTasks.Version);
        Assert.Contains(
            ActionsOf(id), action => action.CompleteOrchestration?.OrchestrationStatus == OrchestrationStatus.ContinuedAsNew);
    }

    [Fact]
    public async Task Logs_with_the_job_id_and_traces_reach_the_collector()
    {
        var id = await SolveAsync("no-improve&no-bound");

        await Eventually.TrueAsync("the job's log lines", () => service.Collector.HasAsync("logs", "JobId", id));
        await Eventually.TrueAsync("the job's spans", () => service.Collector.HasAsync("traces", PipelineTasks.TraceSource, id));
        Assert.False(await service.Collector.HasAsync("logs", "AccountKey"));
    }

    [Fact]
    public async Task Only_the_history_of_old_and_ended_orchestrations_is_purged()
    {
        await service.Host.TimerDueAsync("PurgeHistory");

        Assert.Equal(DateTime.UtcNow.AddDays(-7), Hub.Purged!.CreatedTimeTo.ToDateTime(), TimeSpan.FromHours(1));
        Assert.Equal(
            [OrchestrationStatus.Completed, OrchestrationStatus.Failed, OrchestrationStatus.Terminated], Hub.Purged.RuntimeStatus);
    }

    private IEnumerable<OrchestratorAction> ActionsOf(string id) =>
        Hub.Actions.Where(asked => asked.JobId == id).Select(asked => asked.Action);

    private async Task<string> SolveAsync(string options)
    {
        using var accepted = await service.Http.PostAsync($"jobs?{options}", new StringContent(Day.Vrplib));
        var id = (await accepted.ToJsonAsync()).Text("id");
        await Hub.EndOf(id);
        Day.AssertSolvedBy(await (await service.Http.GetAsync($"jobs/{id}/plan")).ToJsonAsync(), Day.Straight);
        return id;
    }
}
