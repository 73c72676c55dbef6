using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>Something that a worker does again and again, whatever went wrong the last time.</summary>
internal abstract class Chore(TimeSpan pause, StorageAccount account, ILogger logger) : BackgroundService
{
    protected abstract Task RunOnceAsync(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await AttemptAsync(() => RunOnceAsync(stoppingToken), stoppingToken);
            await Task.Delay(pause, stoppingToken);
        }
    }

    /// <summary>Logs a failure in place of throwing it.</summary>
    protected async Task AttemptAsync(Func<Task> action, CancellationToken stopping)
    {
        try
        {
            await action();
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            if (account.Explain(error) is { } reason)
            {
                logger.StorageTrouble(reason);
            }
            else
            {
                logger.ChoreFailed(GetType().Name, error);
            }
        }
    }
}
