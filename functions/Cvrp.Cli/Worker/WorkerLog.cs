using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

internal static partial class WorkerLog
{
    [LoggerMessage(301, LogLevel.Information, "Worker {Worker} is ready with {Slots} slots at {Storage}")]
    public static partial void Ready(this ILogger logger, string worker, int slots, string storage);

    [LoggerMessage(302, LogLevel.Warning, "{Reason} Trying again.")]
    public static partial void StorageTrouble(this ILogger logger, string reason);

    [LoggerMessage(303, LogLevel.Error, "{Chore} failed. Trying again.")]
    public static partial void ChoreFailed(this ILogger logger, string chore, Exception error);
}
