using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

internal sealed class RecoverySweep(
    JobSweeper sweeper, IJobScheduler scheduler, PipelineSettings settings, StorageAccount account, ILogger<RecoverySweep> logger)
    : Chore(TimeSpan.FromSeconds(settings.StartGraceSeconds), account, logger)
{
    protected override Task RunOnceAsync(CancellationToken stopping) => sweeper.RecoverAsync(scheduler, stopping);
}

internal sealed class ExpirySweep(
    JobSweeper sweeper, TaskHub hub, PipelineSettings settings, StorageAccount account, ILogger<ExpirySweep> logger)
    : Chore(TimeSpan.FromHours(1), account, logger)
{
    protected override async Task RunOnceAsync(CancellationToken stopping)
    {
        await sweeper.ExpireAsync(stopping);
        await hub.PurgeAsync(DateTime.UtcNow.AddDays(-settings.WorkRetentionDays));
    }
}
