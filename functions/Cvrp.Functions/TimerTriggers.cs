using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Cvrp.Functions;

internal sealed class TimerTriggers(JobSweeper sweeper, PipelineSettings settings)
{
    [Function(nameof(RecoverJobs))]
    public Task RecoverJobs(
        [TimerTrigger("0 * * * * *", UseMonitor = false)] TimerInfo timer,
        [DurableClient] DurableTaskClient durable,
        CancellationToken cancellation) => sweeper.RecoverAsync(new DurableScheduler(durable), cancellation);

    /// <summary>The storage account's lifecycle rule deletes old work blobs, but cannot reach the history in its tables.</summary>
    [Function(nameof(PurgeHistory))]
    public Task PurgeHistory(
        [TimerTrigger("0 0 3 * * *")] TimerInfo timer, [DurableClient] DurableTaskClient durable, CancellationToken cancellation)
    {
        OrchestrationRuntimeStatus[] ended =
            [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated];
        var before = DateTimeOffset.UtcNow.AddDays(-settings.WorkRetentionDays);
        return durable.PurgeAllInstancesAsync(new(DateTimeOffset.UnixEpoch, before, ended), cancellation);
    }
}
